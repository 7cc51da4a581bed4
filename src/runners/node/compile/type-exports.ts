// TypeScript lets a module pass on another's type as if it were a value. Compiled file by file, that export would not link.
import type { Modules } from '../program.js';
import type { Exports } from './instrument.js';

/** By path, code that gives a module those of its types that others pass on, as values that are `undefined`. */
export function typeStubs(modules: Modules, exportsOf: Map<string, Exports>): Map<string, string> {
  function mayExport(path: string | undefined, name: string, seen: Set<string>): boolean {
    if (path === undefined || modules[path].kind !== 'esm') return true;
    if (seen.has(path)) return false;
    const { names, stars } = exportsOf.get(path)!;
    return (
      names.includes(name) || stars.some((specifier) => mayExport(modules[path].local[specifier], name, seen.add(path)))
    );
  }
  const missing = new Map<string, Set<string>>();
  for (const [path, { passedOn }] of exportsOf) {
    for (const [specifier, name] of modules[path].isCompiled ? passedOn : []) {
      const target = modules[path].local[specifier];
      if (!mayExport(target, name, new Set()))
        missing.set(target, (missing.get(target) ?? new Set<string>()).add(name));
    }
  }
  const stub = (name: string): string => `__morphrankType as ${JSON.stringify(name)}`;
  return new Map(
    [...missing].map(([path, names]) => [path, `\n;let __morphrankType;export{${[...names].map(stub).join()}};`]),
  );
}
