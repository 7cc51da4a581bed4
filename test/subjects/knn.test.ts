import fc from 'fast-check';
import { expect, test } from 'vitest';
import { classify } from '../../subjects/knn/src/knn.js';

/** The documented behaviour, with neither tree nor heap. */
function bruteForce({ training, tests, k }) {
  const scale = (row) =>
    row.map((x, column) => {
      const values = training.map(({ attributes }) => attributes[column]);
      const spread = Math.max(...values) - Math.min(...values);
      return spread && (x - Math.min(...values)) / spread;
    });
  const rows = training.map(({ attributes }) => scale(attributes));
  return tests.map(scale).map((target) => {
    const all = rows
      .map((row, i) => [row.reduce((sum, x, column) => sum + (x - target[column]) ** 2, 0), training[i].label])
      .sort(([a], [b]) => a - b);
    const [reach] = all[Math.min(k, all.length) - 1];
    const weights = [0, 0, 0, 0];
    for (const [squared, label] of all) if (squared <= reach) weights[label] += 1 / (Math.sqrt(squared) + 0.001);
    return weights.indexOf(Math.max(...weights));
  });
}

test.each([
  ['with many ties', 3],
  ['with few ties', 1000],
])('predictions equal those of brute force, %s', (_, max) => {
  const row = fc.array(fc.noBias(fc.nat(max)), { minLength: 3, maxLength: 3 });
  const problem = fc.record({
    training: fc.array(fc.record({ attributes: row, label: fc.nat(3) }), { minLength: 1, maxLength: 120, size: 'max' }),
    tests: fc.array(row),
    k: fc.integer({ min: 1, max: 9 }),
  });
  const property = fc.property(problem, (input) => void expect(classify(input)).toEqual(bruteForce(input)));
  fc.assert(property, { seed: 1, numRuns: 150 });
});

const samples = (...rows) => rows.map(([label, ...attributes]) => ({ attributes, label }));

test('one near neighbour outweighs two far ones', () => {
  expect(classify({ training: samples([7, 0], [1, 9], [1, 10]), tests: [[1], [5]], k: 3 })).toEqual([7, 1]);
});

test('the lowest label wins a tie, even among more identical samples than a leaf holds', () => {
  const training = samples(...Array.from({ length: 20 }, (_, i) => [20 - i, 5]));
  expect(classify({ training, tests: [[3]], k: 1 })).toEqual([1]);
});

test.each([
  [{ k: 0 }, 'k must be'],
  [{ training: [] }, 'no training data'],
  [{ tests: [[1, 2]] }, 'expected 1 attributes, found 2'],
  [{ tests: [[NaN]] }, 'finite'],
])('refuses %j', (change, message) => {
  expect(() => classify({ training: samples([0, 1]), tests: [], k: 1, ...change })).toThrow(message);
});
