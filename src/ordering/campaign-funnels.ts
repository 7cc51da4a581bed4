// A campaign's funnel, with what a reader must know to understand it.
import type { KillSets } from '../analysis/kill-sets.js';
import type { CampaignFunnel, Funnel } from '../analysis/results.js';
import { plural } from '../analysis/wording.js';
import { LETTER } from '../model/outcome.js';
import type { Db } from '../store/database.js';
import { readRunFacts } from '../store/run-facts.js';

export function campaignFunnel(db: Db, { campaign, mutants }: KillSets, funnel: Funnel): CampaignFunnel {
  const pool = readRunFacts(db, campaign.id)?.pool;
  const tellsCrashes = campaign.origin === 'run' || !mutants.some(({ outcomes }) => outcomes.includes(LETTER.failed));
  return { ...campaign, funnel, tellsCrashes, ...(pool && { pool }) };
}

export function funnelNotes(campaigns: CampaignFunnel[]): string[] {
  const notes = campaigns.flatMap(({ id, funnel, pool }) => {
    if (!pool) return [];
    return `Campaign ${id} holds ${funnel.generated} of the ${plural(pool.reached, 'mutant')} that a relation reaches; ${pool.unreached} more ${pool.unreached === 1 ? 'was' : 'were'} not reached.`;
  });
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
