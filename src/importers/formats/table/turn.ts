// Turns a table with a row a relation, so that its rows are mutants.
import { UserError } from '../../../model/user-error.js';
import type { Reading } from '../../input/text.js';
import { listed } from '../../wording.js';
import { allDiffer, type Grid } from './grid.js';
import { CELL_WORDS, isAmount, isCount, isUsualKill, markOf, markTest, tallyOf } from './marks.js';
import { inputColumns, isOriginal, looksLikeMutant, most, outsiderTest, shapeOf } from './names.js';
import type { TableOptions } from './options.js';
import { isAside, isNumber } from './orientation.js';
import { distinctRelations } from './row-names.js';
import { isMeasure, isSummaryName, summarySign } from './summary-names.js';

/** The columns that are mutants, and those that hold verdicts under a name unlike a mutant's. */
function sortColumns({ header, rows, nameColumn }: Grid, options: TableOptions): Record<'mutants' | 'odd', number[]> {
  const heads = header.cells;
  const isMark = markTest(options.killMarks);
  const verdicts = rows.filter(({ cells }) => !isAside(cells[nameColumn]) && !summarySign(cells[nameColumn]));
  const marksIn = (column: number): string[] =>
    verdicts.map(({ cells }) => markOf(cells[column] ?? '')).filter(Boolean);
  const shapes = tallyOf(heads.map(shapeOf));
  const isSure = (name: string): boolean => looksLikeMutant(name) || isNumber(name) || isOriginal(name);
  const open = heads.flatMap((name, column) => {
    if (column === nameColumn) return [];
    if (isSure(name)) return column;
    if (name === '')
      return column > nameColumn && marksIn(column).length > 0 && marksIn(column).every(isMark) ? column : [];
    return isAside(name) || isMeasure(name) || isSummaryName(name) || inputColumns([name]).length > 0 ? [] : column;
  });
  // Where the marks are the user's own, nothing tells a column of them from one of text.
  const isOwnMarks = open.some((column) => column > nameColumn) && !most(open.flatMap(marksIn), markTest());
  const judged = open.filter((column) => {
    const [name, marks] = [heads[column], marksIn(column)];
    if (isSure(name) || marks.every(isMark)) return true;
    if (marks.every((mark) => isMark(mark) || isAmount(mark))) return shapes.get(shapeOf(name))! > heads.length / 2;
    return most(marks, isMark) || (isOwnMarks && column > nameColumn && new Set(marks).size <= 2);
  });
  const countsKills = (column: number): boolean =>
    !isSure(heads[column]) &&
    marksIn(column).some(isCount) &&
    verdicts.every(
      ({ cells }) =>
        Number(markOf(cells[column] ?? '')) ===
        judged.filter((other) => other !== column && isUsualKill(cells[other] ?? '')).length,
    );
  const isOutsider = outsiderTest(judged.map((column) => heads[column]));
  const isOdd = (column: number): boolean =>
    heads[column] !== '' && isOutsider(heads[column]) && !isSure(heads[column]);
  return { mutants: judged.filter((column) => !isOdd(column) && !countsKills(column)), odd: judged.filter(isOdd) };
}

export function turn(grid: Grid, options: TableOptions, reading: Reading): Grid {
  const { file, header, rows, nameColumn } = grid;
  const { mutants, odd } = sortColumns(grid, options);
  const taken = new Set([nameColumn, ...mutants]);
  const left = header.cells.filter((name, column) => name !== '' && !taken.has(column));
  const leftOut = left.length > 0 ? ` Columns that are no mutants: ${listed(left)}.` : '';
  (odd.length > 0 ? reading.warn : reading.inform)(
    `${file}: read a row as a relation and a column as a mutant.${leftOut} Choose otherwise with --rows.`,
  );
  const place = { file, line: header.line };
  if (mutants.length === 0) {
    throw new UserError('no column of this table holds the verdicts on a mutant', { ...place, cure: CELL_WORDS });
  }
  if (mutants.some((column) => header.cells[column] === '')) {
    throw new UserError('a column of verdicts names no mutant', { ...place, cure: 'Name it or remove it.' });
  }
  // Mutants may be numbered afresh below each heading.
  const isGrouped = !allDiffer(mutants.map((column) => header.cells[column]));
  const nameOf = (column: number): string => `${isGrouped ? header.groups[column] : ''} ${header.cells[column]}`.trim();
  const { names, runs } = distinctRelations(grid, reading);
  return {
    file,
    header: { cells: ['', ...names], line: header.line, groups: [] },
    rows: mutants.map((column) => ({
      cells: [nameOf(column), ...rows.map((row) => row.cells[column] ?? '')],
      line: header.line,
    })),
    nameColumn: 0,
    lines: [header.line, ...rows.map(({ line }) => line)],
    runs,
  };
}
