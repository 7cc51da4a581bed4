// The words with which tables mark a cell, and the header that names their columns.
import { OUTCOMES, type Outcome } from '../../model/outcome.js';
import { UserError } from '../../model/user-error.js';
import { plainName, TOP_ROWS, type Row } from '../input/csv.js';

const SYNONYMS: Partial<Record<Outcome, string>> = {
  failed: '1 true wahr vrai verdadero yes y x ✓ ✔ k kill killed dead fail detected',
  held: '0 false falsch faux falso no n pass passed ok live alive survived',
  crashed: 'exc exception error crash',
  timeout: 'time timed_out',
  unreached: 'uncov uncovered no_coverage nocoverage',
  unknown: '? na n/a #n/a nan null none - – —',
};
const WORDS = new Map(
  OUTCOMES.flatMap((outcome) => [outcome, ...(SYNONYMS[outcome]?.split(' ') ?? [])].map((word) => [word, outcome])),
) as Map<string, Outcome>;

export const CELL_WORDS = `Use 1 or 0, or one of ${OUTCOMES.join(', ')}.`;

export function outcomeOf(cell: string): Outcome | undefined {
  return (
    WORDS.get(cell) ??
    WORDS.get(
      cell
        .trim()
        .toLowerCase()
        .replace(/^([01])([.,]0+)?(e[-+]?0+)?$/, '$1'),
    )
  );
}

export const MUTANT_COLUMN = /^((mutants?|mutation|fault)(id|no|name|number|key)?|id)$/;

export function isBlank({ cells }: Row): boolean {
  return cells.every((cell) => cell.trim() === '');
}

/** The position of the header among a table's first rows. Titles and notes may stand above it. */
export function findHeader(rows: Row[], file: string): number {
  const top = rows.slice(0, TOP_ROWS);
  // A header's first cell may be blank, as pandas and R leave it.
  const widths = top.map(({ cells }) => cells.filter((cell, column) => column === 0 || cell !== '').length);
  const widest = Math.max(0, ...widths);
  const named = top.findIndex(
    ({ cells }, row) =>
      widths[row] > widest / 2 && widths[row] > 1 && cells.some((cell) => MUTANT_COLUMN.test(plainName(cell))),
  );
  if (named >= 0) return named;
  const header = widths.indexOf(widest);
  if (
    widest > 1 &&
    !top[header].cells.slice(1).some((cell) => /^([01]|true|false|held|failed|violated)$/i.test(cell))
  ) {
    return header;
  }
  throw new UserError('the table has no header row', {
    file,
    line: top[header]?.line,
    cure: 'Begin it with mutant,relation,outcome, or with "mutant" and the names of the relations.',
  });
}
