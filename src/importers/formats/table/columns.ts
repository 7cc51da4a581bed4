// Chooses the columns of a wide table that are relations: those that the user names, or else a guess.
import { rejoined } from '../../../model/choose-from.js';
import { UserError } from '../../../model/user-error.js';
import { plainName } from '../../input/csv.js';
import type { Reading } from '../../input/text.js';
import { listed, quoted } from '../../wording.js';
import { factOf } from './facts.js';
import { marksOf, namesOf, nounOf, refusal, type Column, type Grid } from './grid.js';
import { guessColumns } from './guess-columns.js';
import { CELL_WORDS, isUsualKill, markTest, tallyOf, usualOutcome } from './marks.js';
import type { TableOptions } from './options.js';
import { summaryTest } from './summaries.js';
import { summarySign } from './summary-names.js';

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
  const chosen = names.flatMap((name) => {
    const column = all.find((one) => one.name === name) ?? all.find((one) => plainName(one.name) === plainName(name));
    if (column && name !== '' && column.name !== '') return all.filter((one) => one.name === column.name);
    throw new UserError(`the table has no ${nounOf(grid)} ${quoted(name)}`, {
      file: grid.file,
      line: grid.header.line,
      cure: `Choose --columns from: ${namesOf(all)}.`,
    });
  });
  return [...new Set(chosen)];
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
  const given = names
    ? namedColumns(grid, all, rejoined(names, header.cells))
    : options.parseTest && toolColumns(grid, all, options);
  const columns = given ?? guessColumns(grid, all, options, reading);
  if (!grid.lines || grid.runs === undefined) refuseNamesakes(grid, columns, names ? all : columns);
  const taken = new Set(columns);
  const left = all.filter((column) => (column.name !== '' || marksOf(column).length > 0) && !taken.has(column));
  // Columns in which nothing is killed are blank or plain, even where the mark of a kill is unknown.
  const mayHideKills = (column: Column): boolean =>
    !factOf(column.name) && !summarySign(column.name) && marksOf(column).length <= 2;
  const isEmpty = (column: Column): boolean =>
    marksOf(column).every((mark) => usualOutcome(mark) && !isUsualKill(mark));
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
