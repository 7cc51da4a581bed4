import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../src/suite/random.js';

const draw = (count, one) => Array.from({ length: count }, one);
const stream = (...parts) => {
  const random = createRandom(...parts);
  return draw(4, () => random.int(0, 999_999));
};
const check = (property) => fc.assert(property, { seed: 1 });

// Stored campaigns rest on these values: a library that changed them would change every generated input.
test('a seed gives the same values in every release', () => {
  expect(stream(0, 'sources', 'test1')).toMatchInlineSnapshot(`
    [
      9617,
      358724,
      434116,
      2499,
    ]
  `);
});

test('each list of parts names its own stream', () => {
  const lists = [[0], [1], ['1'], ['a', 'b'], ['ab'], ['a,b'], ['b', 'a'], ['a', 1, 1], ['a', 11]];
  expect(new Set(lists.map((parts) => String(stream(...parts)))).size).toBe(lists.length);
});

test('int and float stay within their bounds', () => {
  check(
    fc.property(fc.nat(), fc.integer(), fc.nat(), (seed, min, span) => {
      const random = createRandom(seed);
      const whole = random.int(min, min + span);
      const real = random.float(min, min + span + 1);
      return Number.isInteger(whole) && whole >= min && whole <= min + span && real >= min && real < min + span + 1;
    }),
  );
});

test('shuffle and sample draw each item at most once, and leave their argument alone', () => {
  check(
    fc.property(fc.nat(), fc.uniqueArray(fc.integer()), (seed, items) => {
      const random = createRandom(seed);
      Object.freeze(items);
      expect(random.shuffle(items).sort()).toEqual(items.toSorted());
      const count = random.int(0, items.length);
      const sample = random.sample(new Set(items), count);
      expect(sample).toHaveLength(count);
      expect(items.filter((item) => sample.includes(item))).toHaveLength(count);
    }),
  );
});

test.each([
  ['int', 6, (random) => random.int(-2, 3)],
  ['float', 5, (random) => Math.floor(random.float() * 5)],
  ['pick', 4, (random) => random.pick('ACGT')],
  ['shuffle', 6, (random) => random.shuffle('abc').join('')],
  ['sample', 6, (random) => random.sample('abc', 2).join('')],
])('the first %s of neighbouring streams is evenly spread', (_, outcomes, one) => {
  const counts = new Map();
  for (let position = 0; position < outcomes * 1000; position++) {
    const outcome = one(createRandom(0, 'relation', position));
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  }
  expect(counts.size).toBe(outcomes);
  // About three standard deviations.
  for (const count of counts.values()) expect(Math.abs(count - 1000)).toBeLessThan(100);
});

test.each([0, 0.2, undefined, 1])('bool is true as often as its probability, %s', (probability) => {
  const random = createRandom(0);
  expect(draw(50_000, () => random.bool(probability)).filter(Boolean).length / 50_000).toBeCloseTo(probability ?? 0.5);
});

test.each([
  ['min <= max, not 2 and 1', (random) => random.int(2, 1)],
  ['whole numbers', (random) => random.int(0, 1.5)],
  ['at least one item', (random) => random.pick([])],
  ['cannot draw 3 of 2', (random) => random.sample('ab', 3)],
  ['cannot draw -1 of 2', (random) => random.sample('ab', -1)],
])('a wrong argument is refused: %s', (message, use) => {
  expect(() => use(createRandom(0))).toThrow(message);
});
