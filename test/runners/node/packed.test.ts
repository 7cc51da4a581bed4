import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual, types } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pack } from '../../../src/runners/node/values/pack.js';
import { copyValue } from '../../../src/runners/node/values/copy.js';
import { unpack } from '../../../src/runners/node/values/unpack.js';

class Point {
  constructor(x) {
    this.x = x;
  }
}
class Pixel extends Point {}
class Path extends Array {}
class Registry extends Map {}
class ParseError extends Error {}

const namesOf = (known) => ({
  nameOf: (callable) => Object.keys(known).find((name) => known[name] === callable),
  lookUp: (name) => known[name],
});
const names = namesOf({ Point, Pixel, Path, Registry, ParseError, Error, TypeError, abs: Math.abs, max: Math.max });
const keyOf = (value) => pack(value, names).key;
const check = (property) => fc.assert(property, { seed: 1, numRuns: 500 });

const { value: anyValue } = fc.letrec((tie) => {
  const list = fc.array(tie('value'), { maxLength: 4 });
  const entries = fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 });
  const key = fc.oneof(fc.string({ maxLength: 2 }), fc.constantFrom('__proto__', 'constructor', 'length', '0'));
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.constantFrom(undefined, null, true, false, 0, -0, NaN, '\ud800', Symbol.for('s'), Math.abs),
        fc.double(),
        fc.string({ unit: 'binary' }),
        fc.bigInt(),
        fc.date({ noInvalidDate: true }),
        fc.uint8Array(),
        fc.float64Array(),
        fc.bigInt64Array(),
        fc.uint8Array().map((bytes) => Buffer.from(bytes)),
        fc.uint8Array().map((bytes) => bytes.buffer),
        fc.int16Array({ minLength: 2 }).map((numbers) => numbers.subarray(1)),
        fc.nat(99).map((n) => new RegExp(`a{${n}}`, n % 2 ? 'gi' : '')),
      ),
      list,
      list.map((items) => new Set(items)),
      list.map((items) => Path.from(items)),
      entries.map((pairs) => new Map(pairs)),
      entries.map((pairs) => new Registry(pairs)),
      fc.sparseArray(tie('value'), { maxLength: 5 }),
      fc.dictionary(key, tie('value'), { maxKeys: 4 }),
      tie('value').map((x) => new Point(x)),
      tie('value').map((cause) => new ParseError('bad', { cause })),
    ),
  };
});

function objectsIn(value, found = new Set()) {
  if (typeof value !== 'object' || value === null || found.has(value)) return found;
  found.add(value);
  if (ArrayBuffer.isView(value)) return found.add(value.buffer);
  const members = types.isMap(value) || types.isSet(value) ? [...value.keys(), ...value.values()] : [];
  for (const part of [...members, ...Reflect.ownKeys(value).map((key) => value[key])]) objectsIn(part, found);
  return found;
}

describe('a copy', () => {
  test('equals its original and shares no object with it', () => {
    check(
      fc.property(anyValue, (value) => {
        const copy = copyValue(value);
        assert.deepEqual(copy, value);
        const originals = objectsIn(value);
        assert.ok([...objectsIn(copy)].every((object) => !originals.has(object)));
      }),
    );
  });

  test('survives the way to another process, and has the key of its original', () => {
    check(
      fc.property(anyValue, (value) => {
        const packed = pack(value, names);
        const copy = unpack(deserialize(serialize(packed)), names);
        assert.deepEqual(copy, value);
        assert.equal(keyOf(copy), packed.key);
      }),
    );
  });

  test('keeps the links of any graph, cycles included', () => {
    const kinds = [
      [() => ({}), (node, i, to) => (node[`to${i}`] = to), (node) => Object.values(node)],
      [() => new Point(), (node, i, to) => (node[`to${i}`] = to), (node) => Object.values(node).slice(1)],
      [() => new Date(0), (node, i, to) => (node[`to${i}`] = to), (node) => Object.values(node)],
      [() => [], (node, _, to) => node.push(to), (node) => [...node]],
      [() => new Registry(), (node, i, to) => node.set(i, to), (node) => [...node.values()]],
    ];
    const plans = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.array(fc.nat(), { maxLength: 3 })), { minLength: 1 });
    check(
      fc.property(plans, (plan) => {
        const nodes = plan.map(([[make]]) => make());
        plan.forEach(([[, link], targets], n) =>
          targets.forEach((to, i) => link(nodes[n], i, nodes[to % plan.length])),
        );
        const copies = copyValue([new Uint8Array(1), new URL('file:///a'), nodes])[2];
        assert.deepEqual(
          plan.map(([[, , linksOf]], n) => linksOf(copies[n]).map((to) => copies.indexOf(to))),
          plan.map(([, targets]) => targets.map((to) => to % plan.length)),
        );
      }),
    );
  });

  test('takes the classes of the load that unpacks it, and runs neither constructor nor setter', () => {
    class Reloaded {
      constructor() {
        throw new Error('constructed');
      }
      set x(_) {
        throw new Error('set');
      }
    }
    const packed = pack(new Point(1), names);
    const copy = unpack(packed, namesOf({ Point: Reloaded }));
    expect(copy).toBeInstanceOf(Reloaded);
    expect(copy.x).toBe(1);
    expect(() => unpack(packed, namesOf({}))).toThrow('Point is no longer a class');
  });

  test('keeps hidden properties hidden, and the state of a match', () => {
    const pattern = /(?<letter>b)/g;
    const match = pattern.exec('abc');
    const copy = copyValue(Object.defineProperty({ pattern, match }, 'id', { value: 7 }));
    expect(Object.keys(copy)).toEqual(['pattern', 'match']);
    expect([copy.id, copy.pattern.lastIndex, copy.match.index, copy.match.groups.letter]).toEqual([7, 2, 1, 'b']);
  });
});

