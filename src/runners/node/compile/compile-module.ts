// Compiles one of the user's files: TypeScript and JSX to JavaScript, and that to a loadable function.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { transform, type Loader, type TransformFailure } from 'esbuild';
import { getTsconfig } from 'get-tsconfig';
import { messageOf, UserError } from '../../../model/user-error.js';
import type { CompiledModule } from '../program.js';
import { wrapModule, type Request } from './wrap-module.js';

/** What the files around a module say about it. */
export interface Dialect {
  /** Unset when the module's syntax decides. */
  kind?: 'esm' | 'cjs';
  compilerOptions?: object;
}

const LOADERS: Record<string, Loader> = { '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.tsx': 'tsx', '.jsx': 'jsx' };

export const isCompilable = (path: string): boolean => /\.(json|[cm]?[jt]s|[jt]sx)$/.test(path);

function isInModulePackage(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return dirname(folder) !== folder && isInModulePackage(dirname(folder));
  try {
    return JSON.parse(readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '')).type === 'module';
  } catch (error) {
    throw new UserError(`cannot be read: ${messageOf(error)}`, { file: manifest, cure: 'Mend the file.' });
  }
}

export function dialectOf(path: string, tsconfigs: Map<string, unknown>): Dialect {
  const isEsm = /\.m[jt]s$/.test(path) || isInModulePackage(dirname(path));
  const kind = /\.c[jt]s$/.test(path) ? 'cjs' : isEsm ? 'esm' : undefined;
  if (!LOADERS[extname(path)]) return { kind };
  try {
    return { kind, compilerOptions: getTsconfig(dirname(path), 'tsconfig.json', tsconfigs)?.config.compilerOptions };
  } catch (error) {
    throw new UserError(`its tsconfig.json cannot be read: ${messageOf(error)}`, {
      file: path,
      cure: 'Mend that file.',
    });
  }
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

/** The module, with its requests still to be resolved. */
export async function compileModule(
  path: string,
  text: string,
  { kind, compilerOptions }: Dialect,
  { sourceMap = false } = {},
): Promise<Omit<CompiledModule, 'local'> & { requests: Request[] }> {
  const nodeInterop = kind === 'esm';
  try {
    if (path.endsWith('.json')) {
      const code = text.replace(/^\uFEFF/, '');
      JSON.parse(code);
      return { kind: 'json', code, isAsync: false, nodeInterop, requests: [] };
    }
    const loader = LOADERS[extname(path)];
    if (!loader) return { ...wrapModule(text, kind), nodeInterop };
    const isCommonJs = kind === 'cjs' || /^\s*export\s*=/m.test(text);
    const { code, map } = await transform(text, {
      loader,
      format: isCommonJs ? 'cjs' : undefined,
      target: `node${process.versions.node}`,
      tsconfigRaw: { compilerOptions },
      sourcemap: sourceMap,
      sourcesContent: false,
      sourcefile: path,
    });
    return { ...wrapModule(code, isCommonJs ? 'cjs' : kind), nodeInterop, sourceMap: map || undefined };
  } catch (error) {
    throw syntaxError(path, error);
  }
}
