// Tells the named rows of a wide table from the totals, headings and notes that people put among them.
import { UserError } from '../../../model/user-error.js';
import { isTotal, type Row } from '../../input/csv.js';
import { LIMITS, pastLimit } from '../../input/limits.js';
import type { Reading } from '../../input/text.js';
import { listed, quoted } from '../../wording.js';
import { isBlank, SAMPLE, type Grid } from './grid.js';
import { markOf, markTest, usualOutcome } from './marks.js';
import { outsiderTest, shapeOf } from './names.js';
import type { RowKind } from './options.js';
import { isMeasure } from './summary-names.js';
import { isBareTotal, mayNameTotal, totalTests } from './totals.js';

/** How many rows at the foot of a table may be totals under a name of the user's own. */
const FOOT = 3;

type Role = 'named' | 'total' | 'note' | 'nameless' | 'header';

const isRepeatedHeader = ({ header }: Grid, { cells }: Row): boolean =>
  cells.every((cell, column) => cell === (header.cells[column] ?? ''));

/** The header of a second table, below the first. */
function isOtherHeader({ header, nameColumn }: Grid, { cells }: Row): boolean {
  const isHead = (cell: string, column: number): boolean =>
    column !== nameColumn && !/^\d*$/.test(cell) && !usualOutcome(cell) && header.cells.includes(cell);
  return cells[nameColumn] === header.cells[nameColumn] && (cells[nameColumn] !== '' || cells.some(isHead));
}

const hasVerdict = ({ nameColumn }: Grid, { cells }: Row, test: (cell: string) => unknown = usualOutcome): boolean =>
  cells.some((cell, column) => column !== nameColumn && test(cell));

const writesSurvivals = (grid: Grid, rows: Row[]): boolean =>
  rows.some((row) => hasVerdict(grid, row, (cell) => usualOutcome(cell) === 'held'));

