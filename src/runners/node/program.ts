// A suite and the user's modules behind it, compiled so that a worker can load them afresh as often as it likes.

export interface CompiledModule {
  kind: 'esm' | 'cjs' | 'json';
  /** JSON text, or a function expression on the same lines as the JavaScript it was made from. */
  code: string;
  /** Whether it awaits at its top level. */
  isAsync: boolean;
  /** Whether its default import of a CommonJS module is all of `module.exports`, as in Node. */
  nodeInterop: boolean;
  /** The specifiers that lead to the user's own modules, with their paths. Node loads all others. */
  local: Record<string, string>;
  /** Present when the JavaScript is not the file's own text. */
  sourceMap?: string;
}

/** Modules by absolute path. */
export type Modules = Record<string, CompiledModule>;

export interface Program {
  entry: string;
  modules: Modules;
}

/** The free variables of compiled code. */
export const MODULE = '__morphrankModule';
export const STEPS = '__morphrankSteps';
export const COVERAGE = '__morphrankCoverage';

/** Stands in the text of each function that can hold no variables but its module's. */
export const TOP_LEVEL_MARK = '/*@top*/';
