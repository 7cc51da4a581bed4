// Tells whether the user's modules are still as they were when loaded. Looking is much cheaper than loading again.
import { types } from 'node:util';
import { classOf, hasPrivateFields, isNative, type Callable } from '../values/packed-format.js';
import { TOP_LEVEL_MARK } from '../program.js';
import { addedToBuiltIns } from './built-ins.js';
import type { LoadedModule } from './loader.js';
import { packageValues } from './packages.js';

const READABLE = new Set<unknown>([Object, Array, Map, Set, Date, RegExp, Error, TypeError, RangeError, Function]);
/** Instances of these never change. */
const CONSTANT = new Set<unknown>([TextEncoder, Intl.Collator, Intl.NumberFormat, Intl.DateTimeFormat, Intl.Segmenter]);

const sourceOf = (callable: unknown): string => Function.prototype.toString.call(callable);

function sameItems(now: ArrayLike<unknown>, before: unknown[]): boolean {
  if (now.length !== before.length) return false;
  for (let i = 0; i < before.length; i++) if (!Object.is(now[i], before[i])) return false;
  return true;
}

function sameEntries(map: Map<unknown, unknown>, before: unknown[]): boolean {
  let i = 0;
  let isSame = true;
  Map.prototype.forEach.call(map, (value, key) => {
    if (!Object.is(key, before[i++]) || !Object.is(value, before[i++])) isSame = false;
  });
  return isSame && i === before.length;
}

export class ModuleState {
  /** Set when some state is out of sight, such as a closure's variables. Every use then counts as a change. */
  private hidden = false;
  private readonly tests: (() => boolean)[] = [];
  private readonly waiting: unknown[] = [];
  private readonly seen: Set<unknown>;

  /** `ignored` holds functions that the subject never calls. */
  constructor(loaded: Map<string, LoadedModule>, ignored: unknown[]) {
    this.seen = new Set([globalThis, process, console, Math, JSON, ...ignored]);
    try {
      this.watch(() => [loaded.size]);
      this.watch(addedToBuiltIns);
      for (const module of loaded.values()) {
        this.watch(module.read);
        if (module.source.kind !== 'esm') this.watch(() => [module.exports]);
      }
      while (this.waiting.length > 0 && !this.hidden) this.visit(this.waiting.pop() as object);
    } catch {
      this.hidden = true;
    }
  }

  isIntact(): boolean {
    return !this.hidden && this.tests.every((test) => test());
  }

  private watch(read: () => ArrayLike<unknown>): void {
    const before = Array.from(read());
    this.tests.push(() => sameItems(read(), before));
    for (const value of before) this.follow(value);
  }

  private follow(value: unknown): void {
    if (Object(value) !== value || this.seen.has(value) || packageValues.has(value)) return;
    this.seen.add(value);
    this.waiting.push(value);
  }

  private visit(value: object): void {
    if (types.isProxy(value)) this.hidden = true;
    else if (typeof value === 'function') this.visitFunction(value as Callable);
    else if (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)) {
      const bytes = ArrayBuffer.isView(value)
        ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
        : Buffer.from(value);
      const before = Buffer.from(bytes);
      this.tests.push(() => before.equals(bytes));
    } else this.visitObject(value);
  }

  private visitFunction(callable: Callable): void {
    if (isNative(callable)) this.hidden ||= callable.name.startsWith('bound ');
    else if (!sourceOf(callable).includes(TOP_LEVEL_MARK) || /\bstatic\s+#/.test(sourceOf(callable)))
      this.hidden = true;
    else {
      // A generator function's prototype is a built-in one in all but name.
      if (types.isGeneratorFunction(callable as unknown)) this.seen.add(callable.prototype);
      this.watchProperties(callable);
      const parent = Object.getPrototypeOf(callable) as unknown;
      if (typeof parent === 'function') this.follow(parent);
    }
  }

  private visitObject(value: object): void {
    const prototype = Object.getPrototypeOf(value) as object | null;
    // A namespace only forwards to variables that are watched where they are declared.
    if (prototype === null && (value as Record<symbol, unknown>)[Symbol.toStringTag] === 'Module') return;
    if (prototype === URL.prototype) return this.watch(() => [(value as URL).href]);
    if (prototype && CONSTANT.has(classOf(prototype))) return;
    this.visitPrototypes(prototype);
    if (Array.isArray(value) && Object.keys(value).length === value.length) return this.watch(() => value);
    if (types.isMap(value)) {
      const before = [...Map.prototype.entries.call(value)].flat();
      this.tests.push(() => sameEntries(value, before));
      for (const item of before) this.follow(item);
    } else if (types.isSet(value)) this.watch(() => [...Set.prototype.values.call(value)]);
    else if (types.isDate(value)) this.watch(() => [value.getTime()]);
    this.watchProperties(value);
  }

  /** Runs none of the object's getters. */
  private watchProperties(object: object): void {
    const keys = Reflect.ownKeys(object);
    const fields: [PropertyKey, unknown][] = [];
    for (const key of keys) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(object, key)!;
      if (!get && !set) fields.push([key, value]);
      for (const part of [value, get, set]) this.follow(part);
    }
    this.tests.push(() => {
      for (const [key, value] of fields) if (!Object.is(Reflect.get(object, key), value)) return false;
      return sameItems(Reflect.ownKeys(object), keys);
    });
  }

  private visitPrototypes(first: object | null): void {
    for (let prototype = first; prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
      const type = classOf(prototype);
      if (READABLE.has(type)) return;
      // Generators and iterators belong to no class, and keep their place out of sight.
      if (!type && Object.hasOwn(prototype, Symbol.toStringTag)) this.hidden = true;
      else if (!type) this.follow(prototype);
      else if (isNative(type) || hasPrivateFields(type) || !sourceOf(type).includes(TOP_LEVEL_MARK)) this.hidden = true;
      else this.follow(type);
    }
  }
}
