// Tells the relations of a wide table from the columns that number, describe or sum up its mutants.
import { isKill } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import { plainName } from '../../input/csv.js';
import type { Reading } from '../../input/text.js';
import { listed, quoted } from '../../wording.js';
import { countsUp } from './header.js';
import {
  CELL_WORDS,
  isCount,
  isYesOrNo,
  legendOf,
  markOf,
  markTest,
  tallyOf,
  usualOutcome,
  type Tally,
} from './marks.js';
import {
  factOf,
  hasKillAffix,
  isIndexHead,
  isMeasure,
  isSummaryName,
  looksLikeRelation,
  shapeOf,
  summarySign,
} from './names.js';
import type { TableOptions } from './options.js';
import type { Grid } from './rows.js';

export interface Column {
  index: number;
  name: string;
  tally: Tally;
}

/** With fewer killed mutants, one relation kills them all by chance too often to doubt it. */
const KILLS_TO_DOUBT = 8;

const nounOf = ({ lines }: Grid): string => (lines ? 'row' : 'column');
const marksOf = ({ tally }: Column): string[] => [...tally.keys()].filter(Boolean);
const namesOf = (columns: Column[]): string =>
  listed(
    columns.flatMap((column) => column.name || (marksOf(column).length > 0 ? `column ${column.index + 1}` : [])),
    50,
  );

function refusal(grid: Grid, { index }: Column, cause: string, cure: string): UserError {
  return new UserError(cause, { file: grid.file, line: grid.lines?.[index] ?? grid.header.line, cure });
}

function refuseNamesakes(grid: Grid, chosen: Column[], among: Column[]): void {
  const byName = new Map<string, Column[]>();
  for (const column of among) {
    const name = column.name.normalize();
    if (!byName.get(name)?.push(column)) byName.set(name, [column]);
  }
  const namesakes = chosen.map(({ name }) => byName.get(name.normalize())!).find(({ length }) => length > 1);
  if (!namesakes) return;
  const groups = new Set(namesakes.map(({ index }) => grid.header.groups[index]));
  const cure =
    groups.size === namesakes.length && [...groups].every(Boolean)
      ? `Import one group at a time, each with its own --sources: give --columns one of ${listed(groups)}.`
      : 'Rename one.';
  throw refusal(grid, namesakes[1], `two ${nounOf(grid)}s are named ${quoted(namesakes[0].name)}`, cure);
}

function namedColumns(grid: Grid, all: Column[], names: string[]): Column[] {
  const chosen = names.map((name) => {
    const column = all.find((one) => one.name === name) ?? all.find((one) => plainName(one.name) === plainName(name));
    if (column && name !== '' && column.name !== '') return column;
    throw new UserError(`the table has no ${nounOf(grid)} ${quoted(name)}`, {
      file: grid.file,
      line: grid.header.line,
      cure: `Choose --columns from: ${namesOf(all)}.`,
    });
  });
  return [...new Set(chosen)];
}

/** By row, how many of these columns kill, when their marks are read as those of `model`. */
function killersAmong({ file, rows }: Grid, columns: Column[], model: Column[], { killMarks }: TableOptions): number[] {
  const legend = legendOf(
    model.map(({ tally }) => tally),
    { file, killMarks },
  );
  const known = new Map<string, boolean>();
  const kills = (cell = ''): boolean => {
    if (!known.has(cell))
      known.set(cell, isKill(legend.get(markOf(cell)) ?? usualOutcome(cell) ?? 'held') || isCount(markOf(cell)));
    return known.get(cell)!;
  };
  return rows.map(({ cells }) => columns.reduce((sum, { index }) => sum + Number(kills(cells[index])), 0));
}

/** Returns a function that tells whether a column merely restates the kills of some others, and how. */
function summaryTest(
  grid: Grid,
  others: Column[],
  options: TableOptions,
): (column: Column) => 'count' | 'any' | 'other' | undefined {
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
    const isWider =
      /^(any|overall|union|combined)/i.test(column.name) && counts.every((count, row) => count === 0 || own[row] > 0);
    return isWider || follows((count) => count === 0) || follows((count) => count === others.length)
      ? 'other'
      : undefined;
  };
}

