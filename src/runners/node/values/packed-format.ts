// The flat form in which inputs and outputs are copied, compared and sent between processes.

/** A value as tags and numbers, with its texts on the side. */
export interface Packed {
  numbers: Float64Array;
  strings: string[];
  /** Equal for two values only if they have the same content, classes, key order and sharing of parts. */
  key: string;
  /** Names the first part that cannot be copied. The key may then miss a difference, and the value cannot leave its load. */
  problem?: string;
  /** The parts that cannot be copied. A copy holds the very same ones. */
  shared?: unknown[];
  /** The names of the modules' constants that it holds. A copy holds those of the load that unpacks it. */
  constants?: string[];
  /** Set on an output when a copy could be told from it, as by its stack or by being frozen. */
  isInexact?: boolean;
}

export type Callable = (...parameters: never[]) => unknown;

/** Names the classes, functions and constants of modules, so that a value can move between two loads of them. */
export interface Names {
  nameOf(value: object | symbol): string | undefined;
  lookUp(name: string): unknown;
  /** The project's folder. Keys are the same wherever it lies. */
  root?: string;
}

/** The part of a packed value that can be sent to another process. */
export const portable = (packed: Packed): Packed => ({ ...packed, shared: undefined });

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
  /** A function or constant of a module: its name, and a hash of its content. */
  Named,
  /** An object that was met before, by its number. */
  Seen,
  /** The next object belongs to the class that comes first. */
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
  /** The next of the parts that cannot be copied: what it is, and a hash of what can be read of it. */
  Shared,
}

/** A prototype's class, if it really is that class's prototype. */
export function classOf(prototype: object): Callable | undefined {
  const { constructor } = prototype as { constructor?: unknown };
  return typeof constructor === 'function' && constructor.prototype === prototype
    ? (constructor as Callable)
    : undefined;
}

export const sourceOf = (callable: unknown): string => Function.prototype.toString.call(callable);

/** Private fields are out of every copier's reach. */
export function hasPrivateFields(callable: Callable): boolean {
  return /[\w)\]]\s*\??\.#[\p{L}_$]/u.test(sourceOf(callable));
}

export function isNative(callable: Callable): boolean {
  return /\[native code\]\s*\}$/.test(sourceOf(callable));
}

/** About how much memory it takes. */
export const sizeOf = ({ numbers, strings }: Packed): number =>
  strings.reduce((sum, text) => sum + 24 + text.length, numbers.byteLength);