describe('keys', () => {
  test('are the same only for equal values', () => {
    const values = fc.sample(anyValue, { seed: 2, numRuns: 5000 });
    const byKey = new Map(values.map((value) => [keyOf(value), value]));
    expect(byKey.size).toBeLessThan(values.length);
    expect(values.filter((value) => !isDeepStrictEqual(value, byKey.get(keyOf(value))))).toEqual([]);
  });

  test('tell apart values that look alike', () => {
    const shared = {};
    const alike = [
      ...[undefined, null, 0, -0, NaN, 0n, '0', '', false, Symbol.for('0'), '\ud800', '\ud801', Math.abs, Math.max],
      ...[{}, Object.create(null), [], new Path(), new Map(), new Registry(), new Set(), [undefined], new Array(1)],
      ...[{ x: undefined }, { x: 1 }, new Point(1), new Pixel(1), new Map([['x', 1]]), new Set(['x', 1]), ['x', 1]],
      ...[Object.defineProperty({}, 'x', { value: 1 }), Object.assign([], { x: 1 }), { a: 1, b: 1 }, { b: 1, a: 1 }],
      ...[['ab', 'c'], ['a', 'bc'], [[1], 2], [[1, 2]], [shared, shared], [{}, {}], new Set([1, 'x'])],
      ...[new Uint8Array(4), new Int8Array(4), new Float32Array(1), Buffer.alloc(4), new ArrayBuffer(4)],
      ...[new DataView(new ArrayBuffer(4)), new Date(0), new Date(NaN), new Date(0).toJSON(), /a/, /a/g, /ag/],
      ...[new Error('a'), new Error('b'), new TypeError('a'), new ParseError('a'), new URL('file:///a'), 'file:///a'],
    ];
    expect(alike.map((value) => pack(value, names).problem).filter(Boolean)).toEqual([]);
    expect(new Set(alike.map(keyOf)).size).toBe(alike.length);
  });

  test('leave out the stack of an error, and what lies outside a view', () => {
    expect(keyOf(new Error('a'))).toBe(keyOf((() => new Error('a'))()));
    expect(keyOf(Uint8Array.of(1, 2, 3).subarray(1))).toBe(keyOf(Uint8Array.of(2, 3)));
  });
});

describe('what cannot be copied', () => {
  class Account {
    #balance = 1;
    read() {
      return this.#balance;
    }
  }
  // As a formatter breaks a long chain. Made from text, since the test's compiler would join the lines.
  const Chained = new Function('return class Chained { #a; read() { return this\n  .#a; } }')();
  const unreadable = {
    get part() {
      throw new Error('locked');
    },
  };

  test.each([
    ['a WeakMap', new WeakMap()],
    ['a Promise', Promise.resolve()],
    ['a URLSearchParams', new URLSearchParams('a=1')],
    ['a Number', new Number(1)],
    ['a SharedArrayBuffer', new SharedArrayBuffer(1)],
    ['an instance of Account, which has private fields', new Account()],
    ['an instance of Account, which has private fields', new (class Savings extends Account {})()],
    ['an instance of Chained, which has private fields', new Chained()],
    ['an instance of Bytes', new (class Bytes extends Uint8Array {})(1)],
    ['a Uint8Array with properties of its own', Object.assign(new Uint8Array(1), { width: 1 })],
    ['a DataView with properties of its own', Object.assign(new DataView(new ArrayBuffer(1)), { width: 1 })],
    ['a URL with properties of its own', Object.assign(new URL('file:///a'), { width: 1 })],
    ['an object whose prototype belongs to no class', Object.create({ inherited: 1 })],
    ['the symbol Symbol(own)', Symbol('own')],
    ['a property named by the symbol', { [Symbol('own')]: 1 }],
    ['a property named by the symbol', new EventEmitter()],
    ['a value that cannot be read (Error: locked)', unreadable],
  ])('is refused as %s', (problem, part) => {
    expect(() => copyValue({ list: [part] })).toThrow(`an input holds ${problem}`);
  });

  test('is named with the property that holds it', () => {
    expect(() => copyValue({ options: { cache: new WeakSet() } })).toThrow('(near the property "cache")');
  });

  test('includes functions and classes that another load could not find', () => {
    expect(pack({ weigh: () => 1 }, names).problem).toMatch(/^the function weigh/);
    expect(pack(new (class Local {})(), names).problem).toMatch(/^an instance of Local/);
  });

  test('includes a chain deeper than the stack', () => {
    let chain = null;
    for (let i = 0; i < 100_000; i++) chain = { next: chain };
    expect(() => copyValue(chain)).toThrow(/an input holds .*Maximum call stack/);
  });
});
