// Which module a specifier means, and what its code is. Both ways of loading ask here, so they cannot disagree.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { fileMeantBy, kindOf, needsCompiling } from '../compile/module-kind.js';
import type { CompiledModule, Program } from '../program.js';

const require = createRequire(import.meta.url);
const lexer = (): typeof import('cjs-module-lexer') => require('cjs-module-lexer');

/** A suite runs with the morphrank that runs it, installed beside it or not. */
export const MORPHRANK = new URL('../../../index.js', import.meta.url).href;

/** Marks the URL of an ES module that stands in front of a CommonJS or JSON one. */
const FACADE = '?morphrank=';

interface Facade {
  /** What the importer takes from it. */
  names: string[];
  nodeInterop: boolean;
}

export const pathOf = (url: string | undefined): string | undefined =>
  url?.startsWith('file:') ? fileURLToPath(url) : undefined;

export class Linker {
  private readonly late = new Map<string, CompiledModule>();

  /** `beforeCompiling` is called when TypeScript turns up that the program lacks. */
  constructor(
    readonly program: Program,
    private readonly beforeCompiling: (path: string) => void = () => {},
  ) {}

  /** Nothing for a file that Node can load as it is, and that the suite is not known to import. */
  moduleAt(path: string | undefined): CompiledModule | undefined {
    if (path === undefined) return undefined;
    if (Object.hasOwn(this.program.modules, path)) return this.program.modules[path];
    if (!needsCompiling(path)) return undefined;
    if (!this.late.has(path)) {
      this.beforeCompiling(path);
      const { compileModuleNow, dialectOf } =
        require('../compile/compile-module.js') as typeof import('../compile/compile-module.js');
      const { Tsconfigs } = require('../compile/tsconfig.js') as typeof import('../compile/tsconfig.js');
      const text = readFileSync(path, 'utf8');
      this.late.set(path, {
        ...compileModuleNow(path, text, dialectOf(path, text, new Tsconfigs())),
        local: {},
        renamed: {},
      });
    }
    return this.late.get(path);
  }

  /** The path that was found when the importer was compiled, or else the specifier for Node to resolve. */
  lookUp(specifier: string, importer: string | undefined): { path?: string; specifier: string } {
    const { local = {}, renamed = {} } = this.moduleAt(importer) ?? {};
    const path = Object.hasOwn(local, specifier)
      ? local[specifier]
      : Object.hasOwn(this.program.modules, specifier)
        ? specifier
        : undefined;
    return { path, specifier: Object.hasOwn(renamed, specifier) ? renamed[specifier] : specifier };
  }

  /** For what Node cannot find from one of the user's files: what TypeScript or a bundler would take. */
  guess(specifier: string, importer: string | undefined): string | undefined {
    if (importer === undefined || (!this.moduleAt(importer) && /[\\/]node_modules[\\/]/.test(importer)))
      return undefined;
    try {
      if (!/^(\.|\/|file:)/.test(specifier)) return createRequire(importer).resolve(specifier);
      // Plain JavaScript gets no more than Node gives it, unless it asks for TypeScript.
      const path = fileMeantBy(fileURLToPath(new URL(specifier, pathToFileURL(importer))));
      return path && (this.moduleAt(importer) ?? this.moduleAt(path)) && path;
    } catch {
      return undefined;
    }
  }

  /** The URL under which an ES module imports a CommonJS or JSON file. */
  facadeFor(path: string, specifier: string, importer: string | undefined): string {
    const from = this.moduleAt(importer);
    const wanted = from && Object.hasOwn(from.imported, specifier) ? from.imported[specifier] : [];
    const facade: Facade = { names: [...new Set(wanted)], nodeInterop: from?.nodeInterop ?? true };
    return pathToFileURL(path).href + FACADE + encodeURIComponent(JSON.stringify(facade));
  }

  /** The names that Node would find in a CommonJS module. */
  private exportsOf(path: string, seen = new Set<string>()): string[] {
    if (seen.has(path) || /\.(json|node)$/.test(path)) return [];
    seen.add(path);
    try {
      const { exports, reexports } = lexer().parse(this.moduleAt(path)?.code ?? readFileSync(path, 'utf8'));
      const resolve = (specifier: string): string =>
        this.lookUp(specifier, path).path ?? createRequire(path).resolve(specifier);
      return [...exports, ...reexports.flatMap((specifier) => this.exportsOf(resolve(specifier), seen))];
    } catch {
      return [];
    }
  }

  /**
   * The code behind a URL from `facadeFor`. It has Node's exports, and also those that the importer names and Node's
   * lexer misses, as under TypeScript and bundlers.
   */
  facadeCode(url: string): string | undefined {
    const [file, query] = url.split(FACADE);
    if (query === undefined) return undefined;
    const { names: wanted, nodeInterop } = JSON.parse(decodeURIComponent(query)) as Facade;
    const path = fileURLToPath(file);
    const found = this.exportsOf(path);
    const names = [...new Set([...found, ...wanted.map((name) => name.replace(/\?$/, ''))])].filter(
      (name) => name !== 'default',
    );
    const demanded = nodeInterop ? names.filter((name) => wanted.includes(name) && !found.includes(name)) : [];
    const quote = JSON.stringify;
    return [
      `import { createRequire } from 'node:module';`,
      `const all = createRequire(${quote(file)})(${quote(path)});`,
      `for (const name of ${quote(demanded)}) if (!(name in Object(all))) throw new SyntaxError(${quote(`${path} has no export named `)} + name);`,
      'const read = (name) => { try { return all[name]; } catch {} };',
      `export default ${nodeInterop ? 'all' : 'all?.__esModule ? all.default : all'};`,
      ...names.map((name, i) => `const _${i} = read(${quote(name)}); export { _${i} as ${quote(name)} };`),
    ].join('\n');
  }

  /** Nothing when the file's syntax decides. */
  kindAt(path: string): CompiledModule['kind'] | undefined {
    return this.moduleAt(path)?.kind ?? (path.endsWith('.json') ? 'json' : kindOf(path));
  }
}
