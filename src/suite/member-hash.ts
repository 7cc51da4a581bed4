// A structural hash, so that members can be matched without comparing each with each.
import { types } from 'node:util';

/** Marks an object whose hash is being worked out, or which leads into a cycle. */
const CYCLIC = -1;

const number = new Float64Array(1);
const numberHalves = new Int32Array(number.buffer);

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return (product ^ (product >>> 15)) >>> 0;
}

function hashPrimitive(value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) {
    number[0] = value;
    return mix(mix(1, numberHalves[0]), numberHalves[1]);
  }
  const text = typeof value === 'function' ? value.name : String(value);
  let hash = 2;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** What an object holds, each part under a key. Keys are hashed with their parts, and the parts add up in any order. */
function partsOf(value: object): Iterable<[unknown, unknown]> {
  if (Array.isArray(value) || types.isTypedArray(value) || types.isMap(value) || types.isSet(value)) {
    return value.entries();
  }
  if (types.isAnyArrayBuffer(value)) return new Uint8Array(value).entries();
  if (types.isDate(value)) return [[0, value.getTime()]];
  if (types.isRegExp(value) || types.isNativeError(value)) return [[0, String(value)]];
  return Object.entries(value);
}

/** Makes a function that gives equal hashes to values that `assert.deepStrictEqual` finds equal. */
export function createMemberHash(): (value: unknown) => number {
  const known = new Map<object, number>();
  const deep = (value: unknown): number => {
    if (!isObject(value)) return hashPrimitive(value);
    let hash = known.get(value);
    if (hash !== undefined) return hash;
    known.set(value, CYCLIC);
    hash = 0;
    for (const [key, part] of partsOf(value)) {
      const keyHash = deep(key);
      const partHash = deep(part);
      if (keyHash === CYCLIC || partHash === CYCLIC) return CYCLIC;
      hash = (hash + mix(mix(3, keyHash), partHash)) >>> 0;
    }
    known.set(value, hash);
    return hash;
  };
  const shallow = (value: object): number =>
    Object.values(value).reduce((sum: number, part) => (isObject(part) ? sum : sum + hashPrimitive(part)), 0);
  return (value) => {
    const hash = deep(value);
    return hash === CYCLIC ? shallow(value as object) : hash;
  };
}
