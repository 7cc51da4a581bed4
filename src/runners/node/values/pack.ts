// Flattens a value. Inputs are packed on every `run`, so the common shapes come first and stay cheap.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual, types } from 'node:util';
import { classOf, hasPrivateFields, isNative, Tag, type Callable, type Names, type Packed } from './packed-format.js';

/** Built-in classes whose whole content is written below. Others hold state that cannot be read. */
const TRANSPARENT = new Set<unknown>([Object, Array, Map, Set, Date, RegExp]);

const classProblems = new WeakMap<object, string | null>();

function problemOfClass(prototype: object | null): string | null {
  if (prototype === null) return null;
  let problem = classProblems.get(prototype);
  if (problem === undefined) {
    const type = classOf(prototype);
    // Node writes many of its own classes in JavaScript, and gives them a tag.
    const builtIn = type && (isNative(type) || (globalThis as Record<string, unknown>)[type.name] === type);
    if (!type) problem = 'an object whose prototype belongs to no class';
    else if (builtIn) problem = TRANSPARENT.has(type) || type.name.endsWith('Error') ? null : `a ${type.name}`;
    else if (hasPrivateFields(type)) problem = `an instance of ${type.name}, which has private fields`;
    else problem = problemOfClass(Object.getPrototypeOf(prototype));
    classProblems.set(prototype, problem);
  }
  return problem;
}

class Packer {
  numbers = new Float64Array(256);
  length = 0;
  readonly strings: string[] = [];
  problem: string | undefined;
  private readonly seen = new Map<object, number>();
  private readonly keyNumbers = new Map<string, number>();
  private lastKey: string | undefined;

  constructor(private readonly names: Names) {}

  private put(number: number): void {
    if (this.length === this.numbers.length) {
      const larger = new Float64Array(this.length * 4);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[this.length++] = number;
  }

  /** The length keeps ['ab', 'c'] apart from ['a', 'bc'] in the key. */
  private putText(text: string): void {
    this.put(text.length);
    this.strings.push(text);
  }

  private putTagged(tag: Tag, text: string): void {
    this.put(tag);
    this.putText(text);
  }

  private refuse(what: string): void {
    this.problem ??= this.lastKey === undefined ? what : `${what} (near the property "${this.lastKey}")`;
    this.putTagged(Tag.Unsupported, what);
  }

  value(value: unknown): void {
    if (typeof value === 'number') {
      if (value !== value) return this.put(Tag.NaN);
      this.put(Tag.Number);
      this.put(value);
    } else if (typeof value === 'string') this.putTagged(Tag.String, value);
    else if (typeof value === 'object') {
      if (value === null) this.put(Tag.Null);
      else this.object(value);
    } else if (typeof value === 'boolean') this.put(value ? Tag.True : Tag.False);
    else if (typeof value === 'undefined') this.put(Tag.Undefined);
    else if (typeof value === 'bigint') this.putTagged(Tag.BigInt, String(value));
    else if (typeof value === 'symbol') {
      const name = Symbol.keyFor(value);
      if (name === undefined) this.refuse(`the symbol ${value.toString()}`);
      else this.putTagged(Tag.Symbol, name);
    } else {
      const name = this.names.nameOf(value as Callable);
      if (name !== undefined) this.putTagged(Tag.Function, name);
      else
        this.refuse(
          `the function ${(value as Callable).name || '(anonymous)'}, which is not declared at the top of a module`,
        );
    }
  }

  private object(value: object): void {
    const number = this.seen.get(value);
    if (number !== undefined) {
      this.put(Tag.Seen);
      return this.put(number);
    }
    this.seen.set(value, this.seen.size);
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === Array.prototype && Array.isArray(value)) return this.array(value);
    if (prototype === Object.prototype || prototype === null) {
      this.put(prototype ? Tag.Object : Tag.Dictionary);
      return this.properties(value);
    }
    if (ArrayBuffer.isView(value) || types.isArrayBuffer(value)) return this.bytes(value);
    if (prototype === URL.prototype) {
      if (Object.keys(value).length > 0) return this.refuse('a URL with properties of its own');
      return this.putTagged(Tag.Url, (value as URL).href);
    }
    this.instance(value, prototype);
  }

