// What a user can say about a table, where it does not say so itself.
import type { ReportedTest } from '../../test-name.js';

export const ROW_KINDS = ['mutants', 'relations'] as const;
export type RowKind = (typeof ROW_KINDS)[number];

export interface TableChoices {
  /** The relations of a table, by name, or the heading above a group of them. Default: found from names and cells. */
  columns?: string[];
  /** What the rows of a wide table are. Default: found from its names. */
  rows?: RowKind;
  /** All the marks that stand for a kill. Default: the usual ones, such as `1`, `x` and `killed`. */
  killMarks?: string[];
}

export interface TableOptions extends TableChoices {
  /** Set for a tool's own table: a row is a mutant, every column but the totals is a test, and a blank is no kill. */
  parseTest?: (name: string) => ReportedTest;
}
