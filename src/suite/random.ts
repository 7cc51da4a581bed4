// Seeded randomness for source generators, relations and tie-breaking.
import { createHash } from 'node:crypto';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** A seeded source of random values. The same seed gives the same values on every machine. */
export interface Random {
  /** A number from `min` (default 0) up to, but without, `max` (default 1). */
  float(min?: number, max?: number): number;
  /** A whole number from `min` to `max`, both included. */
  int(min: number, max: number): number;
  /** True with the given probability (default 0.5). */
  bool(probability?: number): boolean;
  /** One of the items. */
  pick<T>(items: ArrayLike<T>): T;
  /** The items in a random order, as a new array. */
  shuffle<T>(items: Iterable<T>): T[];
  /** `count` of the items, none twice, in a random order. */
  sample<T>(items: Iterable<T>, count: number): T[];
}

/** Each list of parts names a stream of its own, so drawing from one changes no other. */
export function createRandom(...parts: (string | number)[]): Random {
  let state: ReturnType<typeof xoroshiro128plusFromState> | undefined;
  // Most checks draw nothing, so the seed is hashed on first use.
  const generator = (): NonNullable<typeof state> => {
    if (state) return state;
    const bytes = createHash('sha256').update(JSON.stringify(parts)).digest();
    return (state = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => bytes.readInt32LE(offset))));
  };
  const int = (min: number, max: number): number => {
    if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max) || min > max) {
      throw new RangeError(`random.int needs whole numbers with min <= max, not ${min} and ${max}`);
    }
    return uniformInt(generator(), min, max);
  };
  const sample = <T>(items: Iterable<T>, count?: number): T[] => {
    const pool = [...items];
    const size = count ?? pool.length;
    if (!Number.isInteger(size) || size < 0 || size > pool.length) {
      throw new RangeError(`random.sample cannot draw ${size} of ${pool.length} items`);
    }
    for (let i = 0; i < size; i++) {
      const j = int(i, pool.length - 1);
      [pool[i], pool[j]] = [pool[j], pool[i]];
    }
    pool.length = size;
    return pool;
  };
  return {
    float: (min = 0, max = 1) => min + uniformFloat64(generator()) * (max - min),
    int,
    bool: (probability = 0.5) => uniformFloat64(generator()) < probability,
    pick: (items) => {
      if (items.length === 0) throw new RangeError('random.pick needs at least one item');
      return items[int(0, items.length - 1)];
    },
    shuffle: (items) => sample(items),
    sample,
  };
}
