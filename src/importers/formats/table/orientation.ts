// Finds the names of a wide table's rows, and whether they are mutants or relations.
import type { Row } from '../../input/csv.js';
import { factOf } from './facts.js';
import type { Grid } from './grid.js';
import { countsUp, type Header } from './header.js';
import { markOf, markTest } from './marks.js';
import { idColumns, isIndexHead, isOriginal, looksLikeMutant, looksLikeRelation, most } from './names.js';
import { mutantColumns, relationColumns } from './names.js';
import type { RowKind, TableOptions } from './options.js';
import { summarySign } from './summary-names.js';
import { isBareTotal } from './totals.js';

export const isNumber = (name: string): boolean => /^\d+$/.test(markOf(name));
/** Of a row or column that is neither a mutant nor a relation. */
export const isAside = (name: string): boolean =>
  name === '' || name === '*' || isBareTotal(name) || factOf(name) !== undefined;

/** The column of the rows' names. It is -1 when the first column already holds verdicts. */
export function findNameColumn({ cells: heads }: Header, sample: Row[], options: TableOptions): number {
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
    const best = named[0] === ofRelations[0] ? named[0] : named.find(holdsNames);
    if (best !== undefined) return best;
    if (mutantColumns(heads).length > 0 || isIndexHead(heads[named[0]])) return named[0];
  }
  // Row numbers, or the name of an experiment, may stand before the names.
  const first = Math.max(
    0,
    heads.findIndex((head, at) => head !== '' || cellsOf(at).length > 0),
  );
  let column = first;
  const isText = (at: number): boolean =>
    !factOf(heads[at]) && most(cellsOf(at), (cell) => !isMark(markOf(cell)) && /\p{L}/u.test(cell));
  while (
    column + 1 < heads.length &&
    (countsUp(cellsOf(column)) || !isUnique(column)) &&
    isText(column + 1) &&
    isUnique(column + 1)
  )
    column++;
  return column === first && !isIndexHead(heads[first]) && isVerdicts(first) ? -1 : column;
}

/** 1 if the names are those of mutants, -1 if those of relations, and 0 if they do not say. */
const signOf = (names: string[]): number =>
  Number(most(names, looksLikeMutant)) - Number(most(names, looksLikeRelation));

/** Weighs the head of the names against the look of the names on both sides, since a turned table may keep its corner. */
export function findRowKind({ header, rows, nameColumn }: Grid, { columns = [] }: TableOptions): RowKind | undefined {
  // A corner such as `mutant \ MR` names the rows first.
  const corner = (header.cells[nameColumn] ?? '').split('\\', 1);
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
  const isFact = (name: string): boolean => factOf(name) !== undefined && !isOriginal(name);
  const byFacts = Number(heads.some(isFact)) - Number(names.some(isFact));
  const chosen = (all: string[]): number => Number(columns.length > 0 && columns.every((name) => all.includes(name)));
  const byChoice = chosen([...heads, ...header.groups]) - chosen(names);
  const isContested = said * looks === -1 || (said > 0 && looks === 0 && byNumbers < 0);
  const votes = isContested ? [byChoice] : [looks, said, byChoice, byNumbers, byFacts, idColumns(corner).length];
  const vote = votes.find(Boolean);
  return vote === undefined ? undefined : vote > 0 ? 'mutants' : 'relations';
}
