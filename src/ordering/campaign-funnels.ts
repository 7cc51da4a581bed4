// A campaign's funnel, with what a reader must know to understand it.
import { withLeftOut } from '../analysis/funnel.js';
import type { KillSets } from '../analysis/kill-sets.js';
import type { CampaignFunnel, Funnel } from '../analysis/results.js';
import { plural } from '../analysis/wording.js';
import type { MutantRow } from '../model/campaign.js';
import { LETTER } from '../model/outcome.js';
import type { Db } from '../store/database.js';
import { readRunFacts } from '../store/run-facts.js';

export function campaignFunnel(db: Db, { campaign, mutants, stages }: KillSets, funnel: Funnel): CampaignFunnel {
  const pool = readRunFacts(db, campaign.id)?.pool;
  const tellsCrashes = campaign.origin === 'run' || !mutants.some(({ outcomes }) => outcomes.includes(LETTER.failed));
  const isSetAside = ({ changed, outcomes }: MutantRow, place: number): boolean =>
    stages[place] === 'unchanged' && changed === false && !/[^?]/.test(outcomes);
  const setAside = mutants.filter(isSetAside).length;
  return {
    ...campaign,
    funnel: pool ? withLeftOut(funnel, pool) : funnel,
    tellsCrashes,
    ...(pool && { pool: { ...pool, drawn: mutants.length } }),
    ...(setAside > 0 && { setAside }),
  };
}

export function funnelNotes(campaigns: CampaignFunnel[]): string[] {
  const notes: string[] = [];
  for (const { id, pool, setAside } of campaigns) {
    if (pool && pool.drawn < pool.reached) {
      notes.push(
        `Campaign ${id} drew ${pool.drawn} of the ${plural(pool.reached, 'mutant')} that a relation reaches, and the rest have no verdict; ${pool.unreached} more ${pool.unreached === 1 ? 'was' : 'were'} not reached.`,
      );
    }
    if (setAside) {
      notes.push(
        `In campaign ${id}, \`--screen\` set aside ${plural(setAside, 'mutant')} that changed no output of a source input. The funnel has them as unchanged.`,
      );
    }
  }
  const blind = campaigns.filter(({ tellsCrashes }) => !tellsCrashes).map(({ id }) => id);
  if (blind.length > 0) {
    notes.push(
      `The report of campaign ${blind.join(', ')} cannot tell a crash from a violation, so crashes count as kills. \`morphrank run\` tells them apart.`,
    );
  }
  if (campaigns.some(({ origin }) => origin !== 'run')) {
    notes.push(
      'Imported reports hold no outputs, so a surviving mutant is dropped only if the report calls it uncovered, non-viable or equivalent.',
    );
  }
  return notes;
}
