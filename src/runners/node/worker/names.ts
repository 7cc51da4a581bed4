// Names the classes and functions of one load, the same in every load and on every machine.
import { relative } from 'node:path';
import type { Callable, Names } from '../values/packed-format.js';
import type { LoadedModule } from './loader.js';
import { packageValues, packageValuesByName } from './packages.js';

const globals = globalThis as Record<string, unknown>;
const BUILT_IN = 'global ';

export function namesOf(loaded: Map<string, LoadedModule>, folder: string): Names {
  const byName = new Map<string, Callable>();
  const byValue = new Map<Callable, string>();
  const scanned = new Set<LoadedModule>();

  function add(name: string, value: unknown, depth: number): void {
    if (typeof value === 'function') {
      byName.set(name, value as Callable);
      if (!byValue.has(value as Callable)) byValue.set(value as Callable, name);
    }
    if (depth === 0 || Object(value) !== value || Array.isArray(value) || ArrayBuffer.isView(value)) return;
    for (const key of Object.keys(value!))
      add(`${name}.${key}`, Object.getOwnPropertyDescriptor(value, key)!.value, depth - 1);
  }

  /** Most inputs are plain data, so this waits until a name is needed. */
  function scan(): void {
    for (const module of loaded.values()) {
      if (scanned.has(module) || module.source.kind === 'json') continue;
      scanned.add(module);
      const file = relative(folder, module.path).replaceAll('\\', '/');
      module.read().forEach((value, i) => add(`${module.names[i]} in ${file}`, value, 1));
      add(file, module.exports, 2);
    }
  }

  return {
    nameOf(callable) {
      if (globals[callable.name] === callable) return BUILT_IN + callable.name;
      if (packageValues.has(callable)) return packageValues.get(callable);
      scan();
      return byValue.get(callable);
    },
    lookUp(name) {
      if (name.startsWith(BUILT_IN)) return globals[name.slice(BUILT_IN.length)] as Callable;
      scan();
      return byName.get(name) ?? (packageValuesByName.get(name) as Callable | undefined);
    },
  };
}
