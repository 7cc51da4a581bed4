// Tells the named rows of a wide table from the totals and notes that people put among them.
import { isKill } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import { isTotal, type Row } from '../../input/csv.js';
import { LIMITS, pastLimit } from '../../input/limits.js';
import type { Reading } from '../../input/text.js';
import { listed, quoted } from '../../wording.js';
import type { Header } from './header.js';
import { markOf, usualOutcome } from './marks.js';
import { isSummaryName, shapeOf, summarySign } from './names.js';
import type { RowKind } from './options.js';

/** A wide table. Once it is turned, its rows were columns in the file, and `lines` has the line of each column. */
export interface Grid {
  file: string;
  header: Header;
  rows: Row[];
  nameColumn: number;
  lines?: number[];
}

/** Also the rule below the header of a Markdown table. */
export function isBlank({ cells }: Row): boolean {
  return cells.every((cell) => /^\s*(:?-{3,}:?)?$/.test(cell));
}

/** A row under any name that holds numbers, and in some column how many kills stand above it. */
function addsUp({ cells }: Row, above: Row[], { header, nameColumn }: Grid): boolean {
  const columns = cells.flatMap((cell, column) =>
    column > nameColumn && cell && !summarySign(header.cells[column] ?? '') ? column : [],
  );
  const isSum = (column: number): boolean => {
    const outcomes = above.map((row) => (row.cells[column] ? usualOutcome(row.cells[column]) : 'held'));
    const kills = outcomes.filter((outcome) => outcome && isKill(outcome)).length;
    return kills > 1 && !outcomes.includes(undefined) && markOf(cells[column]) === String(kills);
  };
  return columns.every((column) => /^\d/.test(cells[column])) && columns.some(isSum);
}

/** The rows that are mutants, or relations. A relation may be named "sum", so its name alone makes no row a total. */
export function namedRows(grid: Grid, kind: RowKind, { inform }: Reading): Row[] {
  const { file, header, rows: body, nameColumn } = grid;
  const width = header.cells.findLastIndex(Boolean) + 1;
  const rows: Row[] = [];
  const shapes = new Set<string>();
  const skipped: Row[] = [];
  let above: 'named' | 'blank' | 'total' = 'named';
  let nameless: Row | undefined;
  for (const [position, row] of body.entries()) {
    const { cells, line } = row;
    const name = cells[nameColumn]?.normalize() ?? '';
    if (isBlank(row)) {
      if (above === 'named' && rows.length > 0) above = 'blank';
      continue;
    }
    if (cells.every((cell, column) => cell === (header.cells[column] ?? ''))) continue;
    const marked = cells.some((cell, column) => column !== nameColumn && usualOutcome(cell) !== undefined);
    const strange = !shapes.has(shapeOf(name));
    const isLast = body.length - position <= 3;
    const total =
      name === '*' ||
      (nameColumn > 0 && isTotal(cells[0]) && (kind === 'mutants' || name === '')) ||
      (kind === 'mutants' &&
        (isTotal(name) || (strange && rows.length > 0 && /\p{L}{3}|Σ/u.test(name) && isSummaryName(name)))) ||
      (strange && isLast && addsUp(row, rows, grid));
    const note = strange && !marked && (above === 'blank' || (cells.length === 1 && /[ #]/.test(name)));
    if (total || note || name === '' || (strange && above === 'total' && (kind === 'mutants' || !marked))) {
      if (name === '' && marked && !total && above !== 'total') nameless ??= row;
      if (total) above = 'total';
      skipped.push(row);
      continue;
    }
    if (nameless) {
      throw new UserError(`this row names no ${kind.slice(0, -1)}`, {
        file,
        line: nameless.line,
        cure: 'Name it or remove it.',
      });
    }
    if (cells.length < width || cells.slice(header.cells.length).some((cell) => usualOutcome(cell) !== undefined)) {
      const cause = `this row has ${cells.length} cells and the header ${width}: the table is truncated or damaged`;
      throw new UserError(cause, { file, line, cure: 'Give every row a cell for each column.' });
    }
    if (name.length > LIMITS.name) throw pastLimit('name', file, line);
    rows.push(row);
    shapes.add(shapeOf(name));
    above = 'named';
  }
  if (skipped.length > 0) {
    const places = skipped.map(({ cells, line }) =>
      cells[nameColumn] ? `${line} (${quoted(cells[nameColumn])})` : String(line),
    );
    inform(`${file}: passed over totals or notes in line ${listed(places)}.`);
  }
  return rows;
}

/** Refuses a mutant with two rows, and a row with two mutants, as where tables stand side by side. */
export function demandRowAMutant({ file, header, rows, nameColumn, lines }: Grid): void {
  const seen = new Map<string, number>();
  for (const { cells, line } of rows) {
    const name = cells[nameColumn].normalize();
    if (seen.has(name)) {
      const cause = lines
        ? `two columns are named ${quoted(name)}`
        : `mutant ${quoted(name)} already stands in line ${seen.get(name)}`;
      throw new UserError(cause, {
        file,
        line,
        cure: `Give each mutant one ${lines ? 'column' : 'row'} and a name of its own.`,
      });
    }
    seen.set(name, line);
  }
  header.cells.forEach((head, column) => {
    if (head !== header.cells[nameColumn]) return;
    const other = rows.find(
      ({ cells }) => cells[column] !== cells[nameColumn] && cells[column] && !usualOutcome(cells[column]),
    );
    if (!other || !rows.every(({ cells }) => !cells[column] || seen.has(cells[column]) || head !== '')) return;
    throw new UserError(
      `this row names two mutants, ${quoted(other.cells[nameColumn])} and ${quoted(other.cells[column])}`,
      {
        file,
        line: other.line,
        cure: 'Give each table a file or a sheet of its own.',
      },
    );
  });
}
