import { diffCampaigns } from '../../queries/diff.js';
import { FACT_FIELDS, type CampaignDiff, type KillChange } from '../../model/answers.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { nameOf } from '../../report/campaign-name.js';
import { counted, diffText } from '../../report/query-tables.js';
import { inform, warn, wholeNumber, withStore } from '../command.js';
import { csvRows, defineQuery, filterOf, printAnswer, type QueryFlags } from '../query.js';

type ChangeRow = Partial<KillChange> & { from: number; to: number; change: string };

function changeRows(diff: CampaignDiff): ChangeRow[] {
  const changes: Record<string, Partial<KillChange>[]> = {
    'kill lost': diff.killsLost,
    'kill gained': diff.killsGained,
    'kill unconfirmed': diff.killsUnconfirmed,
    'mutant added': diff.mutantsAdded.map((mutant) => ({ ...mutant, after: mutant.outcome })),
    'mutant gone': diff.mutantsGone.map((mutant) => ({ ...mutant, before: mutant.outcome })),
    'relation added': diff.relationsAdded.map((relation) => ({ relation })),
    'relation gone': diff.relationsGone.map((relation) => ({ relation })),
  };
  return Object.entries(changes).flatMap(([change, rows]) =>
    rows.map((row) => ({ ...row, from: diff.from.id, to: diff.to.id, change })),
  );
}

/** A gate that compared nothing must not pass. A campaign of changed lines may rightly share no mutant. */
function gate(diffs: CampaignDiff[]): void {
  for (const { from, to, sharedMutants } of diffs) {
    if (from.id === to.id) {
      throw new UserError(`both sides are ${nameOf(to)}`, { cure: 'Run or import the new revision first.' });
    }
    if (sharedMutants === 0 && from.scope !== 'since' && to.scope !== 'since') {
      throw new UserError(`${nameOf(from)} and ${nameOf(to)} share no mutant, so no kill could be checked`, {
        cure: 'Compare campaigns of one subject and engine.',
      });
    }
  }
  const lost = diffs.reduce((sum, diff) => sum + diff.killsLost.length, 0);
  const unconfirmed = diffs.reduce((sum, diff) => sum + diff.killsUnconfirmed.length, 0);
  if (unconfirmed > 0) warn(`${counted(unconfirmed, 'former kill')} could be neither confirmed nor ruled out.`);
  if (lost === 0) return;
  inform(`${counted(lost, 'kill')} lost.`);
  process.exitCode = EXIT.failed;
}

export const command = defineQuery('diff', 'compare the kills, mutants and relations of two campaigns or revisions')
  .argument('<from>', "a campaign's id, or a revision, branch or tag (write rev:42 for one that looks like an id)")
  .argument('<to>', 'likewise, or "latest" for the newest revision')
  .option('--fail-on-lost-kills', 'exit with 1 when a kill was lost')
  .option('--limit <n>', 'at most this many rows in each table', wholeNumber(1), 20)
  .action((from: string, to: string, flags: QueryFlags & { failOnLostKills?: boolean; limit: number }) =>
    withStore(flags.db, {}, (db) => {
      const { diffs, unpaired, standIns } = diffCampaigns(db, from, to, filterOf(flags));
      for (const { name, revision, behind } of standIns) {
        inform(
          `${name} has no campaign. Took its nearest ancestor that has one: ${revision}, ${counted(behind, 'commit')} earlier.`,
        );
      }
      for (const campaign of unpaired) warn(`${nameOf(campaign)} has no counterpart and was not compared.`);
      printAnswer(flags, {
        json: () => ({ diffs, unpaired, ...(standIns.length > 0 && { standIns }) }),
        csv: () =>
          csvRows(
            ['from', 'to', 'change', 'relation', 'before', 'after', 'killedInBoth', ...FACT_FIELDS],
            diffs.flatMap(changeRows),
          ),
        table: () => diffs.map((diff) => diffText(diff, flags.limit)).join('\n\n'),
      });
      if (flags.failOnLostKills) gate(diffs);
    }),
  );
