// Compiles one of the user's files: TypeScript and JSX to JavaScript, with its loops counted and its variables shown.
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type { Loader, TransformFailure, TransformOptions } from 'esbuild';
import { messageOf, UserError } from '../../../model/user-error.js';
import type { CompiledModule } from '../program.js';
import { commonJsNamesIn, instrument, type Instrumented } from './instrument.js';
import { kindOf, needsCompiling } from './module-kind.js';
import type { Tsconfigs } from './tsconfig.js';

/** What the files around a module, and its unmutated text, say about it. */
export interface Dialect {
  /** Unset when the module's syntax decides. */
  kind?: 'esm' | 'cjs';
  compilerOptions?: object;
  /** The names of CommonJS that it gets even as an ES module. */
  provided?: string[];
}

export type Compiled = Omit<CompiledModule, 'local' | 'renamed'> & Pick<Instrumented, 'requests' | 'exports'>;

/** Plain JavaScript, and modules that are cached, need none of it. */
const esbuild = (): typeof import('esbuild') => createRequire(import.meta.url)('esbuild');

const LOADERS: Record<string, Loader> = { '.tsx': 'tsx', '.jsx': 'jsx' };

export function dialectOf(path: string, text: string, tsconfigs: Tsconfigs): Dialect {
  if (!needsCompiling(path)) return { kind: kindOf(path) };
  const kind = /^\s*export\s*=/m.test(text) ? 'cjs' : kindOf(path);
  return { kind, compilerOptions: tsconfigs.of(path)?.compilerOptions, provided: commonJsNamesIn(text) };
}

function syntaxError(file: string, error: unknown): UserError {
  const [first] = (error as Partial<TransformFailure>).errors ?? [];
  const line = first?.location?.line ?? (error as { loc?: { line: number } }).loc?.line;
  return new UserError(`cannot be compiled: ${first?.text ?? messageOf(error)}`, {
    file,
    line,
    cure: 'Mend the file.',
  });
}

const optionsFor = (path: string, { kind, compilerOptions }: Dialect): TransformOptions => ({
  loader: LOADERS[extname(path)] ?? 'ts',
  format: kind === 'cjs' ? 'cjs' : undefined,
  target: `node${process.versions.node}`,
  tsconfigRaw: { compilerOptions },
  sourcesContent: false,
  sourcefile: path,
});

function finish(path: string, javascript: string, { kind, provided }: Dialect): Compiled {
  return {
    ...instrument(path, javascript, kind, provided),
    isCompiled: needsCompiling(path),
    nodeInterop: kind === 'esm',
  };
}

/** The module, with its requests still to be resolved. */
export async function compileModule(path: string, text: string, dialect: Dialect): Promise<Compiled> {
  try {
    if (path.endsWith('.json')) {
      const code = text.replace(/^\uFEFF/, '');
      JSON.parse(code);
      return {
        kind: 'json',
        code,
        isCompiled: false,
        nodeInterop: false,
        imported: {},
        requests: [],
        exports: { names: [], stars: [], passedOn: [] },
      };
    }
    if (!needsCompiling(path)) return finish(path, text, dialect);
    return finish(path, (await esbuild().transform(text, optionsFor(path, dialect))).code, dialect);
  } catch (error) {
    throw syntaxError(path, error);
  }
}

/** For TypeScript or JSX that turns up only while the subject runs. */
export function compileModuleNow(path: string, text: string, dialect: Dialect): Compiled {
  return finish(path, esbuild().transformSync(text, optionsFor(path, dialect)).code, dialect);
}

/** From the lines of a compiled module to those of its source. */
export function sourceMapOf(path: string, text: string, dialect: Dialect): string {
  return esbuild().transformSync(text, { ...optionsFor(path, dialect), sourcemap: true }).map;
}

/** For a compiled ES module that something requires. */
export function asCommonJs(code: string): string {
  const define = { 'import.meta': '__morphrankMeta' };
  const meta =
    'const __morphrankMeta={url:require("url").pathToFileURL(__filename).href,filename:__filename,dirname:__dirname};';
  const provided =
    /const (require|__filename|__dirname)=(process\.getBuiltinModule\("module"\)\.createRequire\(import\.meta\.url\)|import\.meta\.\w+);/g;
  return `"use strict";${meta}${esbuild().transformSync(code.replace(provided, ''), { format: 'cjs', platform: 'node', define }).code}`;
}