/** Yields each row that holds anything, with its role. Among relations, a summary is left for the choice of columns. */
function* rolesOf(grid: Grid, kind: RowKind): Generator<[Row, Role]> {
  const { nameColumn } = grid;
  const nameOf = ({ cells }: Row): string => cells[nameColumn]?.normalize() ?? '';
  const body = grid.rows.filter((row) => isBlank(row) || !isRepeatedHeader(grid, row));
  const end = body.findLastIndex((row) => !isBlank(row)) + 1;
  const sample = body.slice(0, SAMPLE).filter((row) => nameOf(row) !== '');
  const { isFull, holdsFigures, restates, addsUp } = totalTests(grid, sample);
  const isMark = markTest();
  const isJudged = (row: Row): boolean => hasVerdict(grid, row, (cell) => isMark(markOf(cell)));
  const judged = sample.filter((row) => isJudged(row) && !mayNameTotal(nameOf(row)));
  const isOutsider = outsiderTest(judged.map(nameOf));
  const judgedShapes = new Set(judged.map((row) => shapeOf(nameOf(row))));
  // Elsewhere, an empty row is a survivor or has no verdicts yet.
  const mayHead = (name: string): boolean =>
    judgedShapes.size === 1 && isOutsider(name) && (kind === 'mutants' || judged.every(isFull));
  const named: Row[] = [];
  const shapes = new Set<string>();
  let section = 0;
  let above: 'named' | 'blank' | 'total' = 'named';

  const isTotalRow = (row: Row, position: number, isStrange: boolean): boolean => {
    const name = nameOf(row);
    if (name === '*' || (name === '' && isTotal(row.cells.find(Boolean)!))) return true;
    const isAtFoot = end - position <= FOOT;
    if (kind === 'mutants') {
      if (isBareTotal(name) || (nameColumn > 0 && isBareTotal(row.cells[0]))) return true;
      const isOdd = isOutsider(name) || (isStrange && isMeasure(name));
      if (isOdd && named.length > 0 && holdsFigures(row)) return true;
      if (mayNameTotal(name) || (nameColumn > 0 && isAtFoot && isTotal(row.cells[0]))) {
        const summed = named.length > 0 ? [named, named.slice(section)] : [body.slice(position + 1)];
        if (isOdd || holdsFigures(row) || summed.some((rows) => rows.length > 1 && restates(row, rows))) return true;
      }
    }
    return isAtFoot && (isStrange || name === String(named.length)) && addsUp(row, named);
  };

  const isNote = (row: Row, position: number, isStrange: boolean): boolean => {
    const name = nameOf(row);
    if (!isStrange) return false;
    if (isJudged(row)) {
      const isKey = above === 'blank' && isMark(markOf(name)) && row.cells.filter(Boolean).length === 2;
      const isBelowTotal = kind === 'mutants' && above === 'total' && named.length > 0;
      return isKey || (isBelowTotal && (isOutsider(name) || holdsFigures(row) || end - position <= FOOT));
    }
    if ((above !== 'named' && named.length > 0) || (row.cells.length === 1 && /[ #]|^```/.test(name))) return true;
    // A heading stands alone in its row, above the rows that it heads.
    return row.cells.filter(Boolean).length === 1 && position + 1 < end && mayHead(name);
  };

  for (const [position, row] of body.entries()) {
    if (isBlank(row)) {
      if (above === 'named' && named.length > 0) above = 'blank';
      continue;
    }
    const name = nameOf(row);
    const isStrange = !shapes.has(shapeOf(name));
    if (isOtherHeader(grid, row)) yield [row, 'header'];
    else if (isTotalRow(row, position, isStrange)) {
      [above, section] = ['total', named.length];
      yield [row, 'total'];
    } else if (name === '') yield [row, hasVerdict(grid, row) && above !== 'total' ? 'nameless' : 'note'];
    else if (isNote(row, position, isStrange)) yield [row, 'note'];
    else {
      named.push(row);
      shapes.add(shapeOf(name));
      above = 'named';
      yield [row, 'named'];
    }
  }
}

/** A table that marks only kills and is typed by hand may leave out the blanks at the end of its rows. */
function refuseMisfits(grid: Grid, rows: Row[]): void {
  const { file, header, nameColumn } = grid;
  const width = header.cells.findLastIndex(Boolean) + 1;
  const short = rows.filter(({ cells }) => cells.length < width);
  const isRagged = short.length > 1 && !writesSurvivals(grid, rows);
  for (const { cells, line } of rows) {
    if ((cells.length < width && !isRagged) || cells.slice(header.cells.length).some(usualOutcome)) {
      const cause = `this row has ${cells.length} cells and the header ${width}: the table is truncated or damaged`;
      throw new UserError(cause, { file, line, cure: 'Give every row a cell for each column.' });
    }
    if (cells[nameColumn].length > LIMITS.name) throw pastLimit('name', file, line);
  }
}

/** The rows that are mutants, or relations. Says which others it passed over. */
export function namedRows(grid: Grid, kind: RowKind, { inform }: Reading): Row[] {
  const { file, nameColumn } = grid;
  const [rows, skipped]: Row[][] = [[], []];
  // Either is harmless below the last named row.
  const faults: Partial<Record<Role, [string, string]>> = {
    nameless: [`this row names no ${kind.slice(0, -1)}`, 'Name it or remove it.'],
    header: ['this is a second header, unlike the first', 'Give each table a file or a sheet of its own.'],
  };
  let fault: UserError | undefined;
  for (const [row, role] of rolesOf(grid, kind)) {
    const [cause, cure] = faults[role] ?? [];
    if (cause) fault ??= new UserError(cause, { file, line: row.line, cure });
    if (role === 'named' && fault) throw fault;
    (role === 'named' ? rows : skipped).push(row);
  }
  refuseMisfits(grid, rows);
  if (skipped.length > 0) {
    const places = skipped.map(({ cells, line }) =>
      cells[nameColumn] ? `${line} (${quoted(cells[nameColumn])})` : String(line),
    );
    inform(`${file}: passed over totals or notes in line ${listed(places)}.`);
  }
  return rows;
}
