// Tells from its cells whether a column merely sums up others.
import { isKill } from '../../../model/outcome.js';
import { marksOf, type Column, type Grid } from './grid.js';
import { legendOf } from './legend.js';
import { isCount, markOf, usualOutcome } from './marks.js';
import type { TableOptions } from './options.js';
import { isUnionName } from './summary-names.js';

/** By row, how many of these columns kill, when their marks are read as those of `model`. */
export function killersAmong(
  { file, rows }: Grid,
  columns: Column[],
  model: Column[],
  options: TableOptions,
): number[] {
  const { killMarks } = options;
  const legend = legendOf(
    model.map(({ tally }) => tally),
    { file, killMarks },
  );
  const known = new Map([['', killMarks?.includes('') ?? false]]);
  const kills = (cell = ''): boolean => {
    if (!known.has(cell))
      known.set(cell, isKill(legend.get(markOf(cell)) ?? usualOutcome(cell) ?? 'held') || isCount(markOf(cell)));
    return known.get(cell)!;
  };
  return rows.map(({ cells }) => columns.reduce((sum, { index }) => sum + Number(kills(cells[index])), 0));
}

/** How many of them kill, whether any does, or something else that follows from them, such as whether none does. */
export type Summary = 'count' | 'any' | 'other';

/** Returns a function that tells whether a column merely restates the kills of some others, and how. */
export function summaryTest(
  grid: Grid,
  others: Column[],
  options: TableOptions,
): (column: Column) => Summary | undefined {
  let killers: number[] | undefined;
  return (column) => {
    if (others.length === 0) return undefined;
    const counts = (killers ??= killersAmong(grid, others, others, options));
    if (counts.every((count, row) => count === Number(markOf(grid.rows[row].cells[column.index] ?? '')))) {
      return marksOf(column).some(isCount) ? 'count' : 'any';
    }
    const own = killersAmong(grid, [column], others, options);
    const follows = (rule: (count: number) => boolean): boolean =>
      counts.every((count, row) => rule(count) === own[row] > 0);
    if (follows((count) => count > 0)) return 'any';
    // "Any" may take in relations that the table lacks.
    const isWider = isUnionName(column.name) && counts.every((count, row) => count === 0 || own[row] > 0);
    return isWider || follows((count) => count === 0) || follows((count) => count === others.length)
      ? 'other'
      : undefined;
  };
}
