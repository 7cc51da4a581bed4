// A wide table, and its columns.
import { UserError } from '../../../model/user-error.js';
import type { Row } from '../../input/csv.js';
import { listed } from '../../wording.js';
import type { Header } from './header.js';
import type { Tally } from './marks.js';

/** Once it is turned, its rows were columns in the file, and `lines` has the line of each column. */
export interface Grid {
  file: string;
  header: Header;
  rows: Row[];
  nameColumn: number;
  lines?: number[];
  /** The head of the column that tells apart several rows of one name in the file, such as `input` or `seed`. */
  runs?: string;
}

export interface Column {
  index: number;
  name: string;
  tally: Tally;
}

/** Enough rows to judge a column by. */
export const SAMPLE = 1000;

export const isBlank = ({ cells }: Row): boolean => cells.every((cell) => cell.trim() === '');
export const allDiffer = (names: string[]): boolean => new Set(names).size === names.length;

/** What a column is in the user's file. */
export const nounOf = ({ lines }: Grid): string => (lines ? 'row' : 'column');
export const marksOf = ({ tally }: Column): string[] => [...tally.keys()].filter(Boolean);

export const namesOf = (columns: Column[]): string =>
  listed(
    new Set(
      columns.flatMap((column) => column.name || (marksOf(column).length > 0 ? `column ${column.index + 1}` : [])),
    ),
    50,
  );

export function refusal(grid: Grid, { index }: Column, cause: string, cure: string): UserError {
  return new UserError(cause, { file: grid.file, line: grid.lines?.[index] ?? grid.header.line, cure });
}

/** A column's cells, with each blank taken for the cell above it, as merged cells leave them. */
export function filledDown(rows: Row[], column: number): string[] {
  let above = '';
  return rows.map(({ cells }) => (above = cells[column] || above));
}

/** The table with a new last column that names its mutants. */
export function withNames(grid: Grid, names: string[]): Grid {
  const { header, rows } = grid;
  const nameColumn = header.cells.length;
  return {
    ...grid,
    header: { ...header, cells: [...header.cells, 'mutant'] },
    rows: rows.map(({ cells, line }, row) => ({
      cells: [...header.cells.map((_, column) => cells[column] ?? ''), names[row]],
      line,
    })),
    nameColumn,
  };
}
