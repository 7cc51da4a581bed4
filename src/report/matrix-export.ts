// A kill matrix as CSV or JSON, piece by piece: it can have millions of cells.
import { stringify } from 'csv-stringify/sync';
import type { Matrix } from '../model/campaign.js';
import { guardCell } from '../model/csv-text.js';
import { outcomeAt } from '../model/outcome.js';

/** Quotes also keep outer blanks, and the separators that a reader might otherwise take for the table's own. */
function field(text: string): string {
  return stringify([[guardCell(text)]], { eof: false, quoted_match: /^\s|\s$|[;|\t\r]/ });
}

export function* matrixCsv({ relations, mutants }: Matrix): Generator<string> {
  yield 'mutant,relation,outcome\n';
  const names = relations.map(({ name }) => field(name));
  for (const { key, outcomes } of mutants) {
    const mutant = field(key);
    yield names.map((name, position) => `${mutant},${name},${outcomeAt(outcomes, position)}\n`).join('');
  }
}

/** One mutant a line. Its `outcomes` follow the order of `relations`. */
export function* matrixJson({ campaign, relations, mutants }: Matrix): Generator<string> {
  yield `{"morphrankExport":1,\n"campaign":${JSON.stringify(campaign)},\n"relations":${JSON.stringify(relations)},\n"mutants":[`;
  for (const [position, mutant] of mutants.entries()) {
    const outcomes = relations.map((_, relation) => outcomeAt(mutant.outcomes, relation));
    yield `${position === 0 ? '' : ','}\n${JSON.stringify({ ...mutant, outcomes })}`;
  }
  yield '\n]}\n';
}
