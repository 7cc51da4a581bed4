// Finds the header among a table's first rows. Titles, notes and the headings of groups may stand above it.
import { UserError } from '../../../model/user-error.js';
import { TOP_ROWS, type Row } from '../../input/csv.js';
import { markOf, usualOutcome } from './marks.js';
import { idColumns, isIndexHead, looksLikeMutant, mutantColumns, relationColumns } from './names.js';

export interface Header extends Row {
  /** By column, the nearest heading in the row above, as a merged cell leaves it. */
  groups: string[];
}

/** Whether the cells count up from 0 or 1, as row numbers do. */
export function countsUp(cells: string[]): boolean {
  const first = Number(markOf(cells[0] ?? ''));
  return first <= 1 && cells.every((cell, i) => markOf(cell) === String(first + i));
}

const filled = (cells: string[]): string[] => cells.filter(Boolean);

function holdsVerdicts({ cells }: Row): boolean {
  const rest = filled(cells.slice(1));
  // Mutants may go by number, with a total beside them.
  const numbers = rest.filter((cell) => /^\d/.test(cell) || usualOutcome(cell));
  if (countsUp(numbers) && (numbers.length > 2 || isIndexHead(cells[0]))) return false;
  const marks = rest.filter((cell) => usualOutcome(cell) !== undefined);
  return (
    marks.some((cell) => /^([01]|true|false|held|failed|violated)$/.test(markOf(cell))) ||
    marks.length === rest.length ||
    (marks.length > 0 && looksLikeMutant(cells[0]))
  );
}

function positionOfHeader(top: Row[], file: string): number {
  // A header's first cell may be blank, as pandas and R leave it.
  const widths = top.map(({ cells }) => 1 + filled(cells.slice(1)).length);
  const widest = Math.max(0, ...widths);
  for (const columnsOf of [mutantColumns, relationColumns, idColumns]) {
    const named = top.findIndex(
      ({ cells }, row) => widths[row] > Math.max(1, widest / 2) && columnsOf(cells).length > 0,
    );
    // A cell of the body may read like a head.
    if (
      named >= 0 &&
      !top
        .slice(0, named)
        .some((row, i) => widths[i] >= widths[named] && !holdsVerdicts(row) && holdsVerdicts(top[named]))
    )
      return named;
  }
  const body = top.findIndex((row, i) => widths[i] > widest / 2 && filled(row.cells).length > 1 && holdsVerdicts(row));
  const above = widths.slice(0, body < 0 ? undefined : body);
  const width = Math.max(0, ...above);
  // A header may lack the heads of row names, as R writes it, or of remarks.
  if (width > 1 && width >= Math.min(widest - 1, 0.75 * widest)) return above.indexOf(width);
  throw new UserError('the table has no header row', {
    file,
    line: top[widths.indexOf(widest)]?.line,
    cure: 'Begin it with mutant,relation,outcome, or with "mutant" and the names of the relations.',
  });
}

/** Gives the header, and the position of the first row below it. */
export function findHeader(rows: Row[], file: string): { header: Header; next: number } {
  const top = rows.slice(0, TOP_ROWS);
  let position = positionOfHeader(top, file);
  let { cells } = top[position];
  const below = top[position + 1]?.cells ?? [];
  const isLowerHalf =
    below[0] === '' && below.some((cell, i) => cell && !cells[i]) && !holdsVerdicts(top[position + 1]);
  if (isLowerHalf) {
    const upper = cells;
    cells = Array.from({ length: Math.max(upper.length, below.length) }, (_, i) => below[i] || (upper[i] ?? ''));
    position++;
  } else if (filled(below).length === 1 && mutantColumns([below[0]]).length + relationColumns([below[0]]).length > 0) {
    // pandas names the columns in the corner, and the rows in a line below it.
    cells = cells.with(0, below[0]);
    position++;
  }
  const body = top.slice(position + 1).filter((row) => filled(row.cells).length > 1);
  const isShort =
    body.length > 0 &&
    body.every((row) => row.cells.length === cells.length + 1) &&
    body.some((row) => row.cells.at(-1));
  if (
    isShort &&
    cells[0] !== '' &&
    [mutantColumns, relationColumns, idColumns].every((of) => of([cells[0]]).length === 0)
  ) {
    if (body.every((row) => row.cells.slice(1).every((cell) => cell === '' || usualOutcome(cell))))
      cells = ['', ...cells];
  }
  let group = '';
  const groups = cells.map((_, i) => (group = top[position - 1]?.cells[i] || group));
  return { header: { cells, line: top[position].line, groups }, next: position + 1 };
}
