// What one load of the modules holds: the names of its constants, and whether anything in it has changed.
import { types } from 'node:util';
import { classOf, hasPrivateFields, isNative, sourceOf, type Callable, type Names } from '../values/packed-format.js';
import { builtInNames, builtInsByName } from './built-ins.js';
import { isOwnClosure } from './closures.js';
import { isBinary, isPlainArray, listPart, partsOf, Snapshot } from './snapshot.js';

/** The variables of one module. */
export interface Scope {
  /** Relative to the project. */
  file: string;
  names: string[];
  read(): unknown[];
  write(values: unknown[]): void;
}

/** How a value is reached from a variable. The key of a place without a parent names that variable. */
interface Place {
  parent?: Place;
  key: string | number | symbol;
}

const READABLE = new Set<unknown>([Object, Array, Map, Set, Date, RegExp, Error, TypeError, RangeError, Function, URL]);
/** Instances of these never change. */
const CONSTANT = new Set<unknown>([TextEncoder, Intl.Collator, Intl.NumberFormat, Intl.DateTimeFormat, Intl.Segmenter]);

/** Runs none of the object's getters, but for those through which compiled modules export. */
function forEachMember(value: object, visit: (member: unknown, key: Place['key']) => void): void {
  if (types.isProxy(value) || isBinary(value)) return;
  if (isPlainArray(value)) return Array.prototype.forEach.call(value, visit);
  let count = 0;
  if (types.isMap(value))
    Map.prototype.forEach.call(value, (item, key) => (visit(key, `#${count++}`), visit(item, `#${count++}`)));
  else if (types.isSet(value)) Set.prototype.forEach.call(value, (item) => visit(item, `#${count++}`));
  const isExports = Object.hasOwn(value, '__esModule');
  for (const key of Reflect.ownKeys(value)) {
    try {
      const { value: member, get, set } = Object.getOwnPropertyDescriptor(value, key)!;
      visit(get && isExports ? get.call(value) : member, key);
      if (get) visit(get, `get ${String(key)}`);
      if (set) visit(set, `set ${String(key)}`);
    } catch {
      // An export of a module that has not run yet.
    }
  }
}

/** Whether the object can hold state that no property shows, as a closure, a private field or an iterator does. */
function hidesState(value: object): boolean {
  if (types.isProxy(value)) return true;
  if (typeof value === 'function') {
    if (isNative(value as Callable)) return value.name.startsWith('bound ');
    return isOwnClosure(value) || /\bstatic\s+(#|accessor\b)/.test(sourceOf(value));
  }
  if (isBinary(value)) return false;
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    if (prototype === Object.prototype || prototype === Array.prototype) return false;
    const type = classOf(prototype);
    if (READABLE.has(type) || CONSTANT.has(type)) return false;
    // Generators and iterators belong to no class.
    if (type ? isOwnClosure(type) || hasPrivateFields(type) : Object.hasOwn(prototype, Symbol.toStringTag)) return true;
  }
  return false;
}

/** The data that these constants hold, for undoing what a subject writes to them. */
export function snapshotOfData(constants: string[], names: Names): Snapshot<object> {
  const snapshot = new Snapshot<object>();
  const found = new Set(constants.map((name) => Object(names.lookUp(name)) as object));
  for (const value of found) {
    if (builtInNames.has(value) || types.isProxy(value) || types.isModuleNamespaceObject(value)) continue;
    snapshot.add(value, ...partsOf(value));
    forEachMember(value, (member) => void (typeof member === 'object' && member !== null && found.add(member)));
  }
  return snapshot;
}

const nameAt = ({ parent, key }: Place): string => (parent ? `${nameAt(parent)}/${String(key)}` : String(key));
const variableAt = (place: Place): string => (place.parent ? variableAt(place.parent) : String(place.key));

export class ModuleState implements Names {
  /** Names the first state that is out of sight. Then any use of the load may have changed it. */
  hidden: string | undefined;
  private readonly places = new Map<unknown, Place>();
  private readonly snapshot = new Snapshot<() => string>();
  private byName?: Map<string, unknown>;

  /** What `ignored` holds is neither a constant nor state. With `hidden` set, only names are needed. */
  constructor(
    scopes: Scope[],
    readonly root: string,
    ignored: unknown[],
    hidden?: string,
  ) {
    this.hidden = hidden;
    const skipped = new Set(ignored);
    const reach = (value: unknown, place: Place): void => {
      const type = typeof value;
      if (type !== 'symbol' && type !== 'function' && (type !== 'object' || value === null)) return;
      if (!this.places.has(value) && !builtInNames.has(value) && !skipped.has(value)) this.places.set(value, place);
    };
    for (const scope of scopes) this.addScope(scope, reach);
    for (const [value, parent] of this.places as Map<object | symbol, Place>) {
      if (typeof value === 'symbol') continue;
      forEachMember(value, (member, key) => reach(member, { parent, key }));
      if (types.isProxy(value) || !types.isGeneratorFunction(value))
        reach(types.isProxy(value) || Object.getPrototypeOf(value), { parent, key: '__proto__' });
      // A namespace only forwards to variables that are watched where they are declared.
      if (this.hidden !== undefined || types.isModuleNamespaceObject(value)) continue;
      if (hidesState(value)) this.hidden = variableAt(parent);
      else this.snapshot.add(() => variableAt(parent), ...partsOf(value));
    }
  }

  private addScope({ file, names, read, write }: Scope, reach: (value: unknown, place: Place) => void): void {
    const label = (i: number): string => `\`${names[i]}\` in ${file}`;
    try {
      const values = read();
      values.forEach((value, i) => reach(value, { key: label(i) }));
      this.snapshot.add(
        () => label(read().findIndex((value, i) => !Object.is(value, values[i]))),
        listPart(read, write),
      );
    } catch {
      this.hidden ??= `the variables of ${file}`;
    }
  }

  /** The variable behind the first change, or the state that is out of sight. */
  changed(): string | undefined {
    return this.hidden ?? this.snapshot.changed()?.();
  }

  /** Tells whether the load is as new afterwards. */
  restore(): boolean {
    return this.hidden === undefined && this.snapshot.restore();
  }

  nameOf(value: object | symbol): string | undefined {
    const place = this.places.get(value);
    return place ? nameAt(place) : builtInNames.get(value);
  }

  lookUp(name: string): unknown {
    this.byName ??= new Map(Array.from(this.places, ([value, place]) => [nameAt(place), value]));
    return this.byName.get(name) ?? builtInsByName.get(name);
  }
}
