// Generated data sets for the classifier.
import type { Random } from 'morphrank';
import type { Problem } from './src/knn.js';

export const LABELS = [0, 1, 2, 3, 4, 5];
export const COLUMNS = [0, 1, 2, 3];

/**
 * Five data sets of 50 to 200 rows, and a test case for every four rows. Attributes are real numbers: whole ones would
 * tie in distance, and ties break several relations even on a correct classifier.
 */
export function randomDataSets(random: Random): Problem[] {
  const attributes = () => COLUMNS.map(() => random.float(0, 100));
  return Array.from({ length: 5 }, () => {
    const rows = random.int(50, 200);
    return {
      training: Array.from({ length: rows }, () => ({ attributes: attributes(), label: random.pick(LABELS) })),
      tests: Array.from({ length: Math.round(rows / 4) }, attributes),
      k: 3,
    };
  });
}
