// The one algorithm behind every strategy: take next the relation that adds the most.
import type { Random } from '../suite/random.js';
import { bitCount, removeAll, sizeOfBoth, takeAll, union, type BitSet } from './bit-set.js';

export interface GreedyOptions {
  random: Random;
  /** The items that matter. Default: all. */
  within?: BitSet;
  /** By relation, what its gain is divided by. Default: 1. */
  costs?: number[];
  /** Relations that are placed before any other. */
  first?: number[];
}

/** The round rises where nothing new was left and the choice began afresh. */
export type GreedyStep = [relation: number, round: number];

/** A total order of the sets, each step chosen on demand. */
export function* greedySteps(
  sets: BitSet[],
  { random, within = union(sets), costs = sets.map(() => 1), first = [] }: GreedyOptions,
): Generator<GreedyStep> {
  const open = within.slice();
  for (const relation of first) {
    removeAll(open, sets[relation]);
    yield [relation, 0];
  }
  const placed = new Set(first);
  const whole = Float64Array.from(sets, (set, relation) => sizeOfBoth(set, within) / costs[relation]);
  const remaining = [...sets.keys()].filter((relation) => !placed.has(relation)).sort((a, b) => whole[b] - whole[a]);

  // Scores only fall within a round, so a relation whose earlier score cannot win needs no new count.
  const scores = whole.slice();
  const openWords = new Int32Array(open.length);
  const leaders = (): number[] => {
    let words = 0;
    for (let i = 0; i < open.length; i++) if (open[i] !== 0) openWords[words++] = i;
    let best = Number.MIN_VALUE;
    let tied: number[] = [];
    for (let i = 0; words > 0 && i < remaining.length && whole[remaining[i]] >= best; i++) {
      const relation = remaining[i];
      if (scores[relation] < best) continue;
      const set = sets[relation];
      let gain = 0;
      for (let w = 0; w < words; w++) gain += bitCount(set[openWords[w]] & open[openWords[w]]);
      const score = (scores[relation] = gain / costs[relation]);
      if (score > best) {
        best = score;
        tied = [relation];
      } else if (score === best) tied.push(relation);
    }
    return tied.sort((a, b) => a - b);
  };

  for (let round = 1, taken = 0; remaining.length > 0; taken++) {
    let tied = leaders();
    if (tied.length === 0) {
      if (taken > 0) round++;
      open.set(within);
      scores.set(whole);
      tied = leaders();
    }
    if (tied.length === 0) {
      for (const relation of random.shuffle(remaining.sort((a, b) => a - b))) yield [relation, round];
      return;
    }
    const next = random.pick(tied);
    yield [next, round];
    removeAll(open, sets[next]);
    remaining.splice(remaining.indexOf(next), 1);
  }
}

/** How many items of `within` each relation of the order adds to those before it. */
export function gainsAlong(order: number[], sets: BitSet[], within: BitSet = union(sets)): number[] {
  const open = within.slice();
  return order.map((relation) => takeAll(open, sets[relation]));
}
