// People list the unmutated program among its mutants, to show that the relations hold on it.
import type { Reading } from '../../input/text.js';
import { RANK, rankOf, testOf, type Report } from '../../report.js';
import { listed, quoted } from '../../wording.js';
import { ambiguousMarks } from './legend.js';
import { isOriginal } from './names.js';
import type { TableOptions } from './options.js';

/** It is no mutant. If every relation seems to kill it, the marks are the other way round. */
export function removeOriginal(report: Report, { killMarks }: TableOptions, { inform, warn }: Reading): void {
  const { file, mutants, tests } = report;
  const position = mutants.findIndex(({ mutant }) => isOriginal(mutant.key));
  if (position < 0 || mutants.length === 1) return;
  const [{ mutant, verdicts }] = mutants.splice(position, 1);
  const failing = new Set(verdicts.filter((packed) => rankOf(packed) >= RANK.failed).map(testOf));
  if (failing.size > tests.length / 2 && !killMarks) {
    throw ambiguousMarks(`most relations seem to kill ${quoted(mutant.key)}, so that mark may be a pass`, file);
  }
  inform(`${file}: ${quoted(mutant.key)} is no mutant, and is left out.`);
  const names = listed([...failing].map((test) => tests[test].name));
  if (failing.size > 0)
    warn(`${file}: these fail on ${quoted(mutant.key)} too, so their kills prove little: ${names}.`);
}
