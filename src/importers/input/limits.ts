// How much a report may hold in one place. docs/import.md states these figures.
import { UserError } from '../../model/user-error.js';

export const LIMITS = {
  /** Characters in one XML text or tag, CSV record or line. PIT joins the names of all tests into one text. */
  field: 16_000_000,
  /** Characters in the name of a test, relation or mutant. */
  name: 10_000,
  /** Levels of XML elements or JSON values. */
  depth: 64,
  /** Characters in a JSON file, which is read whole. */
  json: 400_000_000,
  /** Bytes in a workbook once it is unpacked, and cells in a sheet. It is read whole. */
  workbook: 200_000_000,
  sheet: 50_000_000,
  /** Columns in a table. */
  columns: 100_000,
  /** Mutants times relations. */
  cells: 500_000_000,
} as const;

const EXCESS: Record<keyof typeof LIMITS, string> = {
  field: 'a field or line is longer than the limit of # characters',
  name: 'a name is longer than the limit of # characters',
  depth: 'the nesting is deeper than the limit of # levels',
  json: 'the JSON is longer than the limit of # characters',
  workbook: 'the unpacked workbook is larger than the limit of # bytes',
  sheet: 'a sheet spans more than the limit of # cells',
  columns: 'a row is wider than the limit of # columns',
  cells: 'the matrix is larger than the limit of # cells',
};

export function pastLimit(limit: keyof typeof LIMITS, file: string, line?: number): UserError {
  const cause = EXCESS[limit].replace('#', LIMITS[limit].toLocaleString('en'));
  return new UserError(cause, { file, line, cure: 'Check that this is the report, or report on fewer classes.' });
}
