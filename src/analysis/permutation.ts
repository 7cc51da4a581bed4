// The one-sided paired permutation test, and Holm's correction.
import { EPSILON, sum } from './measures.js';

/** The chance that a standard normal value exceeds z, to about 1e-7 (Abramowitz and Stegun, formula 26.2.17). */
export function normalTail(z: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  return z < 0 ? 1 - tail : tail;
}

/** The sums that some differences give under all choices of sign. */
interface Sums {
  values: number[];
  chances: number[];
}

/** Two lists of this length make the test exact for any 24 differences, and for hundreds when many are equal. */
const MOST_SUMS = 4096;
/** Differences beyond the largest few hundred matter only through their variance. */
const MOST_KEPT = 512;

/** Enumerates the first of the falling `sizes`, as many as fit, and takes them off the list. */
function takeSums(sizes: number[]): Sums {
  let sums: Sums = { values: [0], chances: [1] };
  while (sizes.length > 0) {
    const [size] = sizes;
    const equal = sizes.findLastIndex((other) => size - other < EPSILON) + 1;
    const count = Math.min(equal, Math.floor(MOST_SUMS / sums.values.length) - 1);
    if (count === 0) break;
    sizes.splice(0, count);
    const next: Sums = { values: [], chances: [] };
    for (let plus = 0, chance = 0.5 ** count; plus <= count; chance *= (count - plus) / ++plus) {
      for (let i = 0; i < sums.values.length; i++) {
        next.values.push(sums.values[i] + (2 * plus - count) * size);
        next.chances.push(sums.chances[i] * chance);
      }
    }
    sums = next;
  }
  return sums;
}

function chanceOfBoth(first: Sums, second: Sums, least: number): number {
  const [rising, falling] = [first, second].map(({ values }, side) => {
    return [...values.keys()].sort((a, b) => (side === 0 ? values[a] - values[b] : values[b] - values[a]));
  });
  let [chance, reached, next] = [0, 0, 0];
  for (const i of rising) {
    while (next < falling.length && first.values[i] + second.values[falling[next]] >= least) {
      reached += second.chances[falling[next++]];
    }
    chance += first.chances[i] * reached;
  }
  return chance;
}

/** Takes paired differences one at a time, in bounded memory. */
export class SignFlipTest {
  total = 0;
  private kept: number[] = [];
  /** Differences up to this size are not kept. */
  private floor = EPSILON;
  private restSquares = 0;
  private smallest = Infinity;

  add(difference: number): void {
    const size = Math.abs(difference);
    if (size <= EPSILON) return;
    this.total += difference;
    if (size < this.smallest) this.smallest = size;
    if (size <= this.floor) this.restSquares += size * size;
    else if (this.kept.push(size) > MOST_KEPT) {
      const rest = this.kept.sort((a, b) => b - a).splice(MOST_KEPT / 8);
      this.restSquares += sum(rest.map((value) => value * value));
      this.floor = rest[0] + EPSILON;
    }
  }

  /**
   * The share of all choices of sign whose sum reaches the observed one. Where there are too many to count, the largest
   * differences are enumerated and the rest are taken as normal. `inflation` is the factor by which dependence between
   * the pairs may raise the variance of their sum.
   */
  p(inflation = 1): number {
    const observed = this.total > 0 ? this.total / Math.sqrt(inflation) : this.total;
    const sizes = this.kept.toSorted((a, b) => b - a);
    const first = takeSums(sizes);
    const variance = this.restSquares + sum(sizes.map((size) => size * size));
    const second = this.restSquares === 0 ? takeSums(sizes) : undefined;
    if (second && sizes.length === 0) return Math.min(1, chanceOfBoth(first, second, observed - 100 * EPSILON));
    // Sums move in steps of at least twice the smallest difference, and the observed step counts whole.
    const tail = (value: number): number => normalTail((observed - this.smallest - value) / Math.sqrt(variance));
    return Math.min(1, sum(first.values.map((value, i) => first.chances[i] * tail(value))));
  }
}

export function holm(ps: number[]): number[] {
  const adjusted = [...ps];
  let highest = 0;
  [...ps.keys()]
    .sort((a, b) => ps[a] - ps[b])
    .forEach((i, rank) => (adjusted[i] = highest = Math.max(highest, Math.min(1, ps[i] * (ps.length - rank)))));
  return adjusted;
}
