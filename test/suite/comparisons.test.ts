import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assertClose, assertSameMembers, assertSubset } from '../../src/index.js';
import { createMemberHash } from '../../src/suite/member-hash.js';

/** The message of the assertion error, or undefined if the assertion passes. */
function failure(assertion) {
  try {
    assertion();
  } catch (error) {
    expect(error.name).toBe('AssertionError');
    return error.message;
  }
}

function ring(id) {
  const node = { id, next: null };
  node.next = { back: node };
  return node;
}

describe('assertClose', () => {
  test.each([
    [0.1 + 0.2, 0.3, undefined],
    [1e20 + 1e5, 1e20, undefined],
    [1, 1.5, 0.5],
    [100, 101, { relative: 0.01 }],
    [0, -0, 0],
    [[NaN, Infinity], [NaN, Infinity], 0],
    [Float32Array.of(0.1), [0.1], 1e-6],
    [{ a: [{ b: 1 }], text: 'x', day: new Date(5) }, { text: 'x', day: new Date(5), a: [{ b: 1.01 }] }, 0.1],
    [new Map([['a', 1]]), new Map([['a', 1.01]]), 0.1],
    [ring(1), ring(1.01), 0.1],
  ])('accepts %o and %o within %o', (a, b, tolerance) => {
    expect(failure(() => assertClose(a, b, tolerance))).toBeUndefined();
  });

  test.each([
    [1, 1.2, 'got 1, expected 1.2 (off by 0.2)'],
    [NaN, 1, 'got NaN, expected 1'],
    [Infinity, 1e308, 'got Infinity'],
    ['1', 1, "got '1', expected 1"],
    [null, {}, 'got null, expected {}'],
    [[1], [1, 2], 'got 1 items, expected 2'],
    [{ a: undefined }, {}, "unexpected key 'a'"],
    [{}, JSON.parse('{"__proto__":1}'), "missing key '__proto__'"],
    [{ rows: [{ 'a b': 1 }] }, { rows: [{ 'a b': 2 }] }, "at .rows[0]['a b']: got 1, expected 2"],
    [new Date(1), new Date(2), 'expected 1970-01-01T00:00:00.002Z'],
    [new Set([1]), new Set([2]), 'got Set(1) { 1 }'],
  ])('tells %o from %o', (a, b, message) => {
    expect(failure(() => assertClose(a, b, { absolute: 0.1, relative: 0.1 }))).toContain(message);
  });

  test('lists five differences and counts the rest', () => {
    const message = failure(() => assertClose(new Float64Array(100), new Float64Array(100).fill(1)));
    expect(message.split('\n')).toHaveLength(7);
    expect(message).toContain('and 95 more');
  });

  test.each([-1, NaN, 'a message', { relative: -1 }])('refuses the tolerance %o without a verdict', (tolerance) => {
    expect(() => assertClose(1, 1, tolerance)).toThrow(RangeError);
  });
});

describe('members', () => {
  test('a failure shows what is missing and what is unexpected', () => {
    expect(failure(() => assertSameMembers([{ a: 1 }, 2, 2], new Set([2, { a: 3 }])))).toBe(
      'Expected the same members (got 3, expected 2).\nMissing:\n  { a: 3 }\nUnexpected:\n  { a: 1 }\n  2',
    );
    expect(failure(() => assertSubset(['a', 'a', 'b'], ['b', 'a', 'c']))).toBe(
      "Expected a subset, but the superset lacks 1 of 3:\n  'a'",
    );
    expect(failure(() => assertSubset([], undefined))).toBe('Expected a collection, got undefined');
  });

  test('the order of keys does not matter, and cycles end', () => {
    const members = [{ a: 1, b: 2 }, new Set([1, 2]), ring(1), ring(2)];
    expect(
      failure(() => assertSameMembers(members, [ring(2), new Set([2, 1]), ring(1), { b: 2, a: 1 }])),
    ).toBeUndefined();
    expect(failure(() => assertSubset([ring(3)], members))).toContain('lacks 1 of 1');
  });

  test('verdicts agree with matching each member against each', () => {
    const values = fc.array(
      fc.anything({ withMap: true, withSet: true, withDate: true, withTypedArray: true, maxDepth: 2 }),
      { minLength: 1, maxLength: 4 },
    );
    const positions = fc.array(fc.nat(3), { maxLength: 4 });
    const isSubset = (members, [...pool]) =>
      members.every((member) => {
        const at = pool.findIndex((other) => isDeepStrictEqual(member, other));
        return at >= 0 && pool.splice(at, 1);
      });
    const property = fc.property(fc.clone(values, 2), positions, positions, ([left, right], some, others) => {
      const a = some.map((at) => left[at % left.length]);
      const b = others.map((at) => right[at % right.length]);
      expect(!failure(() => assertSubset(a, b))).toBe(isSubset(a, b));
      expect(!failure(() => assertSameMembers(a, b))).toBe(isSubset(a, b) && isSubset(b, a));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test('similar members get different hashes, so matching is not quadratic', () => {
    const members = Array.from({ length: 10_000 }, (_, i) => ({ span: [i % 100, Math.floor(i / 100)] }));
    expect(new Set(members.map(createMemberHash())).size).toBeGreaterThan(9990);
  });
});
