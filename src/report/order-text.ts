// An order, for the terminal and for spreadsheets.
import type { OrderEntry, Prioritization } from '../analysis/results.js';
import { QUICK_MS, quickText, scatterText, startupText } from '../analysis/verdict.js';
import { firstOf, percent, plural, seconds, unrankedAdvice } from '../analysis/wording.js';
import { changeLines } from './change-text.js';
import { campaignFunnels } from './funnel-table.js';
import { formatDuration, formatTable, type Cell } from './terminal.js';

const share = (part: number | null, whole: number | null): string | null =>
  part === null || !whole ? null : percent((100 * part) / whole);

function orderTable({ order, unit, total, change }: Prioritization): string {
  const columns: [string, (entry: OrderEntry) => Cell][] = [
    [
      'relation',
      ({ relation, noHistory }) =>
        relation + (noHistory ? ' (no history)' : change?.edited.includes(relation) ? ' (edited)' : ''),
    ],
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

function timeTaken(partMs: number, { total, clock }: Prioritization): string[] {
  if (!total.timeMs) return [];
  const [part, whole] = [partMs, total.timeMs].map((ms) => seconds(ms + (clock.startupMs ?? 0)));
  if (total.timeMs <= QUICK_MS) return [`Run them all: they take ${quickText(total.timeMs, clock)}.`];
  return [clock.steady ? `That takes ${part} of ${whole}, ${startupText(clock)}.` : scatterText(clock, total.timeMs)];
}

function conclusion(result: Prioritization): string[] {
  const { order, leftOut, unit, total } = result;
  if (total.gain === 0 || order.length === 0) return [];
  const entries = leftOut.length > 0 ? order : order.slice(0, order.findLastIndex(({ gain }) => gain > 0) + 1);
  const { cumulative, cumulativeTimeMs } = entries.at(-1)!;
  const amount = cumulative === total.gain ? 'all' : `${cumulative} of the`;
  const verb = `${unit === 'faults' ? 'catch' : 'reach'}${entries.length === 1 ? 'es' : ''}`;
  const items = unit === 'faults' ? 'known faults that any relation catches' : `${unit} that any relation reaches`;
  const rest = leftOut.length > 0 ? ` Left out: ${plural(leftOut.length, 'relation')}.` : '';
  if (entries.length === order.length + leftOut.length && entries.length > 1) {
    return [
      `This order needs all ${entries.length} relations for the ${total.gain} ${items}.`,
      ...(total.timeMs! <= QUICK_MS ? timeTaken(0, result) : []),
    ];
  }
  return [
    `The ${firstOf(entries.length, order.length + leftOut.length)} ${verb} ${amount} ${total.gain} ${items}.${rest}`,
    ...timeTaken(cumulativeTimeMs ?? 0, result),
  ];
}

export function orderText(result: Prioritization): string {
  const { subject, strategy, campaigns, coverageCampaigns, funnel, realFaults, change, notes } = result;
  const unranked = result.order.filter(({ noHistory }) => noHistory).map(({ relation }) => relation);
  const coverage =
    coverageCampaigns.length > 0 ? `, with the coverage of campaign ${coverageCampaigns.join(', ')}` : '';
  const remarks = [
    ...(change ? changeLines(change) : []),
    ...conclusion(result),
    ...(unranked.length > 0 ? [unrankedAdvice(unranked)] : []),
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
