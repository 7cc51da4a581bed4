import { expect, test } from 'vitest';
import { firstDifference, outputDiff } from '../../src/report/output-diff.js';

const numbers = (count, change = (i) => i) => Array.from({ length: count }, (_, i) => change(i)).join('\n');

test('shows the lines that differ, with two around them', () => {
  const diff = outputDiff(
    numbers(100),
    numbers(100, (i) => (i === 50 ? 'x' : i)),
    30,
  );
  expect(diff).toEqual(['@ line 49', '  48', '  49', '- 50', '+ x', '  51', '  52']);
});

test.each([
  [{ n: 1, rows: [[1], [2, 3]] }, { n: 1, rows: [[1], [2]] }, '.rows[1][1]'],
  [[null, {}], [null, { 'a b': null }], '[1]["a b"]'],
  [{ rows: [] }, { rows: {} }, '.rows'],
  [[1], 'no output: it threw', ''],
  [{ n: [1] }, { n: [1] }, ''],
])('names where %j and %j first differ', (original, mutated, path) => {
  expect(firstDifference(original, mutated)).toBe(path);
});

test('keeps in view a difference far along a line', () => {
  const [removed, added] = outputDiff(`${'a'.repeat(5000)}B`, `${'a'.repeat(5000)}C`, 30);
  expect([removed, added]).toEqual([`- …${'a'.repeat(40)}B`, `+ …${'a'.repeat(40)}C`]);
});

test.each([100, 50_000])('shows both sides of outputs that differ in nearly all of %i lines', (count) => {
  const diff = outputDiff(
    numbers(count),
    numbers(count, (i) => (i < 5 ? i : -i)),
    30,
  );
  expect(diff).toEqual(expect.arrayContaining(['- 5', '+ -5', `+ … ${count - 15} more lines`]));
  expect(diff.length).toBeLessThanOrEqual(31);
});