/** A column of marks with a slip in it counts as marks, so that the slip is reported and the column not lost. */
function contentOf(
  column: Column,
  isMark: (mark: string) => boolean,
  killMarks: string[] = [],
): 'marks' | 'numbers' | 'text' {
  const marks = marksOf(column);
  const cells = (test: (mark: string) => boolean): number =>
    marks.filter(test).reduce((sum, mark) => sum + column.tally.get(mark)!, 0);
  if (marks.every(isMark)) return 'marks';
  if (marks.every((mark) => isMark(mark) || /^-?[\d.,]+ ?%?$/.test(mark))) return 'numbers';
  const isOfChosen = marks.length <= 2 && killMarks.some((mark) => column.tally.has(markOf(mark)));
  const hasOneSlip = marks.filter((mark) => !isMark(mark)).length === 1 && marks.some(isYesOrNo);
  return isOfChosen || hasOneSlip || 2 * cells(isMark) >= cells(() => true) || looksLikeRelation(column.name)
    ? 'marks'
    : 'text';
}

/** The columns whose cells are verdicts or counts, whatever their names. */
function candidatesOf(grid: Grid, all: Column[], { killMarks }: TableOptions): { marked: Column[]; counted: Column[] } {
  const isRowNumbers = ({ name, index }: Column): boolean =>
    isIndexHead(name) &&
    (index < grid.nameColumn || grid.rows.length > 2) &&
    countsUp(grid.rows.map(({ cells }) => cells[index] ?? ''));
  const open = all.filter(
    (column) => !factOf(column.name) && !isRowNumbers(column) && (column.name !== '' || marksOf(column).length > 0),
  );
  const usual = markTest(killMarks);
  // The user's own word for a survival stands beside their word for a kill, and may fill a column by itself.
  const partners = new Set(
    open
      .filter((column) => killMarks && contentOf(column, usual, killMarks) === 'marks' && marksOf(column).length === 2)
      .flatMap(marksOf),
  );
  const isMark = (mark: string): boolean => usual(mark) || partners.has(mark);
  const holding = (content: string): Column[] =>
    open.filter((column) => contentOf(column, isMark, killMarks) === content);
  return {
    marked: holding('marks'),
    counted: holding('numbers').filter(({ name }) => name !== '' && !isMeasure(name)),
  };
}

function guessColumns(grid: Grid, all: Column[], options: TableOptions, { warn }: Reading): Column[] {
  const { marked, counted } = candidatesOf(grid, all, options);
  const signs = new Map([...marked, ...counted].map((column) => [column, summarySign(column.name)]));
  const unsuspected = marked.filter((column) => !signs.get(column) && column.name !== '');
  const affixed = marked.filter(
    (column) =>
      signs.get(column) !== 'surely' &&
      hasKillAffix(column.name) &&
      (signs.get(column) === 'partly' || !signs.get(column)),
  );
  const plain = [...new Set([...unsuspected, ...(affixed.length > 1 || unsuspected.length === 0 ? affixed : [])])];
  const sumsUp = summaryTest(grid, plain, options);
  const ask = (column: Column, doubt: string): UserError =>
    refusal(
      grid,
      column,
      `${nounOf(grid)} ${quoted(column.name)} ${doubt}`,
      `Name the relations with --columns, from: ${namesOf([...marked, ...counted].sort((a, b) => a.index - b.index))}.`,
    );

  for (const column of counted) {
    const marks = marksOf(column);
    const mayCount =
      marks.every((mark) => /^\d+$/.test(mark) || markTest()(mark)) &&
      (column.tally.has('0') || column.tally.has('') || plain.length === 0);
    if (!looksLikeRelation(column.name) && (!mayCount || isSummaryName(column.name) || sumsUp(column) === 'count'))
      continue;
    throw ask(column, 'holds numbers above 1, which may be counts of violations or something else');
  }
  const isPlain = new Set(plain);
  const relations = marked.filter((column) => {
    if (isPlain.has(column)) return true;
    if (signs.get(column) === 'surely' || (column.name === '' ? sumsUp(column) === 'any' : sumsUp(column)))
      return false;
    if (column.name === '')
      throw refusal(
        grid,
        column,
        `${nounOf(grid)} ${column.index + 1} holds verdicts and has no name`,
        'Name it, or pick the others with --columns.',
      );
    if (signs.get(column) === 'partly') throw ask(column, 'may be a relation, or a remark on the mutants');
    return true;
  });

  // A summary under a name of the user's own stands at an edge. A relation that is as good as all others may too.
  const hasSummary = marked.some((column) => signs.get(column) && !isPlain.has(column) && sumsUp(column) === 'any');
  for (const edge of relations.length > 2 ? [relations.at(-1)!, relations[0]] : []) {
    const others = relations.filter((column) => column !== edge);
    if (looksLikeRelation(edge.name) || summaryTest(grid, others, options)(edge) !== 'any') continue;
    const shapes = new Set(others.map(({ name }) => shapeOf(name)));
    if (shapes.size === 1 && /0/.test([...shapes][0])) {
      if (!/\d/.test(edge.name)) return others;
      continue;
    }
    const kills = (column: Column): number => killersAmong(grid, [column], relations, options).filter(Boolean).length;
    const own = kills(edge);
    if (hasSummary || own === 0 || others.some((column) => kills(column) === own)) continue;
    const doubt = 'kills exactly what the others kill together, so it may only sum them up';
    if (own >= KILLS_TO_DOUBT) throw ask(edge, doubt);
    warn(`${grid.file}: ${quoted(edge.name)} ${doubt}. If it does, leave it out with --columns.`);
  }
  return relations;
}

