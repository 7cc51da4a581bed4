// Lays out a borderless table, within the width of the terminal.
import widthOf from 'string-width';
import { printable } from './printable.js';

export type Cell = string | number | boolean | null | undefined;

interface Column {
  head: string;
  cells: string[];
  isNumeric: boolean;
  /** Of the longest cell, and with the head. */
  cellWidth: number;
  width: number;
}

const NUMERIC = /^([-+−]?[\d.,]+ ?(%|ms|s|min)?|-|)$/;
const GAP = '  ';
const INDENT = '    ';
/** Text that is wrapped narrower than this is harder to read than on a line of its own. */
const NARROWEST_TEXT = 24;

/** Most text is ASCII, and a table may have a million rows. */
const measure = (text: string): number => (/^[ -~]*$/.test(text) ? text.length : widthOf(text));
const widest = (texts: string[]): number => texts.reduce((most, text) => Math.max(most, measure(text)), 0);
const sum = (widths: number[]): number => widths.reduce((all, width) => all + width + GAP.length, -GAP.length);

/** `COLUMNS` if it is set, or else the terminal's. A file or a pipe gets a line a row, however long. */
export function terminalWidth(): number {
  const asked = Number(process.env.COLUMNS);
  return asked > 0 ? Math.max(20, asked) : (process.stdout.isTTY && process.stdout.columns) || Infinity;
}

/** Cuts a word that no line can hold. */
function cut(word: string, width: number): string[] {
  if (measure(word) <= width) return [word];
  const pieces = [''];
  for (const { segment } of new Intl.Segmenter().segment(word)) {
    if (measure(pieces.at(-1) + segment) > width) pieces.push(segment);
    else pieces[pieces.length - 1] += segment;
  }
  return pieces;
}

/** Fills lines with parts, and splits only a part that is longer than a line. */
function fill(parts: string[], separator: string, width: number): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const joined = `${lines.at(-1)}${separator}${part}`;
    if (lines.length > 0 && measure(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(...(separator === ' ' ? cut(part, width) : wrap(part, width)));
  }
  return lines;
}

function wrap(text: string, width: number): string[] {
  return measure(text) <= width ? [text] : fill(text.split(' '), ' ', width);
}

/** Wraps heads, and then the longest texts, until the columns fit. Gives nothing if they cannot. */
function fit(columns: Column[], room: number): number[] | undefined {
  const widths = columns.map(({ width }) => width);
  if (sum(widths) <= room) return widths;
  if (columns.length === 1) return [room];
  const least = columns.map(({ head, cells, cellWidth }) => {
    const word = cells.reduce((most, cell) => Math.max(most, widest(cell.split(' '))), NARROWEST_TEXT);
    return Math.max(widest(head.split(' ')), Math.min(cellWidth, word));
  });
  if (sum(least) > room) return undefined;
  for (const floor of [columns.map(({ cellWidth }, i) => Math.max(cellWidth, least[i])), least]) {
    for (;;) {
      const spare = widths.map((width, i) => width - floor[i]);
      const loosest = spare.indexOf(Math.max(...spare));
      if (sum(widths) <= room || spare[loosest] <= 0) break;
      widths[loosest]--;
    }
  }
  return widths;
}

function drawRow(texts: string[], columns: Column[], widths: number[]): string[] {
  const wrapped = texts.map((text, i) => wrap(text, widths[i]));
  return Array.from({ length: Math.max(...wrapped.map(({ length }) => length)) }, (_, line) =>
    wrapped
      .map((lines, i) => {
        const text = lines[line] ?? '';
        const padding = ' '.repeat(Math.max(0, widths[i] - measure(text)));
        return columns[i].isNumeric ? padding + text : text + padding;
      })
      .join(GAP)
      .trimEnd(),
  );
}

const labelled = (columns: Column[], row: number): string[] =>
  columns.flatMap(({ head, cells }) => (cells[row] === '' ? [] : head ? `${head}: ${cells[row]}` : cells[row]));

/**
 * Columns of numbers are aligned right, and a missing value is a dash. A table that is too wide loses nothing: text that
 * all rows share is said once above it, long text is wrapped, and the columns that still do not fit go below their row.
 */
export function formatTable(head: string[], rows: Cell[][], room = terminalWidth()): string {
  const plain = (cell: Cell): string => printable(String(cell ?? '-')).replace(/\s*[\n\t]\s*/g, ' ');
  const all = head.map(plain).map((name, i): Column => {
    const cells = rows.map((row) => (i < row.length ? plain(row[i]) : ''));
    const cellWidth = widest(cells);
    const isNumeric = cells.every((cell) => NUMERIC.test(cell));
    return { head: name, cells, isNumeric, cellWidth, width: Math.max(cellWidth, measure(name)) };
  });
  const shared: Column[] = [];
  const rest = (): Column[] => all.filter((column) => !shared.includes(column));
  for (const column of all.slice(1).sort((a, b) => b.width - a.width)) {
    if (rows.length === 0 || sum(rest().map(({ width }) => width)) <= room) break;
    if (!column.isNumeric && column.cells.every((cell) => cell === column.cells[0])) shared.push(column);
  }
  const columns = rest();
  const below: Column[] = [];
  let widths: number[] | undefined;
  while (!(widths = fit(columns, room))) below.unshift(columns.pop()!);

  const draw = (text: (column: Column) => string): string[] => drawRow(columns.map(text), columns, widths);
  const above = all.filter((column) => shared.includes(column));
  return [
    ...fill(labelled(above, 0), GAP, room),
    ...draw((column) => column.head),
    ...rows.flatMap((_, row) => [
      ...draw(({ cells }) => cells[row]),
      ...fill(labelled(below, row), GAP, room - INDENT.length).map((line) => INDENT + line),
    ]),
  ].join('\n');
}
