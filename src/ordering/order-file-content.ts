// What of an order goes into the file that `check` and the test framework plugins follow.
import type { Prioritization } from '../analysis/results.js';
import type { OrderFile } from '../model/order-file.js';
import { testSelector } from '../model/test-selector.js';

/** Three digits, so that a file under version control does not fill with noise. */
const rounded = (timeMs: number | null): number | null => (timeMs === null ? null : Number(timeMs.toPrecision(3)));

/** The fields of the first release come first: the JUnit plugin takes the first mention of a test for its rank. */
export function toOrderFile(
  { subject, strategy, total, order, leftOut }: Prioritization,
  signatures?: ReadonlyMap<string, string>,
): OrderFile {
  const hasHistory = [...order, ...leftOut].some(({ noHistory }) => !noHistory);
  return {
    version: 1,
    subject,
    strategy,
    faults: total.faults,
    order: order.map(({ relation, faults, timeMs, tests, noHistory }) => ({
      relation,
      faults,
      timeMs: rounded(timeMs),
      ...(tests.length > 0 && { tests: [...new Set(tests.map(testSelector))] }),
      ...(noHistory && hasHistory && { noHistory }),
    })),
    ...(leftOut.length > 0 && { leftOut: leftOut.map(({ relation }) => relation) }),
    ...(signatures?.size && { signatures: [...signatures].map(([relation, signature]) => ({ relation, signature })) }),
  };
}
