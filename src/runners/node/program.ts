// A suite and the user's modules behind it, compiled to JavaScript that Node or V8 can link.

export interface CompiledModule {
  kind: 'esm' | 'cjs' | 'json';
  code: string;
  /** Whether it was TypeScript or JSX, which Node cannot load by itself. */
  isCompiled: boolean;
  /** Whether its default import of a CommonJS module is all of `module.exports`, as in Node. */
  nodeInterop: boolean;
  /** The specifiers that lead to the user's own modules, with their paths. Node resolves all others. */
  local: Record<string, string>;
  /** The specifiers that an alias turns into others, such as those of packages. */
  renamed: Record<string, string>;
  /** By specifier, the names that it imports. One that ends in `?` is only read from a namespace. */
  imported: Record<string, string[]>;
  /** For a mutant: the changed file, for code that reads it. Null if the mutant removes it. */
  content?: string | Uint8Array | null;
}

/** Modules by absolute path. */
export type Modules = Record<string, CompiledModule>;

export interface Program {
  entry: string;
  /** The folder of the package that holds the suite. */
  root: string;
  modules: Modules;
  conditions: string[];
  /** Node's own modules that they import or require. */
  builtIns: string[];
}

/** The globals through which compiled code reports. */
export const STEPS = '__morphrankSteps';
export const EXPOSE = '__morphrankExpose';
export const CAPTURE = '__morphrankCapture';
export const SWAP = '__morphrankSwap';

/** Stands in the text of each function that can hold no variables but its module's. */
export const TOP_LEVEL_MARK = '/*@top*/';
