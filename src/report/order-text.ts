// An order, for the terminal and for spreadsheets.
import type { OrderEntry, Prioritization } from '../analysis/results.js';
import { firstOf, percent, plural } from '../analysis/wording.js';
import { campaignFunnels } from './funnel-table.js';
import { formatDuration, formatTable, type Cell } from './terminal.js';

const share = (part: number | null, whole: number | null): string | null =>
  part === null || !whole ? null : percent((100 * part) / whole);

function orderTable({ order, unit, total }: Prioritization): string {
  const columns: [string, (entry: OrderEntry) => Cell][] = [
    ['relation', ({ relation, noHistory }) => (noHistory ? `${relation} (no history)` : relation)],
    [`new ${unit}`, ({ gain }) => gain],
    [`${unit} so far`, ({ cumulative }) => share(cumulative, total.gain)],
  ];
  if (unit !== 'faults' && total.faults > 0) {
    columns.push(['faults so far', ({ cumulativeFaults }) => share(cumulativeFaults, total.faults)]);
  }
  if (total.timeMs !== null) {
    columns.push(
      ['time', ({ timeMs }) => (timeMs === null ? null : formatDuration(timeMs))],
      ['time so far', ({ cumulativeTimeMs }) => share(cumulativeTimeMs, total.timeMs)],
    );
  }
  if (order.some(({ round }) => round > 2)) columns.push(['round', ({ round }) => round || null]);
  const rows = order.map((entry, i) => [i + 1, ...columns.map(([, cell]) => cell(entry))]);
  const [head, ...lines] = formatTable(['#', ...columns.map(([name]) => name)], rows).split('\n');
  const afresh = order.findIndex(({ round }) => round > 1);
  if (afresh >= 0) lines.splice(afresh, 0, `-- the rest add no new ${unit}, and are ordered afresh --`);
  return [head, ...lines].join('\n');
}

function conclusion({ order, leftOut, unit, total }: Prioritization): string[] {
  const reach = (entries: OrderEntry[]): string => {
    const { cumulative = 0, cumulativeTimeMs = null } = entries.at(-1) ?? {};
    const amount = cumulative === total.gain ? 'all' : `${cumulative} of the`;
    const time = share(cumulativeTimeMs, total.timeMs);
    const verb = `${unit === 'faults' ? 'catch' : 'reach'}${entries.length === 1 ? 'es' : ''}`;
    const items = unit === 'faults' ? 'known faults that any relation catches' : `${unit} that any relation reaches`;
    const subject = `The ${firstOf(entries.length, order.length + leftOut.length)}`;
    return `${subject} ${verb} ${amount} ${total.gain} ${items}${time ? `, in ${time} of the time` : ''}.`;
  };
  if (total.gain === 0 || order.length === 0) return [];
  if (leftOut.length === 0) return [reach(order.slice(0, order.findLastIndex(({ gain }) => gain > 0) + 1))];
  return [`${reach(order)} Left out: ${plural(leftOut.length, 'relation')}.`];
}

export function orderText(result: Prioritization): string {
  const { subject, strategy, campaigns, coverageCampaigns, funnel, realFaults, notes } = result;
  const coverage =
    coverageCampaigns.length > 0 ? `, with the coverage of campaign ${coverageCampaigns.join(', ')}` : '';
  const remarks = [
    ...conclusion(result),
    ...(realFaults > 0 ? [`The faults include ${plural(realFaults, 'real one')} that \`morphrank check\` saw.`] : []),
    ...(campaigns.length > 1 && funnel.duplicate > 0
      ? ['A change that several campaigns hold is counted in the first of them, with the kills of all.']
      : []),
    ...notes,
  ];
  return [
    `Relations of ${subject}, by the ${strategy} strategy${coverage}`,
    campaigns.length > 0 && campaignFunnels(campaigns),
    orderTable(result),
    remarks.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const CSV_FIELDS = [
  'relation',
  'gain',
  'cumulative',
  'faults',
  'cumulativeFaults',
  'timeMs',
  'cumulativeTimeMs',
  'round',
  'noHistory',
] as const;

export function orderRows({ order }: Prioritization): Cell[][] {
  return [['rank', ...CSV_FIELDS], ...order.map((entry, i) => [i + 1, ...CSV_FIELDS.map((field) => entry[field])])];
}
