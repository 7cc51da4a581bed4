import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meanCurve, sum } from '../../src/analysis/measures.js';
import { holm, SignFlipTest } from '../../src/analysis/permutation.js';
import { evaluate } from '../../src/ordering/evaluate.js';
import { createRandom } from '../../src/suite/random.js';
import { addCampaign, openStore } from '../support/past-campaigns.js';
import { RUNS, seededRows } from './matrices.js';

function pOf(differences) {
  const flips = new SignFlipTest();
  differences.forEach((difference) => flips.add(difference));
  return flips.p();
}

/** Counts every choice of signs, for whole numbers. */
function enumerated(differences) {
  let chances = new Map([[0, 1]]);
  for (const difference of differences) {
    const next = new Map();
    for (const [total, chance] of chances) {
      for (const to of [total + difference, total - difference]) next.set(to, (next.get(to) ?? 0) + chance / 2);
    }
    chances = next;
  }
  return sum([...chances].map(([total, chance]) => (total >= sum(differences) ? chance : 0)));
}

test('the test is exact for up to 24 differences', () => {
  const lists = fc.array(fc.integer({ min: -40, max: 40 }), { maxLength: 24, size: 'max' });
  const property = fc.property(lists, (differences) => {
    expect(pOf(differences.map((value) => value / 7))).toBeCloseTo(enumerated(differences), 9);
  });
  fc.assert(property, RUNS);
});

test.each([
  [60, 40],
  [300, 1],
  [700, 1],
  [700, 4],
])('for %i differences up to %i, it stays close to enumeration', (length, largest) => {
  for (let seed = 0; seed < 5; seed++) {
    const random = createRandom(seed);
    const differences = Array.from({ length }, () => random.int(1, largest) * (random.bool(0.54) ? 1 : -1));
    expect(Math.abs(pOf(differences) - enumerated(differences))).toBeLessThan(0.002);
  }
});

test('a few large differences among many tiny ones keep their weight', () => {
  const tiny = Array.from({ length: 5000 }, (_, i) => (i % 2 ? 1e-5 : -1e-5));
  expect(pOf([...tiny, 1, 1, 0.5])).toBeGreaterThan(0.06);
});

test("Holm's values never fall below those of smaller p-values", () => {
  expect(holm([0.04, 0.01, 0.6, 0.03])).toEqual([0.09, 0.04, 0.6, 0.09].map((p) => expect.closeTo(p, 12)));
});

/** Set SEEDS to draw more matrices and print the shares. */
const SEEDS = Number(process.env.SEEDS ?? 100);
const relations = [...'abcdef'];
const db = openStore();

/** The share of seeds in which the verdict, and then the raw test at each size, says that `fault` beats `random`. */
function rejections(split, shape, seeds = SEEDS) {
  const counts = [0, ...relations.map(() => 0)];
  for (let seed = 0; seed < seeds; seed++) {
    const subject = JSON.stringify([split, shape, seed]);
    const add = (engine) =>
      addCampaign(db, {
        subject,
        engine,
        relations,
        mutants: seededRows(createRandom(subject, engine), engine, shape),
      });
    const [prioritizeOn, validateOn] = ['one', 'other'].map(add);
    const options =
      split === 'given' ? { prioritizeOn, validateOn } : { split, engine: split === 'location' ? 'one' : undefined };
    const { verdict, comparisons } = evaluate(db, { subject, seed, halvings: 5, store: false, ...options });
    [verdict.beatsRandom, ...comparisons.slice(0, relations.length).map(({ p }) => p <= 0.05)].forEach((rejects, i) => {
      counts[i] += Number(rejects);
    });
  }
  if (process.env.SEEDS)
    console.log(split, JSON.stringify(shape), counts.map((c) => ((100 * c) / seeds).toFixed(1)).join(' '));
  return counts.map((count) => count / seeds);
}

const NO_SIGNAL = [
  { lines: 60, rates: relations.map(() => 0.2) },
  { lines: 20, perLine: 4, rates: relations.map(() => 0.5) },
];

test.each(['given', 'engine', 'location'])(
  'with no signal, the %s split rejects in about one seed of twenty at most',
  (split) => {
    const shares = meanCurve(NO_SIGNAL.map((shape) => rejections(split, shape)));
    expect(Math.max(...shares)).toBeLessThanOrEqual(0.07);
  },
);

test.each(['given', 'engine', 'location'])('with a clear signal, the %s split rejects', (split) => {
  const [verdict] = rejections(split, { lines: 60, rates: [0.05, 0.05, 0.1, 0.1, 0.2, 0.6] }, 10);
  expect(verdict).toBeGreaterThanOrEqual(0.9);
});
