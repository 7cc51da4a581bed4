// Text for terminals and spreadsheets.
import { stringify } from 'csv-stringify/sync';
import { guardCell } from '../model/csv-text.js';
import type { Cell } from './table.js';

export { formatDuration } from './duration.js';
export { printable } from './printable.js';
export { formatTable, type Cell } from './table.js';

/** CSV in which no text is a formula. Ends with a line end. */
export function formatCsv(rows: Cell[][]): string {
  return stringify(rows, { cast: { string: guardCell, boolean: String } });
}
