// Finds which way round a wide table lies, and turns it so that its rows are mutants.
import { UserError } from '../../../model/user-error.js';
import { isTotal, type Row } from '../../input/csv.js';
import type { Reading } from '../../input/text.js';
import { listed } from '../../wording.js';
import { countsUp, type Header } from './header.js';
import { CELL_WORDS, markOf, markTest, tallyOf, usualOutcome } from './marks.js';
import {
  factOf,
  idColumns,
  isIndexHead,
  isMeasure,
  isSummaryName,
  looksLikeMutant,
  looksLikeRelation,
} from './names.js';
import { mutantColumns, relationColumns, shapeOf, summarySign } from './names.js';
import type { RowKind, TableOptions } from './options.js';
import { isBlank, namedRows, type Grid } from './rows.js';

/** Enough rows to judge a column by. */
const SAMPLE = 1000;

const most = (names: string[], test: (name: string) => boolean): boolean =>
  names.filter(test).length > names.length / 2;
const isNumber = (name: string): boolean => /^\d+$/.test(markOf(name));
const isAside = (name: string): boolean => name === '' || name === '*' || isTotal(name) || factOf(name) !== undefined;

/** The column of the rows' names. It is -1 when the first column already holds verdicts. */
function findNameColumn({ cells: heads }: Header, sample: Row[], options: TableOptions): number {
  const isMark = markTest(options.killMarks);
  const cellsOf = (column: number): string[] =>
    sample.map(({ cells }) => cells[column] ?? '').filter((cell) => !isAside(cell));
  const isUnique = (column: number): boolean => new Set(cellsOf(column)).size === cellsOf(column).length;
  const isVerdicts = (column: number): boolean => cellsOf(column).every((cell) => isMark(markOf(cell)));
  const ofMutants = [...mutantColumns(heads), ...idColumns(heads)];
  const ofRelations = relationColumns(heads).filter((column) => !isVerdicts(column));
  const isTurned = options.rows ? options.rows === 'relations' : mutantColumns(heads).length === 0;
  const named = isTurned ? [...ofRelations, ...ofMutants] : ofMutants;
  if (named.length > 0) {
    const holdsNames = (column: number): boolean => isUnique(column) && (column === 0 || !isVerdicts(column));
    return named[0] === ofRelations[0] ? named[0] : (named.find(holdsNames) ?? named[0]);
  }
  // Row numbers, or the name of an experiment, may stand before the names.
  let column = 0;
  const isText = (at: number): boolean =>
    !factOf(heads[at]) && most(cellsOf(at), (cell) => !isMark(markOf(cell)) && /\p{L}/u.test(cell));
  while (
    column + 1 < heads.length &&
    (countsUp(cellsOf(column)) || !isUnique(column)) &&
    isText(column + 1) &&
    isUnique(column + 1)
  )
    column++;
  return column === 0 && !isIndexHead(heads[0]) && isVerdicts(0) ? -1 : column;
}

/** 1 if the names are those of mutants, -1 if those of relations, and 0 if they do not say. */
const signOf = (names: string[]): number =>
  Number(most(names, looksLikeMutant)) - Number(most(names, looksLikeRelation));

/** Weighs the head of the names against the look of the names on both sides, since a turned table may keep its corner. */
function findRowKind({ header, rows, nameColumn }: Grid, { columns = [] }: TableOptions): RowKind | undefined {
  const corner = [header.cells[nameColumn] ?? ''];
  const heads = header.cells.filter((_, column) => column !== nameColumn);
  const names = rows.map(({ cells }) => cells[nameColumn] ?? '');
  const [across, down] = [heads, names].map((all) =>
    all.filter((name) => !isAside(name) && (isNumber(name) || !summarySign(name))),
  );
  const said = mutantColumns(corner).length - relationColumns(corner).length;
  const looks = signOf(down) - signOf(across);
  const numbered = (some: string[], others: string[]): number =>
    Number(most(some, isNumber) && others.length > 0 && !others.some((name) => /\d/.test(name)));
  const byNumbers = numbered(down, across) - numbered(across, down);
  const byFacts = Number(heads.some(factOf)) - Number(names.some(factOf));
  const chosen = (all: string[]): number => Number(columns.length > 0 && columns.every((name) => all.includes(name)));
  const byChoice = chosen([...heads, ...header.groups]) - chosen(names);
  const isContested = said * looks === -1 || (said > 0 && looks === 0 && byNumbers < 0);
  const votes = isContested ? [byChoice] : [looks, said, byChoice, byNumbers, byFacts, idColumns(corner).length];
  const vote = votes.find(Boolean);
  return vote === undefined ? undefined : vote > 0 ? 'mutants' : 'relations';
}

