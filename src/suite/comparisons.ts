// The comparisons that most relations need. Messages are only put together when one fails.
import { AssertionError } from 'node:assert';
import { inspect, isDeepStrictEqual, types } from 'node:util';
import { createMemberHash } from './member-hash.js';

/** Two numbers are close when either bound allows their difference. */
export interface Tolerance {
  /** The largest difference. Default 0. */
  absolute?: number;
  /** The largest difference, as a share of the larger magnitude. Default 0. */
  relative?: number;
}

/** Allows for rounding in a long computation, and for little else. */
const ROUNDING: Tolerance = { absolute: 1e-9, relative: 1e-9 };
/** How many differences a message lists. */
const SHOWN = 5;

function show(value: unknown): string {
  return inspect(value, { depth: 3, breakLength: Infinity, compact: true, maxArrayLength: 10, maxStringLength: 200 });
}

function listed<T>(heading: string, items: T[], describe: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const more = items.length > SHOWN ? [`  and ${items.length - SHOWN} more`] : [];
  return [heading, ...items.slice(0, SHOWN).map((item) => `  ${describe(item)}`), ...more];
}

function fail(lines: string[], stackStartFn: (...args: never[]) => void): never {
  throw new AssertionError({ message: lines.join('\n'), stackStartFn });
}

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || types.isTypedArray(value);
const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

function pathText(path: unknown[]): string {
  const steps = path.map((key) =>
    typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${show(key)}]`,
  );
  return steps.length ? `at ${steps.join('')}: ` : '';
}

/**
 * Asserts that two values are equal but for small differences in their numbers, through arrays, typed arrays, maps and
 * objects. `NaN` is close to `NaN` alone, and an infinity to itself.
 * @param tolerance A number is an absolute tolerance. Default: 1e-9, absolute or relative.
 */
export function assertClose(actual: unknown, expected: unknown, tolerance: number | Tolerance = ROUNDING): void {
  const { absolute = 0, relative = 0 } = typeof tolerance === 'number' ? { absolute: tolerance } : tolerance;
  if (!(absolute >= 0 && relative >= 0) || (typeof tolerance !== 'number' && !isRecord(tolerance))) {
    throw new RangeError(`assertClose needs a tolerance of 0 or more, not ${show(tolerance)}`);
  }
  const differences: string[] = [];
  const path: unknown[] = [];
  const compared = new Map<unknown, Set<unknown>>();

  const report = (describe: () => string): void => {
    differences.push(differences.length < SHOWN ? pathText(path) + describe() : '');
  };
  const compareAt = (key: unknown, a: unknown, b: unknown): void => {
    path.push(key);
    compare(a, b);
    path.pop();
  };
  const compareEntries = (a: Map<unknown, unknown>, b: Map<unknown, unknown>): void => {
    for (const [key, value] of a) {
      if (b.has(key)) compareAt(key, value, b.get(key));
      else report(() => `unexpected key ${show(key)}`);
    }
    for (const key of b.keys()) if (!a.has(key)) report(() => `missing key ${show(key)}`);
  };
  const compare = (a: unknown, b: unknown): void => {
    if (Object.is(a, b)) return;
    if (typeof a === 'number' && typeof b === 'number') {
      const gap = Math.abs(a - b);
      if (gap < Infinity && (gap <= absolute || gap <= relative * Math.max(Math.abs(a), Math.abs(b)))) return;
      return report(() => `got ${a}, expected ${b} (off by ${Number(gap.toPrecision(3))})`);
    }
    // Each pair is compared once, which ends cycles.
    const partners = compared.get(a) ?? new Set();
    if (partners.has(b)) return;
    if (typeof a === 'object' && a !== null) compared.set(a, partners.add(b));

    if (isList(a) && isList(b)) {
      if (a.length !== b.length) return report(() => `got ${a.length} items, expected ${b.length}`);
      for (let i = 0; i < a.length; i++) compareAt(i, a[i], b[i]);
    } else if (isRecord(a) && isRecord(b)) {
      compareEntries(new Map(Object.entries(a)), new Map(Object.entries(b)));
    } else if (types.isMap(a) && types.isMap(b)) {
      compareEntries(a, b);
    } else if (!isDeepStrictEqual(a, b)) {
      report(() => `got ${show(a)}, expected ${show(b)}`);
    }
  };

  compare(actual, expected);
  if (differences.length) fail(listed(`Expected values within ${show(tolerance)}:`, differences, String), assertClose);
}

/** The members that `pool` cannot supply, when each of its own serves once. */
function unmatched(members: unknown[], pool: unknown[]): unknown[] {
  const hashOf = createMemberHash();
  const buckets = new Map<number, { member: unknown; count: number }[]>();
  const stockOf = (member: unknown): { count: number } => {
    const hash = hashOf(member);
    const bucket = buckets.get(hash) ?? [];
    const found = bucket.find((stock) => isDeepStrictEqual(stock.member, member));
    if (found) return found;
    bucket.push({ member, count: 0 });
    buckets.set(hash, bucket);
    return bucket[bucket.length - 1];
  };
  for (const member of pool) stockOf(member).count++;
  return members.filter((member) => stockOf(member).count-- <= 0);
}

/** What is no collection is a wrong output like any other, so it fails the assertion. */
function membersOf(collection: Iterable<unknown>, assertion: (...args: never[]) => void): unknown[] {
  if (typeof collection?.[Symbol.iterator] === 'function') return [...collection];
  fail([`Expected a collection, got ${show(collection)}`], assertion);
}

/** Asserts that two collections hold the same members, equally often, in any order. Members are compared deeply and strictly. */
export function assertSameMembers<T>(actual: Iterable<T>, expected: Iterable<T>): void {
  const got = membersOf(actual, assertSameMembers);
  const wanted = membersOf(expected, assertSameMembers);
  const unexpected = unmatched(got, wanted);
  if (unexpected.length === 0 && got.length === wanted.length) return;
  const lines = [
    `Expected the same members (got ${got.length}, expected ${wanted.length}).`,
    ...listed('Missing:', unmatched(wanted, got), show),
    ...listed('Unexpected:', unexpected, show),
  ];
  fail(lines, assertSameMembers);
}

/** Asserts that `superset` holds each member of `subset` at least as often. Members are compared deeply and strictly. */
export function assertSubset<T>(subset: Iterable<T>, superset: Iterable<T>): void {
  const members = membersOf(subset, assertSubset);
  const missing = unmatched(members, membersOf(superset, assertSubset));
  if (missing.length === 0) return;
  fail(
    listed(`Expected a subset, but the superset lacks ${missing.length} of ${members.length}:`, missing, show),
    assertSubset,
  );
}
