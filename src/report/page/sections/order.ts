// The order in which to run the relations.
import type { Findings } from '../../../analysis/findings.js';
import type { OrderEntry } from '../../../analysis/results.js';
import { plural } from '../../../analysis/wording.js';
import { element, hint, lead, type Child } from '../dom.js';
import { duration, known, percent, whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { table, type Column } from '../table.js';
import { advisedSize } from './verdict.js';

/** The table shows this many rows at first, or up to twice as many to reach the verdict's size. */
const ROWS = 15;

function meter(share: number): Child {
  const bar = element('span', { class: 'meter' }, element('span', { style: `width: ${share}%` }));
  return [bar, element('span', { class: 'share' }, percent(share))];
}

export function order({ prioritization, evaluation, cures }: Findings, names: RelationNames): Child {
  if ('missing' in prioritization) return hint(prioritization.missing);
  const { order: entries, total, unit, strategy, realFaults } = prioritization;
  const columns: Column<OrderEntry>[] = [
    { head: '#', cell: (_, index) => index + 1 },
    { head: 'Relation', text: true, cell: (row) => [names.cell(row.relation), row.noHistory && ' (no history)'] },
    { head: `New ${unit}`, detail: total.timeMs !== null, cell: ({ gain }) => whole(gain) },
    { head: 'Share so far', cell: ({ cumulative }) => (total.gain > 0 ? meter((100 * cumulative) / total.gain) : '–') },
  ];
  if (total.timeMs !== null) {
    columns.push(
      { head: 'Time', detail: true, cell: ({ timeMs }) => known(timeMs, duration) },
      { head: 'Time so far', cell: ({ cumulativeTimeMs }) => known(cumulativeTimeMs, duration) },
    );
  }
  const advised = advisedSize(evaluation);
  const useful = entries.findLastIndex(({ gain }) => gain > 0) + 1;
  const remark = (_: OrderEntry, index: number): string | false =>
    index + 1 < entries.length &&
    [
      index + 1 === advised && 'Run the relations above this line.',
      index + 1 === useful && `The rest add no new ${unit}.`,
    ]
      .filter(Boolean)
      .join(' ');
  const real = realFaults > 0 ? `, with ${plural(realFaults, 'real fault')} that \`check\` saw` : '';
  const reach = `The first ${whole(useful)} of ${whole(entries.length)} reach all ${whole(total.gain)} known ${unit}${real}.`;
  return [
    total.gain > 0
      ? lead(`By the \`${strategy}\` strategy: each relation adds the most ${unit} to those before it. ${reach}`)
      : hint('No relation kills a counted mutant, so this order is random. Write relations for the survivors below.'),
    table('Recommended order', columns, entries, {
      limit: advised < 2 * ROWS ? Math.max(ROWS, advised + 1) : ROWS,
      remark,
    }),
    total.timeMs === null && hint(`There are no timings. ${cures.times}`),
  ];
}