/** Of a table with a row a relation, the columns that are mutants. */
function mutantColumnsOf({ header, rows, nameColumn }: Grid, options: TableOptions): number[] {
  const isMark = markTest(options.killMarks);
  const verdicts = rows.filter(({ cells }) => !isAside(cells[nameColumn]) && !summarySign(cells[nameColumn]));
  const marksIn = (column: number): string[] =>
    verdicts.map(({ cells }) => markOf(cells[column] ?? '')).filter(Boolean);
  const shapes = tallyOf(header.cells.map(shapeOf));
  const open = header.cells.flatMap((name, column) => {
    if (column === nameColumn) return [];
    if (looksLikeMutant(name) || isNumber(name)) return column;
    if (name !== '') return isAside(name) || isMeasure(name) || isSummaryName(name) ? [] : column;
    return column > nameColumn && marksIn(column).length > 0 && marksIn(column).every(isMark) ? column : [];
  });
  // Where the marks are the user's own, nothing tells a column of them from one of text.
  const isOwnMarks = open.some((column) => column > nameColumn) && !most(open.flatMap(marksIn), markTest());
  return open.filter((column) => {
    const [name, marks] = [header.cells[column], marksIn(column)];
    if (looksLikeMutant(name) || isNumber(name) || marks.every(isMark)) return true;
    if (marks.every((mark) => /^[\d.,% ]+$/.test(mark))) return shapes.get(shapeOf(name))! > header.cells.length / 2;
    return most(marks, isMark) || (isOwnMarks && column > nameColumn && new Set(marks).size <= 2);
  });
}

/** Where several experiments have an MR1, the cells before the name tell them apart. */
function relationNames({ file, rows, nameColumn }: Grid, { inform }: Reading): string[] {
  const names = rows.map(({ cells }) => cells[nameColumn]);
  const isDistinct = (all: string[]): boolean => {
    const own = all.filter((_, row) => !summarySign(names[row]));
    return new Set(own).size === own.length;
  };
  if (isDistinct(names)) return names;
  for (let column = nameColumn - 1; column >= 0; column--) {
    const longer = rows.map(({ cells }, row) =>
      summarySign(names[row]) ? names[row] : `${cells[column]} ${names[row]}`,
    );
    if (!isDistinct(longer) || countsUp(rows.map(({ cells }) => cells[column]))) continue;
    inform(`${file}: several rows share a name, so relations are named like "${longer[0]}".`);
    return longer;
  }
  return names;
}

function turn(grid: Grid, options: TableOptions, reading: Reading): Grid {
  const { file, header, rows, nameColumn } = grid;
  const columns = mutantColumnsOf(grid, options);
  const taken = new Set([nameColumn, ...columns]);
  const left = header.cells.filter((name, column) => name !== '' && !taken.has(column));
  const leftOut = left.length > 0 ? ` Columns that are no mutants: ${listed(left)}.` : '';
  reading.inform(`${file}: read a row as a relation and a column as a mutant.${leftOut} Choose otherwise with --rows.`);
  if (columns.length === 0) {
    throw new UserError('no column of this table holds the verdicts on a mutant', {
      file,
      line: header.line,
      cure: CELL_WORDS,
    });
  }
  if (columns.some((column) => header.cells[column] === '')) {
    throw new UserError('a column of verdicts names no mutant', {
      file,
      line: header.line,
      cure: 'Name it or remove it.',
    });
  }
  const cells = ['', ...relationNames(grid, reading)];
  return {
    file,
    header: { cells, line: header.line, groups: [] },
    rows: columns.map((column) => ({
      cells: [header.cells[column], ...rows.map((row) => row.cells[column] ?? '')],
      line: header.line,
    })),
    nameColumn: 0,
    lines: [header.line, ...rows.map(({ line }) => line)],
  };
}

/** Names the rows by their positions. A blank row might be a survivor, so survivals must be written out. */
function numberRows({ file, header, rows }: Grid, kind: RowKind, { inform }: Reading): Grid {
  if (kind === 'relations' || !rows.some(({ cells }) => cells.some((cell) => usualOutcome(cell) === 'held'))) {
    const cure = `Add a first column of names, headed "${kind.slice(0, -1)}", or correct --rows.`;
    throw new UserError(`no column names the ${kind}`, { file, line: header.line, cure });
  }
  inform(`${file}: no column names the mutants, so they are numbered from 1.`);
  const numbered = rows.map(({ cells, line }, row) => ({ cells: [...cells, String(row + 1)], line }));
  const cells = [...header.cells, 'mutant'];
  return { file, header: { ...header, cells }, rows: numbered, nameColumn: header.cells.length };
}

/** The table with a row a mutant, and without totals or notes among those. */
export function byMutant(file: string, header: Header, body: Row[], options: TableOptions, reading: Reading): Grid {
  const sample = body
    .slice(0, SAMPLE)
    .filter((row) => !isBlank(row) && row.cells.length > 1 && row.cells.join() !== header.cells.join());
  const nameColumn = findNameColumn(header, sample, options);
  let grid: Grid = { file, header, rows: body, nameColumn };
  const kind = options.rows ?? (options.parseTest ? 'mutants' : findRowKind({ ...grid, rows: sample }, options));
  if (kind === undefined) {
    throw new UserError('the names in this table do not show whether a row is a mutant or a relation', {
      file,
      line: header.line,
      cure: 'Say so with --rows mutants or --rows relations.',
    });
  }
  if (nameColumn < 0) grid = numberRows({ ...grid, rows: body.filter((row) => !isBlank(row)) }, kind, reading);
  grid = { ...grid, rows: namedRows(grid, kind, reading) };
  return kind === 'mutants' ? grid : turn(grid, options, reading);
}
