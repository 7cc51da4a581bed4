// The flat form in which inputs and outputs are copied, compared and sent between processes.

/** A value as tags and numbers, with its texts on the side. */
export interface Packed {
  numbers: Float64Array;
  strings: string[];
  /** Equal for two values only if they have the same content, classes, key order and sharing of parts. */
  key: string;
  /** Names the first part that cannot be copied. The key then ignores that part's content, and unpacking is ruled out. */
  problem?: string;
}

export type Callable = (...parameters: never[]) => unknown;

/** Names classes and functions, so that a value can move between two loads of the same modules. */
export interface Names {
  nameOf(callable: Callable): string | undefined;
  lookUp(name: string): Callable | undefined;
}

export enum Tag {
  Undefined,
  Null,
  True,
  False,
  NaN,
  Number,
  String,
  BigInt,
  Symbol,
  Function,
  /** An object that was met before, by its number. */
  Seen,
  /** The next object belongs to the named class. */
  Class,
  Object,
  Dictionary,
  Array,
  /** An array with holes or named properties. */
  KeyedArray,
  Map,
  Set,
  Date,
  RegExp,
  Error,
  Bytes,
  Url,
  Unsupported,
}

/** A prototype's class, if it really is that class's prototype. */
export function classOf(prototype: object): Callable | undefined {
  const { constructor } = prototype as { constructor?: unknown };
  return typeof constructor === 'function' && constructor.prototype === prototype
    ? (constructor as Callable)
    : undefined;
}

/** Private fields are out of every copier's reach. */
export function hasPrivateFields(callable: Callable): boolean {
  return /[\w)\]]\s*\??\.#[\p{L}_$]/u.test(Function.prototype.toString.call(callable));
}

export function isNative(callable: Callable): boolean {
  return /\[native code\]\s*\}$/.test(Function.prototype.toString.call(callable));
}
