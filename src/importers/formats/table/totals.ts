// Tells the rows of totals in a wide table from those of mutants or relations, which may be named "sum" too.
import type { Row } from '../../input/csv.js';
import { factOf } from './facts.js';
import type { Grid } from './grid.js';
import { isAmount, isUsualKill, markOf, usualOutcome } from './marks.js';
import { most } from './names.js';
import { isMeasure, isSummaryName, summarySign } from './summary-names.js';

/** A word that names nothing but a total. */
export const isBareTotal = (name: string): boolean =>
  /^((grand |sub-?)?totals?|gesamt|kills|killed|score|Σ)( ?[=(].*|:)?$/i.test(name);

export const mayNameTotal = (name: string): boolean =>
  isBareTotal(name) || /^(sub)?total\b|^\S* ?total:?$/i.test(name) || (/\p{L}{3}/u.test(name) && isSummaryName(name));

export interface TotalTests {
  /** Whether it has a cell in every column of verdicts. */
  isFull(row: Row): boolean;
  /** Whether it holds numbers where the other rows hold verdicts. */
  holdsFigures(row: Row): boolean;
  /** Whether each cell says how many of these rows kill, or whether any does. */
  restates(row: Row, others: Row[]): boolean;
  /** Whether it holds numbers, and in some column how many kills these rows have, if that is more than one. */
  addsUp(row: Row, others: Row[]): boolean;
}

/** `sample` holds the first named rows. */
export function totalTests({ header, nameColumn }: Grid, sample: Row[]): TotalTests {
  const cellsIn = (rows: Row[], column: number): string[] => rows.map(({ cells }) => cells[column]).filter(Boolean);
  const open = header.cells.flatMap((name, column) =>
    column === nameColumn || factOf(name) || isMeasure(name) || (summarySign(name) && !/^\d+$/.test(name))
      ? []
      : column,
  );
  const judged = open.filter(
    (column) => !most(cellsIn(sample, column), (cell) => !/^\d/.test(cell) && cell.length > 1 && !usualOutcome(cell)),
  );
  const killsIn = (rows: Row[], column: number): number => cellsIn(rows, column).filter(isUsualKill).length;
  const hasFigure = ({ cells }: Row): boolean => judged.some((column) => isAmount(markOf(cells[column] ?? '')));
  const isNumbers = ({ cells }: Row): boolean => judged.every((column) => /^(\d|$)/.test(cells[column] ?? ''));
  const isOfCounts = sample.some(
    (row) => hasFigure(row) && /\d/.test(row.cells[nameColumn]) && !mayNameTotal(row.cells[nameColumn]),
  );
  return {
    isFull: ({ cells }) => judged.every((column) => cells[column] || cellsIn(sample, column).length === 0),
    holdsFigures: (row) =>
      hasFigure(row) && isNumbers(row) && (!isOfCounts || mayNameTotal(row.cells[nameColumn] ?? '')),
    restates({ cells }, others) {
      const kills = judged.map((column) => killsIn(others, column));
      const own = judged.map((column) => cells[column] ?? '');
      const isSum = own.every((cell, i) => Number(markOf(cell)) === kills[i]);
      return kills.some(Boolean) && (isSum || own.every((cell, i) => isUsualKill(cell) === kills[i] > 0));
    },
    addsUp(row, others) {
      const isSum = (column: number): boolean =>
        killsIn(others, column) > 1 &&
        cellsIn(others, column).every(usualOutcome) &&
        markOf(row.cells[column] ?? '') === String(killsIn(others, column));
      return isNumbers(row) && judged.some(isSum);
    },
  };
}
