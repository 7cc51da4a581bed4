// The one algorithm behind every strategy: take next the relation that adds the most.
import type { Random } from '../suite/random.js';
import { removeAll, sizeOfBoth, takeAll, union, type BitSet } from './bit-set.js';

export interface GreedyOptions {
  random: Random;
  /** The items that matter. Default: all. */
  within?: BitSet;
  /** Must not fall when `gain` rises. Default: the gain. */
  score?: (gain: number, relation: number) => number;
  /** Relations that are placed before any other. */
  first?: number[];
}

/** A total order of the sets. `rounds[i]` rises where nothing new was left and the choice began afresh. */
export function greedyOrder(
  sets: BitSet[],
  { random, within = union(sets), score = (gain) => gain, first = [] }: GreedyOptions,
): { order: number[]; rounds: number[] } {
  const order = [...first];
  const rounds = first.map(() => 0);
  const placed = new Set(first);
  let remaining = [...sets.keys()].filter((relation) => !placed.has(relation));
  const whole = sets.map((set) => sizeOfBoth(set, within));
  const open = within.slice();
  for (const relation of first) removeAll(open, sets[relation]);

  // Gains only fall within a round, so a relation whose earlier gain cannot win needs no new count.
  let gains = [...whole];
  const leaders = (): number[] => {
    let best = 0;
    let tied: number[] = [];
    remaining.sort((a, b) => score(gains[b], b) - score(gains[a], a));
    for (const relation of remaining) {
      if (gains[relation] === 0 || score(gains[relation], relation) < best) break;
      gains[relation] = sizeOfBoth(sets[relation], open);
      const value = score(gains[relation], relation);
      if (gains[relation] === 0 || value < best) continue;
      if (value > best) tied = [];
      best = value;
      tied.push(relation);
    }
    return tied.sort((a, b) => a - b);
  };

  let round = 1;
  while (remaining.length > 0) {
    let tied = leaders();
    if (tied.length === 0) {
      if (order.length > first.length) round++;
      open.set(within);
      gains = [...whole];
      tied = leaders();
    }
    const next = tied.length > 0 ? [random.pick(tied)] : random.shuffle(remaining.sort((a, b) => a - b));
    order.push(...next);
    rounds.push(...next.map(() => round));
    removeAll(open, sets[next[0]]);
    remaining = tied.length > 0 ? remaining.filter((relation) => relation !== next[0]) : [];
  }
  return { order, rounds };
}

/** How many items of `within` each relation of the order adds to those before it. */
export function gainsAlong(order: number[], sets: BitSet[], within: BitSet = union(sets)): number[] {
  const open = within.slice();
  return order.map((relation) => takeAll(open, sets[relation]));
}
