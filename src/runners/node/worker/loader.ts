// One load of the user's modules. A new load shares nothing with an earlier one but the packages.
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { PROBES } from '../../../model/source-mutant.js';
import { COVERAGE, MODULE, STEPS, type CompiledModule, type Modules } from '../program.js';
import { steps, timers } from './guard.js';
import { asNamespace, importPackage, nodeRequire, requirePackage, type Namespace } from './packages.js';

/** What an ES module yields before it runs. */
interface Links {
  imports: { specifier: string; bindings: [string | null, (value: unknown) => void][]; exportAll: boolean }[];
  exports: [string, () => unknown][];
}

type Body = Generator<Links> | AsyncGenerator<Links>;

/** Where instrumented modules report. */
export interface Meters {
  probes?: Uint8Array;
  coverage?: object;
}

export interface LoadedModule {
  path: string;
  source: CompiledModule;
  /** The namespace of an ES module, or CommonJS's `module.exports`. */
  exports: unknown;
  names: string[];
  read: () => unknown[];
  /** Copy its exports into its importers. */
  followers: (() => void)[];
  /** Settles once an ES module has run. */
  done?: Promise<void>;
}

const FREE = [MODULE, STEPS, PROBES, COVERAGE, 'require', '__filename', '__dirname', ...Object.keys(timers)];
const factories = new WeakMap<CompiledModule, (...free: unknown[]) => (...parameters: unknown[]) => unknown>();

function define(namespace: object, name: string, get: () => unknown): void {
  if (!Object.hasOwn(namespace, name)) Object.defineProperty(namespace, name, { get, enumerable: true });
}

function passOn({ followers }: LoadedModule): void {
  // Modules that import each other would pass a change round for ever.
  const waiting = followers.splice(0);
  for (const follow of waiting) follow();
  followers.push(...waiting);
}

export class Loader {
  readonly loaded = new Map<string, LoadedModule>();

  constructor(
    private readonly modules: Modules,
    private readonly meters: Meters,
  ) {}

  /** `chain` holds the importers that wait for this module: waiting for one of them would never end. */
  async import(path: string, chain: string[] = []): Promise<LoadedModule> {
    if (this.modules[path].kind !== 'esm') return this.require(path);
    let module = this.loaded.get(path);
    if (!module) {
      module = this.register(path);
      module.done = this.evaluate(module, [...chain, path]);
    }
    if (!chain.includes(path)) await module.done;
    return module;
  }

  private async evaluate(module: LoadedModule, chain: string[]): Promise<void> {
    const body = this.instantiate(module)() as Body;
    for (const request of this.declare(module, (await body.next()).value)) {
      const path = this.resolve(module, request.specifier);
      if (path) this.link(module, request, await this.import(path, chain));
      else this.bind(module, request, await importPackage(request.specifier, module));
    }
    await body.next();
    passOn(module);
  }

  private require(path: string): LoadedModule {
    const known = this.loaded.get(path);
    if (known) return known;
    const module = this.register(path);
    const { kind, code, isAsync } = module.source;
    try {
      if (isAsync) throw new Error(`${path} awaits at its top level, so it cannot be required`);
      if (kind === 'json') module.exports = JSON.parse(code);
      else if (kind === 'cjs') this.evaluateCommonJs(module);
      else {
        const body = this.instantiate(module)() as Generator<Links>;
        for (const request of this.declare(module, body.next().value)) {
          const path = this.resolve(module, request.specifier);
          if (path) this.link(module, request, this.require(path));
          else this.bind(module, request, asNamespace(requirePackage(request.specifier, module), module));
        }
        body.next();
      }
    } catch (error) {
      this.loaded.delete(path);
      throw error;
    }
    passOn(module);
    return module;
  }

  private evaluateCommonJs(module: LoadedModule): void {
    const { path } = module;
    const shown = { id: path, filename: path, path: dirname(path), require: this.requireFrom(module), parent: {} };
    Object.defineProperty(shown, 'exports', {
      get: () => module.exports,
      set: (value: unknown) => (module.exports = value),
    });
    this.instantiate(module).call(module.exports, module.exports, shown);
  }

  private register(path: string): LoadedModule {
    const source = this.modules[path];
    const exports =
      source.kind === 'esm'
        ? Object.create(null, { [Symbol.toStringTag]: { value: 'Module' }, __esModule: { value: true } })
        : {};
    const module = { path, source, exports, names: [], read: () => [], followers: [] };
    this.loaded.set(path, module);
    return module;
  }

  private declare(module: LoadedModule, { imports, exports }: Links): Links['imports'] {
    for (const [name, get] of exports.sort(([a], [b]) => (a < b ? -1 : 1))) define(module.exports!, name, get);
    return imports;
  }

  private link(module: LoadedModule, request: Links['imports'][0], other: LoadedModule): void {
    const follow = (): void => {
      this.bind(module, request, namespaceOf(other, module));
      passOn(module);
    };
    other.followers.push(follow);
    follow();
  }

  private bind(module: LoadedModule, { bindings, exportAll }: Links['imports'][0], namespace: Namespace): void {
    for (const [name, set] of bindings) {
      try {
        set(name === null ? namespace : namespace[name]);
      } catch (error) {
        // In a cycle the export may not exist yet. It is passed on when it does.
        if (!(error instanceof ReferenceError)) throw error;
      }
    }
    if (!exportAll) return;
    for (const name of Object.keys(namespace))
      if (name !== 'default') define(module.exports!, name, () => namespace[name]);
  }

  /** The path of one of the user's modules, also for a specifier that is computed. */
  private resolve({ path, source }: LoadedModule, specifier: string): string | undefined {
    if (Object.hasOwn(source.local, specifier)) return source.local[specifier];
    if (!/^(\.|\/|file:|\w:\\)/.test(specifier)) return undefined;
    const target = /^\w:\\/.test(specifier) ? specifier : fileURLToPath(new URL(specifier, pathToFileURL(path)));
    const endings = ['', '.js', '.ts', '.cjs', '.json', '/index.js', '/index.ts'];
    const candidates = [...endings.map((ending) => target + ending), target.replace(/js(x?)$/, 'ts$1')];
    return candidates.find((candidate) => candidate in this.modules);
  }

  private requireFrom(module: LoadedModule): NodeJS.Require {
    const require = (specifier: string): unknown => {
      const path = this.resolve(module, specifier);
      return path ? this.require(path).exports : requirePackage(specifier, module);
    };
    return Object.assign(require, nodeRequire(module.path));
  }

  private instantiate(module: LoadedModule): (...parameters: unknown[]) => unknown {
    const { path, source } = module;
    if (!factories.has(source)) factories.set(source, runInThisContext(`(${FREE.join()})=>${source.code}`, path));
    const url = pathToFileURL(path).href;
    const services = {
      meta: { url, filename: path, dirname: dirname(path), resolve: (name: string) => import.meta.resolve(name, url) },
      expose: (names: string[], read: () => unknown[]) => Object.assign(module, { names, read }),
      passOn: (value: unknown) => (passOn(module), value),
      import: async (specifier: unknown) => {
        const other = this.resolve(module, String(specifier));
        return other ? namespaceOf(await this.import(other), module) : importPackage(String(specifier), module);
      },
    };
    const { probes, coverage } = this.meters;
    const own = [this.requireFrom(module), path, dirname(path)];
    return factories.get(source)!(services, steps, probes, coverage, ...own, ...Object.values(timers));
  }
}

function namespaceOf({ source, exports }: LoadedModule, importer: LoadedModule): Namespace {
  return source.kind === 'esm' ? (exports as Namespace) : asNamespace(exports, importer);
}