/** In a tool's own table, all that stands before the total, unless a user has added a summary or a description. */
function toolColumns(grid: Grid, all: Column[], options: TableOptions): Column[] | undefined {
  const total = all.findLastIndex(({ name }) => plainName(name) === 'total');
  if (total < 0) return undefined;
  const isDescription = (column: Column): boolean =>
    factOf(column.name) !== undefined && !marksOf(column).every(markTest());
  const tests = all.slice(0, total).filter((column) => column.name !== '' && !isDescription(column));
  const sumsUp = summaryTest(
    grid,
    tests.filter(({ name }) => !summarySign(name)),
    options,
  );
  return tests.filter((column) => !/^(any|killed|overall)$/i.test(column.name) || !sumsUp(column));
}

/** The columns that are relations. Says what it decided, and refuses where the table leaves a doubt. */
export function relationColumnsOf(grid: Grid, options: TableOptions, reading: Reading): Column[] {
  const { file, header, rows, nameColumn } = grid;
  let all = header.cells.flatMap((name, index): Column[] =>
    index === nameColumn ? [] : [{ index, name, tally: tallyOf(rows.map(({ cells }) => cells[index] ?? '')) }],
  );
  let names = options.columns;
  const group = names?.find((name) => name !== '' && header.groups.includes(name) && !header.cells.includes(name));
  if (group !== undefined) {
    all = all.filter(({ index }) => header.groups[index] === group);
    names = names!.length > 1 ? names!.filter((name) => name !== group) : undefined;
  }
  const given = names ? namedColumns(grid, all, names) : options.parseTest && toolColumns(grid, all, options);
  const columns = given ?? guessColumns(grid, all, options, reading);
  refuseNamesakes(grid, columns, names ? all : columns);
  const taken = new Set(columns);
  const left = all.filter((column) => (column.name !== '' || marksOf(column).length > 0) && !taken.has(column));
  // Columns in which nothing is killed are blank or plain, even where the mark of a kill is unknown.
  const mayHideKills = (column: Column): boolean =>
    !factOf(column.name) && !summarySign(column.name) && marksOf(column).length <= 2;
  const isEmpty = (column: Column): boolean =>
    marksOf(column).every((mark) => usualOutcome(mark) && !isKill(usualOutcome(mark)!));
  if (
    columns.length === 0 ||
    (!given &&
      !options.killMarks &&
      columns.every((column) => isEmpty(column) || summarySign(column.name)) &&
      left.some(mayHideKills))
  ) {
    const cure = `Name the relations with --columns. ${CELL_WORDS}`;
    throw new UserError(`no ${nounOf(grid)} of this table holds the kills of a relation`, {
      file,
      line: header.line,
      cure,
    });
  }
  if (given) return columns;
  const leftOut = left.length > 0 ? ` Left out: ${namesOf(left)}.` : '';
  (left.every(({ name }) => factOf(name)) ? reading.inform : reading.warn)(
    `${file}: ${nounOf(grid)}s taken as relations: ${namesOf(columns)}.${leftOut} Choose others with --columns.`,
  );
  return columns;
}
