// The table that shows where the campaigns' mutants went.
import { sumFunnels } from '../analysis/funnel.js';
import type { CampaignFunnel, Funnel } from '../analysis/results.js';
import { formatTable, type Cell } from './terminal.js';

const HEADS: Record<keyof Funnel, string> = {
  generated: 'generated',
  unreached: 'unreached',
  crashed: 'crashed',
  timedOut: 'timed out',
  unchanged: 'unchanged',
  nonviable: 'non-viable',
  noVerdict: 'no verdict',
  duplicate: 'duplicate',
  counted: 'counted',
};

/** Most campaigns have none of these, so their columns appear only when needed. */
const RARE = ['nonviable', 'noVerdict'];

/** A row a campaign, and their sum when there are several. */
export function campaignFunnels(campaigns: CampaignFunnel[]): string {
  const rows = campaigns.map(({ id, engine, sources, funnel, tellsCrashes }) => {
    return { label: `${id} (${engine}, ${sources})`, funnel, tellsCrashes };
  });
  if (rows.length > 1) {
    const funnel = sumFunnels(campaigns.map(({ funnel }) => funnel));
    rows.push({ label: 'all', funnel, tellsCrashes: campaigns.every(({ tellsCrashes }) => tellsCrashes) });
  }
  const stages = (Object.keys(HEADS) as (keyof Funnel)[]).filter((stage) => {
    return !RARE.includes(stage) || rows.some(({ funnel }) => funnel[stage] > 0);
  });
  const cells = rows.map(({ label, funnel, tellsCrashes }): Cell[] => {
    const crashed = tellsCrashes ? funnel.crashed : funnel.crashed === 0 ? 'unknown' : `${funnel.crashed} or more`;
    return [label, ...stages.map((stage) => (stage === 'crashed' ? crashed : funnel[stage]))];
  });
  return formatTable(['campaign', ...stages.map((stage) => HEADS[stage])], cells);
}
