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

/** Why an object that is neither plain nor an array cannot be copied. */
function problemOf(value: object, prototype: object): string | null {
  const hasOwnProperties = (): boolean => Object.keys(value).length > 0;
  if (prototype === URL.prototype) return hasOwnProperties() ? 'a URL with properties of its own' : null;
  if (!ArrayBuffer.isView(value) && !types.isArrayBuffer(value)) return problemOfClass(prototype);
  const type = value.constructor;
  if ((globalThis as Record<string, unknown>)[type.name] !== type) return `an instance of ${type.name}`;
  // Listing the keys of a long typed array is slow; comparing it with a bare view of itself is not.
  const hasMore = types.isTypedArray(value) ? !isDeepStrictEqual(value, value.subarray()) : hasOwnProperties();
  return hasMore ? `a ${type.name} with properties of its own` : null;
}

interface PackOptions {
  /** For an output: runs none of its getters or proxy traps, and notes what a copy would lack. */
  isOutput?: boolean;
  /** Writes constants and what cannot be copied like anything else. */
  byContent?: boolean;
}

class Packer {
  numbers = new Float64Array(64);
  length = 0;
  readonly strings: string[] = [];
  problem?: string;
  shared?: unknown[];
  constants?: string[];
  isInexact?: boolean;
  /** What only the key holds. */
  private traits = '';
  private holdsRoot = false;
  private readonly seen = new Map<object, number>();
  private readonly keyNumbers = new Map<string, number>();
  private lastKey: string | undefined;

  constructor(
    private readonly names: Names,
    private readonly options: PackOptions,
  ) {}

  key(): string {
    const texts = this.holdsRoot ? this.strings.map((text) => this.withoutRoot(text)) : this.strings;
    // SHA-1 for its speed: it has to tell honest values apart, not withstand forgery.
    const hash = createHash('sha1').update(this.numbers.subarray(0, this.length));
    return hash.update(texts.join('') + this.traits, 'utf16le').digest('base64');
  }

  private withoutRoot(text: string): string {
    return text.replaceAll(this.names.root!, '\0root');
  }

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
    const { root } = this.names;
    const holdsRoot = root !== undefined && text.length >= root.length && text.includes(root);
    this.holdsRoot ||= holdsRoot;
    this.put((holdsRoot ? this.withoutRoot(text) : text).length);
    this.strings.push(text);
  }

  private putTagged(tag: Tag, text: string): void {
    this.put(tag);
    this.putText(text);
  }

  private contentOf(value: unknown): string {
    if (typeof value !== 'object' || this.options.byContent) return '';
    return pack(value, this.names, { isOutput: true, byContent: true }).key;
  }

  share(value: unknown, what: string, content = ''): void {
    this.problem ??= this.lastKey === undefined ? what : `${what} (near the property "${this.lastKey}")`;
    (this.shared ??= []).push(value);
    this.putTagged(Tag.Shared, what);
    this.putText(content);
  }

  /** Tells whether the value has a name. */
  private named(value: object | symbol): boolean {
    const name = this.names.nameOf(value);
    if (name === undefined) return false;
    if (typeof value === 'object') (this.constants ??= []).push(name);
    this.putTagged(Tag.Named, name);
    this.putText(this.contentOf(value));
    return true;
  }

  private noteTrait(trait: string): void {
    this.isInexact = true;
    this.traits += `${this.length}${trait}`;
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
      if (name !== undefined) this.putTagged(Tag.Symbol, name);
      else if (!this.named(value)) this.share(value, `the symbol ${value.toString()}`);
    } else if (!this.named(value as Callable)) {
      const name = (value as Callable).name || '(anonymous)';
      this.share(value, `the function ${name}, which is not declared at the top of a module`);
    }
  }

  private object(value: object): void {
    const number = this.seen.get(value);
    if (number !== undefined) {
      this.put(Tag.Seen);
      return this.put(number);
    }
    const { isOutput, byContent } = this.options;
    if (!byContent && this.named(value)) return;
    if (isOutput && types.isProxy(value)) return this.share(value, 'a proxy');
    if (isOutput && !Object.isExtensible(value)) this.noteTrait(Object.isFrozen(value) ? 'frozen' : 'closed');
    const prototype = Object.getPrototypeOf(value) as object | null;
    const isPlain = prototype === Object.prototype || prototype === null;
    const problem = isPlain || prototype === Array.prototype ? null : problemOf(value, prototype);
    if (problem !== null && !byContent) return this.share(value, problem, this.contentOf(value));
    this.seen.set(value, this.seen.size);
    if (prototype === Array.prototype && Array.isArray(value)) return this.array(value);
    if (isPlain) {
      this.put(prototype ? Tag.Object : Tag.Dictionary);
      return this.properties(value);
    }
    if (ArrayBuffer.isView(value) || types.isArrayBuffer(value)) return this.bytes(value);
    if (prototype === URL.prototype) return this.putTagged(Tag.Url, (value as URL).href);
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
      const hidden = Number(!allVisible && !Object.prototype.propertyIsEnumerable.call(value, key));
      if (typeof key === 'symbol') {
        this.put(-1 - hidden);
        if (Symbol.keyFor(key) !== undefined) this.value(key);
        else if (!this.named(key)) this.share(key, `a property named by the symbol ${key.toString()}`);
      } else {
        const known = this.keyNumbers.get(key);
        this.put((known ?? this.keyNumbers.size) * 2 + hidden);
        if (known === undefined) {
          this.keyNumbers.set(key, this.keyNumbers.size);
          this.putText(key);
        }
        this.lastKey = key;
      }
      if (this.options.isOutput) this.unread(Object.getOwnPropertyDescriptor(value, key)!);
      else this.value((value as Record<string | symbol, unknown>)[key]);
    }
  }

  private unread(property: PropertyDescriptor): void {
    if (property.get || property.set) return this.share(undefined, 'a getter');
    if (!property.writable) this.noteTrait('fixed');
    this.value(property.value);
  }

  private bytes(value: ArrayBufferView | ArrayBuffer): void {
    const isView = ArrayBuffer.isView(value);
    const bytes = isView ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : Buffer.from(value);
    if (isView && value.byteLength !== value.buffer.byteLength) this.isInexact = true;
    this.putTagged(Tag.Bytes, value.constructor.name);
    this.putText(bytes.toString('latin1'));
  }

  private instance(value: object, prototype: object): void {
    const type = classOf(prototype);
    if (type && !TRANSPARENT.has(type)) {
      this.put(Tag.Class);
      if (!this.named(type))
        this.share(
          type,
          `an instance of ${type.name}, a class that is neither exported nor declared at the top of a module`,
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
      this.isInexact = true;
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

export function pack(value: unknown, names: Names, options: PackOptions = {}): Packed {
  let packer = new Packer(names, options);
  try {
    packer.value(value);
  } catch (error) {
    packer = new Packer(names, options);
    packer.share(value, `a value that cannot be read (${String(error)})`);
  }
  const { strings, problem, shared, constants, isInexact } = packer;
  const numbers = packer.numbers.slice(0, packer.length);
  return { numbers, strings, key: packer.key(), problem, shared, constants, isInexact };
}
