// A table from a Markdown page: the rule below its header, and emphasis in its cells.
import type { Row } from '../../input/csv.js';

const isRule = ({ cells }: Row): boolean =>
  cells.every((cell) => /^(:?-+:?)?$/.test(cell)) && cells.filter((cell) => cell.length > 1).length > 1;

const plainCell = (cell: string): string => cell.replace(/^(\*\*|__|`)(.+)\1$/, '$2');

/** Returns a function that takes the markup off rows, if the first rows show that there is any. */
export function markupRemover(top: Row[]): (rows: Row[]) => Row[] {
  const rule = top.find(isRule);
  if (!rule) return (rows) => rows;
  // A bar at either end of a row leaves a blank cell.
  const [from, to] = [rule.cells.findIndex(Boolean), rule.cells.findLastIndex(Boolean) + 1];
  const plain = (cells: string[]): string[] =>
    (cells.length > 1 ? cells.filter((cell, i) => cell || (i >= from && i < to)) : cells).map(plainCell);
  return (rows) => rows.filter((row) => !isRule(row)).map(({ cells, line }) => ({ cells: plain(cells), line }));
}
