// Gives each row of a wide table a name of its own, where the table has none or repeats them.
import { UserError } from '../../../model/user-error.js';
import type { Reading } from '../../input/text.js';
import { quoted } from '../../wording.js';
import { factOf, isOwnerHead } from './facts.js';
import { allDiffer, filledDown, withNames, type Grid } from './grid.js';
import { countsUp } from './header.js';
import { usualOutcome } from './marks.js';
import { inputColumns } from './names.js';
import type { RowKind } from './options.js';
import { summarySign } from './summary-names.js';

const namesIn = ({ rows, nameColumn }: Grid): string[] => rows.map(({ cells }) => cells[nameColumn].normalize());

function prefixed({ rows }: Grid, columns: number[], names: string[]): string[] {
  const prefixes = columns.map((column) => filledDown(rows, column));
  return names.map((name, row) => [...prefixes.map((cells) => cells[row]), name].join(' ').trim());
}

/** The head of a column such as `input` or `seed` that tells the rows of one name apart. */
function runsOf(grid: Grid, names: string[], { inform }: Reading): string | undefined {
  const columns = inputColumns(grid.header.cells).filter((column) => column !== grid.nameColumn);
  // Where no value comes twice, the column only numbers the rows.
  if (!columns.some((column) => !allDiffer(filledDown(grid.rows, column)))) return undefined;
  if (!allDiffer(prefixed(grid, columns, names))) return undefined;
  const head = grid.header.cells[columns[0]];
  inform(`${grid.file}: several rows share a name. A relation kills if it does on any ${quoted(head)}.`);
  return head;
}

/** Names the rows by their positions. A blank row might be a survivor, so survivals must be written out. */
export function numberRows(grid: Grid, kind: RowKind, { inform }: Reading): Grid {
  const { file, header, rows } = grid;
  if (kind === 'relations' || !rows.some(({ cells }) => cells.some((cell) => usualOutcome(cell) === 'held'))) {
    const cure = `Add a first column of names, headed "${kind.slice(0, -1)}", or correct --rows.`;
    throw new UserError(`no column names the ${kind}`, { file, line: header.line, cure });
  }
  inform(`${file}: no column names the mutants, so they are numbered from 1.`);
  return withNames(
    grid,
    rows.map((_, row) => String(row + 1)),
  );
}

/** `Area.java:14:AOR`, and `Area.java:14:AOR #2` for the next of that description. */
function namesFromFacts({ header, rows }: Grid): string[] {
  const facts = header.cells.flatMap((head, column) => (factOf(head) ? column : []));
  const seen = new Map<string, number>();
  return rows.map(({ cells }) => {
    const name = facts.flatMap((column) => cells[column] || []).join(':');
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return seen.get(name) === 1 ? name : `${name} #${seen.get(name)}`;
  });
}

/** Mutants may be numbered afresh in each class, have a row for each input, or have a description and no name. */
export function withDistinctMutants(grid: Grid, reading: Reading): Grid {
  const { file, header, nameColumn } = grid;
  const names = namesIn(grid);
  if (allDiffer(names)) return grid;
  const renamed = (longer: string[]): Grid => {
    reading.inform(`${file}: several rows share a name, so mutants are named like ${quoted(longer[0])}.`);
    const cells = header.cells.map((head, column) => (column === nameColumn && !factOf(head) ? 'id' : head));
    return withNames({ ...grid, header: { ...header, cells } }, longer);
  };
  const owners = header.cells.flatMap((head, column) => (column !== nameColumn && isOwnerHead(head) ? column : []));
  const longer = [...owners.map((column) => [column]), owners]
    .map((some) => prefixed(grid, some, names))
    .find(allDiffer);
  const isDescribed = factOf(header.cells[nameColumn]) !== undefined;
  if (longer && !isDescribed) return renamed(longer);
  const runs = runsOf(grid, names, reading);
  if (runs !== undefined) return { ...grid, runs };
  return isDescribed ? renamed(namesFromFacts(grid)) : grid;
}

/** Where several experiments have an MR1, the cells before the name tell them apart. */
export function distinctRelations(grid: Grid, reading: Reading): Pick<Grid, 'runs'> & { names: string[] } {
  const { file, header, rows, nameColumn } = grid;
  const names = namesIn(grid);
  const isDistinct = (all: string[]): boolean => allDiffer(all.filter((_, row) => !summarySign(names[row])));
  if (isDistinct(names)) return { names };
  for (let column = nameColumn - 1; column >= 0; column--) {
    const longer = prefixed(grid, [column], names).map((name, row) => (summarySign(names[row]) ? names[row] : name));
    const isInput = inputColumns([header.cells[column]]).length > 0;
    if (isInput || !isDistinct(longer) || countsUp(rows.map(({ cells }) => cells[column]))) continue;
    reading.inform(`${file}: several rows share a name, so relations are named like ${quoted(longer[0])}.`);
    return { names: longer };
  }
  return { names, runs: runsOf(grid, names, reading) };
}

/** Refuses a mutant with two rows, and a row with two mutants, as where tables stand side by side. */
export function demandRowAMutant({ file, header, rows, nameColumn, lines, runs }: Grid): void {
  const seen = new Map<string, number>();
  for (const { cells, line } of rows) {
    const name = cells[nameColumn].normalize();
    if (seen.has(name) && (lines || runs === undefined)) {
      const cause = lines
        ? `two columns are named ${quoted(name)}`
        : `mutant ${quoted(name)} already stands in line ${seen.get(name)}`;
      const cure = lines
        ? 'Give each mutant one column and a name of its own.'
        : 'Give each mutant one row and a name of its own. If a row is one cell, head the table mutant,relation,outcome.';
      throw new UserError(cause, { file, line, cure });
    }
    seen.set(name, line);
  }
  header.cells.forEach((head, column) => {
    if (head !== header.cells[nameColumn]) return;
    const other = rows.find(
      ({ cells }) => cells[column] !== cells[nameColumn] && cells[column] && !usualOutcome(cells[column]),
    );
    if (!other || !rows.every(({ cells }) => !cells[column] || seen.has(cells[column]) || head !== '')) return;
    const cause = `this row names two mutants, ${quoted(other.cells[nameColumn])} and ${quoted(other.cells[column])}`;
    throw new UserError(cause, { file, line: other.line, cure: 'Give each table a file or a sheet of its own.' });
  });
}
