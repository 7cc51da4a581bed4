// Finds the tsconfig that governs a file, through `references` as well as `extends`.
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, createPathsMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { messageOf, UserError } from '../../../model/user-error.js';

export interface Tsconfig {
  /** Only the options that alter the compiled code. Others may hold paths of this machine. */
  compilerOptions: object;
  /** The files that `paths` and `baseUrl` offer for a specifier. */
  candidates(specifier: string): string[];
}

const EMITTING =
  /^(target|strict|alwaysStrict|experimentalDecorators|useDefineForClassFields|verbatimModuleSyntax|importsNotUsedAsValues|preserveValueImports|jsx\w*)$/;

/** The config itself, and all that it refers to. */
function withReferences(first: TsConfigResult): TsConfigResult[] {
  const found = [first];
  for (const { path, config } of found) {
    for (const reference of config.references ?? []) {
      let file = resolve(dirname(path), reference.path);
      if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) file = join(file, 'tsconfig.json');
      if (existsSync(file) && !found.some((other) => resolve(other.path) === file))
        found.push({ path: file, config: parseTsconfig(file) });
    }
  }
  return found;
}

function tsconfigOf(result: TsConfigResult): Tsconfig & { includes(path: string): unknown } {
  const options = Object.entries(result.config.compilerOptions ?? {}).filter(([name]) => EMITTING.test(name));
  let matcher: ((path: string) => unknown) | undefined;
  return {
    compilerOptions: Object.fromEntries(options),
    candidates: createPathsMatcher(result) ?? (() => []),
    includes: (path) => (matcher ??= createFilesMatcher(result))(path),
  };
}

export class Tsconfigs {
  private readonly cache = new Map<string, unknown>();
  private readonly byPath = new Map<string, ReturnType<typeof tsconfigOf>[]>();

  /**
   * The nearest tsconfig.json, or the one of its references that includes the file. A file that none includes, as a suite
   * often is, keeps the nearest one's options and may use the `paths` of all.
   */
  of(path: string): Tsconfig | undefined {
    try {
      const nearest = getTsconfig(dirname(path), 'tsconfig.json', this.cache);
      if (!nearest) return undefined;
      if (!this.byPath.has(nearest.path)) this.byPath.set(nearest.path, withReferences(nearest).map(tsconfigOf));
      const all = this.byPath.get(nearest.path)!;
      if (all.length === 1) return all[0];
      const own = all.find((config) => config.includes(path));
      const candidates = (specifier: string): string[] =>
        (own ? [own, all[0]] : all).flatMap((config) => config.candidates(specifier));
      return { compilerOptions: (own ?? all[0]).compilerOptions, candidates };
    } catch (error) {
      throw new UserError(`its tsconfig.json cannot be read: ${messageOf(error)}`, {
        file: path,
        cure: 'Mend that file.',
      });
    }
  }
}