  private array(value: unknown[]): void {
    const items = Object.values(value);
    if (items.length !== value.length || (items.length > 0 && !isDense(value))) {
      this.put(Tag.KeyedArray);
      this.put(value.length);
      return this.properties(value, 'length');
    }
    this.put(Tag.Array);
    this.put(value.length);
    for (let i = 0; i < value.length; i++) this.value(value[i]);
  }

  private properties(value: object, ...skipped: string[]): void {
    const visible = Object.keys(value);
    let keys: (string | symbol)[] = Reflect.ownKeys(value);
    const allVisible = keys.length === visible.length;
    if (!allVisible) keys = keys.filter((key) => !skipped.includes(key as string));
    this.put(keys.length);
    for (const key of allVisible ? visible : keys) {
      if (typeof key === 'symbol') {
        this.refuse(`a property named by the symbol ${key.toString()}`);
        continue;
      }
      const known = this.keyNumbers.get(key);
      const hidden = !allVisible && !Object.prototype.propertyIsEnumerable.call(value, key);
      this.put((known ?? this.keyNumbers.size) * 2 + Number(hidden));
      if (known === undefined) {
        this.keyNumbers.set(key, this.keyNumbers.size);
        this.putText(key);
      }
      this.lastKey = key;
      this.value((value as Record<string, unknown>)[key]);
    }
  }

  private bytes(value: ArrayBufferView | ArrayBuffer): void {
    const type = value.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => object;
    if ((globalThis as Record<string, unknown>)[type.name] !== type) return this.refuse(`an instance of ${type.name}`);
    const isView = ArrayBuffer.isView(value);
    const bytes = isView ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : Buffer.from(value);
    // Listing the keys of a long typed array is slow; comparing it with a bare view of itself is not.
    if (types.isTypedArray(value) ? !isDeepStrictEqual(value, value.subarray()) : Object.keys(value).length > 0) {
      return this.refuse(`a ${type.name} with properties of its own`);
    }
    this.putTagged(Tag.Bytes, type.name);
    this.putText(bytes.toString('latin1'));
  }

  private instance(value: object, prototype: object): void {
    const problem = problemOfClass(prototype);
    const type = classOf(prototype);
    if (problem !== null) this.refuse(problem);
    else if (!TRANSPARENT.has(type)) {
      const name = this.names.nameOf(type!);
      if (name !== undefined) this.putTagged(Tag.Class, name);
      else
        this.refuse(
          `an instance of ${type!.name}, a class that is neither exported nor declared at the top of a module`,
        );
    }
    if (Array.isArray(value)) return this.array(value);
    if (types.isMap(value) || types.isSet(value)) {
      const isMap = types.isMap(value);
      const items = isMap ? [...Map.prototype.entries.call(value)].flat() : [...Set.prototype.values.call(value)];
      this.put(isMap ? Tag.Map : Tag.Set);
      this.put(items.length);
      for (const item of items) this.value(item);
    } else if (types.isDate(value)) {
      this.put(Tag.Date);
      this.value(value.getTime());
    } else if (types.isRegExp(value)) {
      this.putTagged(Tag.RegExp, value.source);
      this.putText(value.flags);
    } else if (types.isNativeError(value)) {
      this.put(Tag.Error);
      // A stack holds paths and line numbers, which are no part of a result.
      return this.properties(value, 'stack');
    } else this.put(Tag.Object);
    this.properties(value);
  }
}

function isDense(array: unknown[]): boolean {
  for (let i = 0; i < array.length; i++) if (array[i] === undefined && !(i in array)) return false;
  return true;
}

export function pack(value: unknown, names: Names): Packed {
  const packer = new Packer(names);
  try {
    packer.value(value);
  } catch (error) {
    packer.problem = `a value that cannot be read (${String(error)})`;
    packer.length = packer.strings.length = 0;
  }
  const { strings, problem } = packer;
  const numbers = packer.numbers.slice(0, packer.length);
  // SHA-1 for its speed: it has to tell honest values apart, not withstand forgery.
  const key = createHash('sha1').update(numbers).update(strings.join(''), 'utf16le').digest('base64');
  return { numbers, strings, key, problem };
}
