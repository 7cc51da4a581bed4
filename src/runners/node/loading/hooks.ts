// Node's module hooks for the plain way. They run in a thread of Node's own.
import { appendFileSync } from 'node:fs';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Linker, MORPHRANK, pathOf } from './linker.js';
import { logLine, type Overlay } from './overlay.js';
import { isCommonJs } from './syntax-kind.js';

let linker: Linker;
let log: string | undefined;

export const initialize: InitializeHook<Overlay> = (overlay) => {
  linker = new Linker(overlay.program);
  log = overlay.log;
};

export const resolve: ResolveHook = async (written, context, next) => {
  if (written === 'morphrank') return { url: MORPHRANK, shortCircuit: true };
  const importer = pathOf(context.parentURL);
  const { path: known, specifier } = linker.lookUp(written, importer);
  const at = (path: string): Awaited<ReturnType<ResolveHook>> => ({
    url: pathToFileURL(path).href,
    shortCircuit: true,
  });
  let found = known === undefined ? undefined : at(known);
  try {
    found ??= await next(specifier, context);
  } catch (error) {
    const guessed = linker.guess(specifier, importer);
    if (!guessed) throw error;
    found = at(guessed);
  }
  const path = pathOf(found.url);
  if (path === undefined) return found;
  const module = linker.moduleAt(path);
  // Node starts a CommonJS program by itself, so that `require.main` is right.
  if (importer === undefined && module?.kind === 'cjs') return { ...found, format: 'commonjs' };
  if (!module && !linker.moduleAt(importer)) return found;
  const kind = linker.kindAt(path) ?? found.format;
  const isForeign = kind === 'cjs' || kind === 'commonjs' || kind === 'json' || (!kind && isCommonJs(path));
  return isForeign ? { url: linker.facadeFor(path, written, importer), format: 'module', shortCircuit: true } : found;
};

export const load: LoadHook = (url, context, next) => {
  const path = pathOf(url);
  const module = linker.moduleAt(path);
  if (log && path && !Object.hasOwn(linker.program.modules, path)) appendFileSync(log, logLine('file', path));
  const source = linker.facadeCode(url) ?? (module?.kind === 'esm' ? module.code : undefined);
  if (source !== undefined) return { format: 'module', source, shortCircuit: true };
  return module ? { format: 'commonjs', shortCircuit: true } : next(url, context);
};
