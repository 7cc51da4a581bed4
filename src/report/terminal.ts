// Text for terminals and spreadsheets.
import Table from 'cli-table3';
import { stringify } from 'csv-stringify/sync';
import { guardCell } from '../model/csv-text.js';

export { formatDuration } from './duration.js';

export type Cell = string | number | boolean | null | undefined;

/** Spells out control and direction characters, so that a name from a report cannot steer the terminal. Keeps line ends. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

const NUMERIC = /^([-+−]?[\d.,]+ ?(%|ms|s|min)?|-|)$/;
const BORDERS =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
/** The table library lays out in quadratic time, so a long table is drawn in slices of equal column widths. */
const ROWS_A_SLICE = 100;

/** A borderless table. Columns of numbers are aligned right, and a missing value is a dash. */
export function formatTable(head: string[], rows: Cell[][]): string {
  const texts = [head, ...rows].map((row) =>
    row.map((cell) => printable(String(cell ?? '-')).replace(/\s*[\n\t]\s*/g, ' ')),
  );
  const colAligns = head.map((_, column) =>
    texts.slice(1).every((row) => NUMERIC.test(row[column])) ? 'right' : 'left',
  );
  const widest = head.map((_, column) =>
    texts.reduce((a, row) => (row[column].length > a.length ? row[column] : a), ''),
  );
  const chars = { ...Object.fromEntries(BORDERS.split(' ').map((name) => [name, ''])), middle: '  ' };
  const lines: string[] = [];
  for (let start = 0; start < texts.length; start += ROWS_A_SLICE) {
    const table = new Table({
      chars,
      colAligns,
      style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
    });
    table.push(widest, ...texts.slice(start, start + ROWS_A_SLICE));
    lines.push(...table.toString().split('\n').slice(1));
  }
  return lines.map((line) => line.trimEnd()).join('\n');
}

/** CSV in which no text is a formula. Ends with a line end. */
export function formatCsv(rows: Cell[][]): string {
  return stringify(rows, { cast: { string: guardCell, boolean: String } });
}
