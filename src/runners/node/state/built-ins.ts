// Node's own objects: their names, and which of them user code might alter.
import * as morphrank from '../../../index.js';

const { getBuiltinModule } = process;

/** Node makes these on first use, which would pass for a change. */
const LAZY_GLOBALS =
  'TextEncoder TextDecoder structuredClone performance AbortController AbortSignal atob btoa Blob DOMException'.split(
    ' ',
  );

/** Node alters these itself. */
export const isNodesOwn = (key: string | symbol): boolean =>
  typeof key === 'string' && /^(__morphrank|_cache$|_pathCache$|_events|_exiting$|moduleLoadList$|env$)/.test(key);

export const builtInNames = new Map<unknown, string>();
export const builtInsByName = new Map<string, unknown>();

export const isObject = (value: unknown): value is object => Object(value) === value;

function isTable(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return (
    (prototype === null || prototype === Object.prototype || Object.hasOwn(value, Symbol.toStringTag)) &&
    Object.isExtensible(value)
  );
}

/** Names the object and its members. Returns those that are worth watching: it, its tables, its classes and their prototypes. */
function register(name: string, value: unknown, depth: number): object[] {
  if (!isObject(value) || builtInNames.has(value)) return [];
  builtInNames.set(value, name);
  builtInsByName.set(name, value);
  if (depth === 0) return [];
  const found = [value];
  for (const key of Object.getOwnPropertyNames(value)) {
    const member = Object.getOwnPropertyDescriptor(value, key)!.value as unknown;
    if (!isObject(member) || isNodesOwn(key)) continue;
    const isClass = typeof member === 'function' && (/^[A-Z]/.test(key) || Object.keys(member).length > 0);
    const isWatched = key === 'prototype' || (depth > 1 && (isClass || isTable(member)));
    found.push(...register(`${name}.${key}`, member, isWatched ? Math.max(depth - 1, 1) : 0));
  }
  return found;
}

/** The global object and all that it offers. */
export function registerGlobals(): object[] {
  for (const name of LAZY_GLOBALS) void Reflect.get(globalThis, name);
  const iterator = Object.getPrototypeOf([].values()) as object;
  const unnamed = {
    TypedArray: Object.getPrototypeOf(Int8Array),
    ArrayIterator: iterator,
    Iterator: Object.getPrototypeOf(iterator),
  };
  register('process.env', process.env, 0);
  register('morphrank', morphrank, 1);
  return [
    ...register('process', process, 1),
    ...Object.entries({ Buffer, console, performance, Intl }).flatMap(([name, value]) => register(name, value, 2)),
    ...register('globalThis', globalThis, 2),
    ...Object.entries(unnamed).flatMap(([name, value]) => register(name, value, 1)),
  ];
}

/** One of Node's modules. Gives nothing the second time. */
export function registerModule(specifier: string): object[] {
  const exports = getBuiltinModule(specifier);
  if (!exports || builtInNames.has(exports)) return [];
  const name = `node:${specifier.replace(/^node:/, '')}`;
  // Reading each export, as `import` does, makes those that Node makes on first use.
  const members = Object.entries(exports).filter(([key]) => !isNodesOwn(key));
  const found = register(name, exports, 2);
  return [
    ...found,
    ...members.flatMap(([key, member]) =>
      register(`${name}.${key}`, member, isObject(member) && isTable(member) ? 1 : 0),
    ),
  ];
}
