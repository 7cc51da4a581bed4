// What chance achieves, and what no order can beat. Both are exact.
import { bitCount, intersection, membersOf, sizeOf, type BitSet } from './bit-set.js';

/** The bound tries every set of relations. */
export const MOST_RELATIONS_FOR_BOUND = 20;

/** `[i]` is the chance that the first i + 1 of n relations in random order kill a mutant that k of them kill. */
export function catchChances(n: number, k: number): Float64Array {
  const chances = new Float64Array(n).fill(1);
  for (let i = 0, escape = 1; i < n && escape > Number.EPSILON / 8; i++)
    chances[i] = 1 - (escape *= (n - k - i) / (n - i));
  return chances;
}

/** By place, how many relations kill the mutant. */
export function killerCounts(sets: BitSet[]): Int32Array {
  const counts = new Int32Array(sets[0].length * 32);
  for (const set of sets) {
    const places = membersOf(set);
    for (let i = 0; i < places.length; i++) counts[places[i]]++;
  }
  return counts;
}

/** The mean detection over all orders of n relations. */
export function expectedRandom(killers: Int32Array, n: number, within: BitSet): number[] {
  const places = membersOf(within);
  const withKillers = new Array<number>(n + 1).fill(0);
  for (const place of places) withKillers[killers[place]]++;
  const caught = new Array<number>(n).fill(0);
  withKillers.forEach((count, k) => {
    if (count === 0) return;
    const chances = catchChances(n, k);
    for (let i = 0; i < n; i++) caught[i] += count * chances[i];
  });
  return caught.map((mutants) => (100 * mutants) / places.length);
}

/** The detection of the best set of each size. */
export function bestSets(sets: BitSet[], within: BitSet): number[] {
  const n = sets.length;
  const killersOf = new Int32Array(within.length * 32);
  sets.forEach((set, relation) => {
    for (const place of membersOf(intersection(set, within))) killersOf[place] |= 1 << relation;
  });
  // In the end, `onlyBy[s]` counts the mutants whose killers all lie in s: those that escape when s is left out.
  const onlyBy = new Int32Array(2 ** n);
  for (const place of membersOf(within)) onlyBy[killersOf[place]]++;
  for (let bit = 1; bit < onlyBy.length; bit *= 2) {
    for (let s = bit; s < onlyBy.length; s = (s + 1) | bit) onlyBy[s] += onlyBy[s ^ bit];
  }
  const mutants = sizeOf(within);
  const fewestEscapes = new Int32Array(n + 1).fill(mutants);
  for (let s = 0; s < onlyBy.length; s++) {
    const size = n - bitCount(s);
    if (onlyBy[s] < fewestEscapes[size]) fewestEscapes[size] = onlyBy[s];
  }
  return Array.from(fewestEscapes.subarray(1), (escapes) => (100 * (mutants - escapes)) / mutants);
}
