// Puts the program's modules behind Node's own `require`, and so behind `createRequire` too.
import Module, { createRequire } from 'node:module';
import * as morphrank from '../../../index.js';
import type { Linker } from './linker.js';

/** The parts of Node's CommonJS loader that every tool of this kind hooks into. */
export interface NodeModule {
  filename: string;
  exports: unknown;
  _compile(code: string, filename: string, format?: string): unknown;
}
export const CommonJs = Module as unknown as {
  prototype: NodeModule;
  _cache: Record<string, NodeModule>;
  _extensions: Record<string, (module: NodeModule, filename: string) => void>;
  _load(specifier: string, parent: NodeModule | null, ...rest: unknown[]): unknown;
  _resolveFilename(specifier: string, parent: NodeModule | null, ...rest: unknown[]): string;
};

const require = createRequire(import.meta.url);

export interface CommonJsHooks {
  linker(): Linker;
  /** Before a file is loaded. */
  onFile?(path: string, module: NodeModule): void;
  onSpecifier?(specifier: string): void;
}

export function hookCommonJs({ linker, onFile, onSpecifier }: CommonJsHooks): void {
  const { _load: load, _resolveFilename: resolve, _extensions: extensions } = CommonJs;
  CommonJs._load = function (specifier, parent, ...rest) {
    if (specifier === 'morphrank') return morphrank;
    onSpecifier?.(specifier);
    // Node remembers what a specifier meant for a whole folder, and takes a built-in module's name at its word.
    const known = linker().lookUp(specifier, parent?.filename ?? undefined);
    return load.call(this, known.path ?? known.specifier, parent, ...rest);
  };
  CommonJs._resolveFilename = function (written, parent, ...rest) {
    const importer = parent?.filename ?? undefined;
    const { path, specifier } = linker().lookUp(written, importer);
    try {
      return path ?? resolve.call(this, specifier, parent, ...rest);
    } catch (error) {
      const guessed = /^(\.|\/)/.test(specifier) && linker().guess(specifier, importer);
      if (guessed) return guessed;
      throw error;
    }
  };
  // Node gives a file of any other ending to the handler of `.js`.
  for (const ending of ['.js', '.json', '.node']) {
    const plain = extensions[ending];
    extensions[ending] = function (module, path) {
      onFile?.(path, module);
      const compiled = linker().moduleAt(path);
      if (!compiled) plain.call(this, module, path);
      else if (compiled.kind === 'json') module.exports = JSON.parse(compiled.code);
      else if (compiled.kind === 'cjs') module._compile(compiled.code, path, 'commonjs');
      else if (!compiled.isCompiled) module._compile(compiled.code, path, 'module');
      else {
        // Node's `require` of an ES module would look for its imports by itself, and cannot read TypeScript.
        const { asCommonJs } = require('../compile/compile-module.js') as typeof import('../compile/compile-module.js');
        module._compile(asCommonJs(compiled.code), path, 'commonjs');
      }
    };
  }
}
