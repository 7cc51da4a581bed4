import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bestSets, expectedRandom, killerCounts } from '../../src/analysis/baselines.js';
import { setOf } from '../../src/analysis/bit-set.js';
import { gainsAlong } from '../../src/analysis/greedy.js';
import { mean, scoreOf } from '../../src/analysis/measures.js';
import { orderBy, STRATEGIES } from '../../src/analysis/strategies/index.js';
import { killedBy, killLists, permutations, RUNS, toSets } from './matrices.js';

const times = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 5, maxLength: 5 });
const judged = killLists.filter(({ within }) => within.length > 0);

test.each(STRATEGIES)('$name takes a best relation at each step, and starts afresh only when it must', (strategy) => {
  const property = fc.property(killLists, times, fc.nat(), (matrix, timesMs, seed) => {
    const input = { sets: toSets(matrix), within: setOf(matrix.size, matrix.within), timesMs, seed: [seed] };
    const { order, rounds } = orderBy(strategy, input);
    expect(order.toSorted()).toEqual([...matrix.lists.keys()]);
    expect(orderBy(strategy, input).order).toEqual(order);
    let taken = [];
    order.forEach((relation, step) => {
      const value = (r) =>
        (killedBy([...taken, r], matrix) - killedBy(taken, matrix)) / (strategy.cost ? timesMs[r] : 1);
      const best = () => Math.max(...order.slice(step).map(value));
      const afresh = best() === 0 && killedBy(taken, matrix) > 0;
      if (step > 0) expect(rounds[step] - rounds[step - 1]).toBe(Number(afresh));
      if (afresh) taken = [];
      expect(value(relation)).toBe(best());
      taken.push(relation);
    });
  });
  fc.assert(property, RUNS);
});

test('ties fall to each relation about equally often', () => {
  const sets = toSets({ size: 3, lists: [[0], [1], [2]] });
  const wins = [0, 0, 0];
  for (let seed = 0; seed < 600; seed++) wins[orderBy(STRATEGIES[0], { sets, seed: [seed] }).order[0]]++;
  expect(Math.min(...wins)).toBeGreaterThan(160);
});

test('expectedRandom and bound are the mean and the best over all orders', () => {
  const property = fc.property(judged, (matrix) => {
    const [sets, within] = [toSets(matrix), setOf(matrix.size, matrix.within)];
    const orders = permutations([...sets.keys()]);
    const detections = sets.map((_, i) => {
      return orders.map((order) => (100 * killedBy(order.slice(0, i + 1), matrix)) / matrix.within.length);
    });
    const means = detections.map((values) => expect.closeTo(mean(values), 9));
    expect(expectedRandom(killerCounts(sets), sets.length, within)).toEqual(means);
    expect(bestSets(sets, within)).toEqual(detections.map((values) => Math.max(...values)));
  });
  fc.assert(property, RUNS);
});

test("APFD and time to detect follow from each mutant's first killer", () => {
  const property = fc.property(judged, times, (matrix, allTimes) => {
    const order = [...matrix.lists.keys()];
    const ranks = matrix.within
      .map((mutant) => matrix.lists.findIndex((list) => list.includes(mutant)) + 1)
      .filter(Boolean);
    fc.pre(ranks.length > 0);
    const timesMs = allTimes.slice(0, order.length);
    const gains = gainsAlong(order, toSets(matrix), setOf(matrix.size, matrix.within));
    const score = scoreOf(gains, matrix.within.length, timesMs);
    expect(score.apfd).toBeCloseTo(1 - mean(ranks) / order.length + 1 / (2 * order.length), 9);
    expect(score.meanTimeToDetectMs).toBeCloseTo(mean(ranks.map((rank) => mean(timesMs.slice(0, rank)) * rank)), 9);
  });
  fc.assert(property, RUNS);
});

test('a step of exactly the threshold does not end the effective size', () => {
  expect(scoreOf([20, 3, 2, 1], 60, null).effectiveSize).toEqual({ '5': 2, '2.5': 3 });
});
