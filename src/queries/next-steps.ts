// What a run has found out about its relations, and what the user might do about it.
import { spotsOf, tallyOf, type Tally } from '../analysis/blind-spots.js';
import type { BlindFunction, NextSteps } from '../analysis/findings.js';
import { nameFunctions } from '../analysis/function-names.js';
import { mergeSourceSets } from '../analysis/merged-mutants.js';
import type { Campaign, Matrix } from '../model/campaign.js';
import { listCampaigns } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { readMatrix } from '../store/matrix.js';
import { readSharedSources } from '../store/sources.js';

const BLINDEST = 3;

function commandsFor(db: Db, matrices: Matrix[], tally: Tally, [blindest]: BlindFunction[]): NextSteps['commands'] {
  const [
    {
      campaign: { id, subject, scope },
      relations,
    },
  ] = matrices;
  const alone = listCampaigns(db).every((other) => other.subject === subject);
  const about = (...words: string[]): string[] => (alone ? words : [...words, '--subject', subject]);
  if (matrices.some(({ campaign }) => !campaign.complete)) {
    return [{ words: ['merge', 'STORE...'], purpose: 'join the shards, once all have run' }];
  }
  if (scope === 'coverage') {
    return [{ words: about('prioritize', '--strategy', 'statement'), purpose: 'order the relations by coverage' }];
  }
  if (tally.mutants === 0) return [];
  // Unless it is named, a campaign of changed lines gives way to an older whole one.
  const page = scope === 'since' ? ['report', '--campaign', String(id)] : about('report');
  const hasOrder = tally.caught > 0 && relations.length > 1 && scope !== 'since';
  return [
    ...(blindest ? [{ words: about('explain', blindest.mutant), purpose: 'see what escapes there' }] : []),
    { words: page, purpose: 'see every mutant in its source' },
    ...(hasOrder ? [{ words: about('prioritize'), purpose: 'order the relations' }] : []),
  ];
}

/** `campaigns` are those of one run. */
export function nextSteps(db: Db, campaigns: Campaign[]): NextSteps {
  const ids = campaigns.map(({ id }) => id);
  const matrices = ids.map((id) => readMatrix(db, id));
  nameFunctions(matrices, readSharedSources(db, ids));
  const mutants = mergeSourceSets(matrices);
  const blindest = spotsOf(mutants, 'function')
    .filter(({ tally }) => tally.escaped > 0)
    .slice(0, BLINDEST)
    .map(({ file, function: name, tally: { escaped, caught }, mutants: [{ mutant }] }) => {
      return { file, function: name, escaped, caught, mutant: mutant.key, line: mutant.line ?? null };
    });
  const tally = tallyOf(mutants);
  return { tally, blindest, commands: commandsFor(db, matrices, tally, blindest) };
}
