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

export function funnelTable(head: string, rows: [label: string, funnel: Funnel][]): string {
  const stages = (Object.keys(HEADS) as (keyof Funnel)[]).filter((stage) => {
    return !RARE.includes(stage) || rows.some(([, funnel]) => funnel[stage] > 0);
  });
  const cells = rows.map(([label, funnel]): Cell[] => [label, ...stages.map((stage) => funnel[stage])]);
  return formatTable([head, ...stages.map((stage) => HEADS[stage])], cells);
}

export function campaignLabel({ id, engine, sources }: CampaignFunnel): string {
  return `${id} (${engine}, ${sources})`;
}

/** A row a campaign, and their sum when there are several. */
export function campaignFunnels(campaigns: CampaignFunnel[]): string {
  const rows = campaigns.map((campaign): [string, Funnel] => [campaignLabel(campaign), campaign.funnel]);
  if (rows.length > 1) rows.push(['all', sumFunnels(campaigns.map(({ funnel }) => funnel))]);
  return funnelTable('campaign', rows);
}
