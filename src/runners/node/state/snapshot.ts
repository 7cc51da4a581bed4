// Remembers objects and variables, tells whether they have changed, and puts them back.
import { types } from 'node:util';

/** One thing that may change. */
export interface Part {
  isSame(): boolean;
  restore(): void;
}

const { ownKeys, getOwnPropertyDescriptor, defineProperty, deleteProperty, getPrototypeOf, isExtensible } = Reflect;
const { is, keys } = Object;

export function sameItems(now: ArrayLike<unknown>, before: readonly unknown[]): boolean {
  if (now.length !== before.length) return false;
  for (let i = 0; i < before.length; i++) if (!is(now[i], before[i])) return false;
  return true;
}

export function listPart(read: () => unknown[], write: (values: unknown[]) => void): Part {
  const before = read();
  return { isSame: () => sameItems(read(), before), restore: () => write(before) };
}

/** Runs none of the object's getters. `ignored` keys may come, go and change. */
export function propertiesPart(object: object, ignored?: (key: string | symbol) => boolean): Part {
  const keysNow = ignored ? () => ownKeys(object).filter((key) => !ignored(key)) : () => ownKeys(object);
  const [all, before] = [ownKeys(object), keysNow()];
  const properties = before.map((key) => getOwnPropertyDescriptor(object, key)!);
  const [prototype, wasExtensible] = [getPrototypeOf(object), isExtensible(object)];
  const isKept = (i: number): boolean => {
    const property = properties[i];
    if ('value' in property) return is((object as Record<string | symbol, unknown>)[before[i]], property.value);
    const now = getOwnPropertyDescriptor(object, before[i]);
    return now?.get === property.get && now?.set === property.set;
  };
  return {
    isSame() {
      if (!sameItems(ownKeys(object), all) && !(ignored && sameItems(keysNow(), before))) return false;
      for (let i = 0; i < before.length; i++) if (!isKept(i)) return false;
      return getPrototypeOf(object) === prototype && isExtensible(object) === wasExtensible;
    },
    restore() {
      // Keys keep the order in which they were added, so all from the first that is out of place must go.
      const now = keysNow();
      const first = now.findIndex((key, i) => key !== before[i]);
      if (first >= 0) for (const key of now.slice(first)) deleteProperty(object, key);
      before.forEach((key, i) => defineProperty(object, key, properties[i]));
      Reflect.setPrototypeOf(object, prototype);
    },
  };
}

/** Listing a long array's keys is slow, and such an array seldom gains a name. */
const SHORT_ARRAY = 64;

function arrayPart(array: unknown[]): Part {
  const before = Array.from(array);
  const wasExtensible = isExtensible(array);
  const hasNoNames = (): boolean => array.length > SHORT_ARRAY || keys(array).length === array.length;
  return {
    isSame: () => sameItems(array, before) && hasNoNames() && isExtensible(array) === wasExtensible,
    restore() {
      array.length = 0;
      for (const key of keys(array)) deleteProperty(array, key);
      for (let i = 0; i < before.length; i++) array[i] = before[i];
    },
  };
}

function mapPart(map: Map<unknown, unknown>): Part {
  const { forEach, clear, set } = Map.prototype;
  const before: unknown[] = [];
  forEach.call(map, (value, key) => before.push(key, value));
  return {
    isSame() {
      let [i, isSame] = [0, true];
      forEach.call(map, (value, key) => {
        if (!is(key, before[i++]) || !is(value, before[i++])) isSame = false;
      });
      return isSame && i === before.length;
    },
    restore() {
      clear.call(map);
      for (let i = 0; i < before.length; i += 2) set.call(map, before[i], before[i + 1]);
    },
  };
}

function bytesPart(value: ArrayBufferView | ArrayBufferLike): Part {
  const bytes = ArrayBuffer.isView(value)
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
    : Buffer.from(value);
  const before = Buffer.from(bytes);
  return { isSame: () => before.equals(bytes), restore: () => bytes.set(before) };
}

export const isBinary = (value: object): value is ArrayBufferView | ArrayBufferLike =>
  ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value);

export const isPlainArray = (value: object): value is unknown[] =>
  Array.isArray(value) && keys(value).length === value.length;

/** A function in sloppy mode has these, and reading one walks the stack. Unlike a class's own, they cannot be set. */
const isOfTheStack = (key: string | symbol): boolean => key === 'arguments' || key === 'caller';

function hasStackProperties(value: object): boolean {
  const isFixed = (property?: PropertyDescriptor): boolean => property?.writable === false && !property.configurable;
  return (
    typeof value === 'function' && ['arguments', 'caller'].every((key) => isFixed(getOwnPropertyDescriptor(value, key)))
  );
}

/** What can change of the object itself, apart from the objects that it holds. */
export function partsOf(value: object): Part[] {
  if (isPlainArray(value)) return [arrayPart(value)];
  if (isBinary(value)) return [bytesPart(value)];
  if (getPrototypeOf(value) === URL.prototype)
    return [
      listPart(
        () => [(value as URL).href],
        ([href]) => Object.assign(value, { href }),
      ),
    ];
  const parts = [propertiesPart(value, hasStackProperties(value) ? isOfTheStack : undefined)];
  if (types.isMap(value)) parts.push(mapPart(value));
  else if (types.isDate(value))
    parts.push(
      listPart(
        () => [value.getTime()],
        ([time]) => value.setTime(time as number),
      ),
    );
  else if (types.isSet(value)) {
    const { values, clear, add } = Set.prototype;
    parts.push(
      listPart(
        () => [...values.call(value)],
        (items) => (clear.call(value), items.forEach((item) => add.call(value, item))),
      ),
    );
  }
  return parts;
}

export class Snapshot<Label> {
  private readonly parts: Part[] = [];
  readonly labels: Label[] = [];

  add(label: Label, ...parts: Part[]): void {
    for (const part of parts) {
      this.parts.push(part);
      this.labels.push(label);
    }
  }

  /** The label of the first part that has changed. */
  changed(): Label | undefined {
    const { parts } = this;
    let i = 0;
    try {
      while (i < parts.length && parts[i].isSame()) i++;
    } catch {
      // A getter has taken the place of a value, or a buffer was given away.
    }
    return this.labels[i];
  }

  /** Tells whether all is as it was afterwards. */
  restore(): boolean {
    try {
      for (const part of this.parts) if (!part.isSame() && (part.restore(), !part.isSame())) return false;
      return true;
    } catch {
      return false;
    }
  }
}
