// The fast way: V8 links the program, packages included, as often as one process likes.
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cachedDataVersionTag } from 'node:v8';
import vm from 'node:vm';
import * as morphrank from '../../../index.js';
import { isFile } from '../compile/module-kind.js';
import { CommonJs, hookCommonJs, type NodeModule } from './commonjs.js';
import { MORPHRANK, pathOf, type Linker } from './linker.js';
import { COMMON_JS_PARAMETERS, isCommonJs } from './syntax-kind.js';

export interface LoadEvents {
  /** For each file that is not among the program's modules. */
  onOtherFile(path: string): void;
  /** For a JSON module of the program. It has no code that could show its content. */
  onJson(path: string, module: { exports: unknown }): void;
  /** Before the user's code gets one of Node's own modules. */
  onBuiltIn(name: string): void;
  /** For what only Node's own loader can do, or can do only once a process. */
  onUnfit(reason: string): void;
}

const require = createRequire(import.meta.url);

/** These last as long as the process: none of them depends on a mutant. */
const builtIns = new Map<string, vm.Module>();
const resolved = new Map<string, string>();
const sources = new Map<string, { code: string; version: number; cachedData?: Buffer }>();
const wrappers = new Map<string, { code: string; run: (...parameters: unknown[]) => unknown }>();

let current: VmLoader | undefined;
let ownModules: Set<string>;

function synthetic(identifier: string, exports: object): vm.Module {
  const module = new vm.SyntheticModule(
    Object.keys(exports),
    () => Object.entries(exports).forEach(([name, value]) => module.setExport(name, value)),
    { identifier },
  );
  return module;
}

/** A function that is compiled once keeps its optimised code from load to load. */
function compileCommonJs(this: NodeModule, code: string, filename: string): unknown {
  if (wrappers.get(filename)?.code !== code) {
    const importModuleDynamically = (specifier: string): Promise<vm.Module> =>
      current!.import(specifier, pathToFileURL(filename).href);
    const options = { filename, importModuleDynamically } as vm.CompileFunctionOptions;
    wrappers.set(filename, { code, run: vm.compileFunction(code, COMMON_JS_PARAMETERS, options) as never });
  }
  const own = Object.assign((specifier: string) => CommonJs._load(specifier, this), createRequire(filename));
  return wrappers.get(filename)!.run.call(this.exports, this.exports, own, this, filename, dirname(filename));
}

/** Call it once, before the first load. */
export function installVmLoader(): void {
  // Whatever this process needs of CommonJS is loaded now, and so stays out of every load.
  require('cjs-module-lexer');
  ownModules = new Set(Object.keys(CommonJs._cache));
  const plain = CommonJs.prototype._compile;
  CommonJs.prototype._compile = function (code, filename, format) {
    if (!current) return plain.call(this, code, filename, format);
    const isModule = format === 'module' || (!format && !wrappers.has(filename) && !isCommonJs(filename));
    if (!isModule) return compileCommonJs.call(this, code, filename);
    current.events.onUnfit(`it requires the ES module ${filename}`);
    return plain.call(this, code, filename, format);
  };
  hookCommonJs({
    linker: () => current!.linker,
    onSpecifier: (specifier) => void (isBuiltin(specifier) && current!.events.onBuiltIn(specifier)),
    onFile(path, module) {
      const { events, linker } = current!;
      const compiled = linker.moduleAt(path);
      if (path.endsWith('.node')) events.onUnfit(`it loads the native addon ${path}`);
      if (!compiled) events.onOtherFile(path);
      else if (compiled.kind === 'json') events.onJson(path, module);
      else if (compiled.kind === 'esm') events.onUnfit(`it requires the ES module ${path}`);
    },
  });
}

/** One load. It shares no module with an earlier one. */
export class VmLoader {
  private readonly modules = new Map<string, vm.Module>();
  private linking: Promise<unknown> = Promise.resolve();

  constructor(
    readonly linker: Linker,
    readonly events: LoadEvents,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- `require` knows of one load at a time.
    current = this;
    for (const path of Object.keys(CommonJs._cache)) if (!ownModules.has(path)) delete CommonJs._cache[path];
  }

  async import(specifier: string, importer?: string): Promise<vm.Module> {
    const link = async (): Promise<vm.Module> => {
      const module = await this.moduleFor(specifier, importer);
      if (module.status === 'unlinked') await module.link((other, { identifier }) => this.moduleFor(other, identifier));
      return module;
    };
    // Two graphs that overlap cannot be linked at once.
    const linked = this.linking.then(link);
    this.linking = linked.catch(() => {});
    const module = await linked.catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'ERR_VM_MODULE_LINK_FAILURE' ? error.cause : error;
    });
    await module.evaluate();
    return module;
  }

  private resolve(written: string, importerUrl: string | undefined): string {
    if (written === 'morphrank') return MORPHRANK;
    const importer = pathOf(importerUrl);
    const { path: known, specifier } = this.linker.lookUp(written, importer);
    let url: string;
    try {
      url = known === undefined ? import.meta.resolve(specifier, importerUrl) : pathToFileURL(known).href;
      if (known === undefined && url.startsWith('file:') && !isFile(pathOf(url)!)) {
        const message = `Cannot find module '${pathOf(url)}' imported from ${importer}`;
        throw Object.assign(new Error(message), { code: 'ERR_MODULE_NOT_FOUND', url });
      }
    } catch (error) {
      const guessed = this.linker.guess(specifier, importer);
      if (!guessed) throw error;
      url = pathToFileURL(guessed).href;
    }
    const path = pathOf(url);
    if (path === undefined) return url;
    const kind = this.linker.kindAt(path) ?? (isCommonJs(path) ? 'cjs' : 'esm');
    return kind === 'esm' ? url : this.linker.facadeFor(path, written, importer);
  }

  private async moduleFor(specifier: string, importer: string | undefined): Promise<vm.Module> {
    const request = `${importer}\0${specifier}`;
    if (!resolved.has(request)) resolved.set(request, this.resolve(specifier, importer));
    const url = resolved.get(request)!;
    if (url.startsWith('file:') && url !== MORPHRANK) {
      if (!this.modules.has(url)) this.modules.set(url, this.compile(url));
      return this.modules.get(url)!;
    }
    if (isBuiltin(url)) this.events.onBuiltIn(url);
    else if (url !== MORPHRANK) this.events.onUnfit(`it imports a URL of the kind ${new URL(url).protocol}`);
    if (!builtIns.has(url)) {
      const module = synthetic(url, url === MORPHRANK ? morphrank : await import(url));
      if (module.status === 'unlinked') await module.link(() => module);
      await module.evaluate();
      if (!builtIns.has(url)) builtIns.set(url, module);
    }
    return builtIns.get(url)!;
  }

  private compile(url: string): vm.Module {
    const filename = pathOf(url)!;
    const own = this.linker.moduleAt(filename);
    if (!own) this.events.onOtherFile(filename);
    const known = sources.get(url);
    // What a facade exports depends on the code behind it, which a mutant may have changed.
    const code = (!own && known?.code) || (this.linker.facadeCode(url) ?? own?.code ?? readFileSync(filename, 'utf8'));
    // V8 refuses code that was cached under other flags.
    const isKnown = known?.code === code && known.version === cachedDataVersionTag();
    const module = new vm.SourceTextModule(code, {
      identifier: url,
      cachedData: isKnown ? known.cachedData : undefined,
      initializeImportMeta: (meta) => {
        const resolve = (specifier: string): string => {
          const known = this.linker.lookUp(specifier, filename);
          return known.path ? pathToFileURL(known.path).href : import.meta.resolve(known.specifier, url);
        };
        Object.assign(meta, { dirname: dirname(filename), filename, resolve, url });
      },
      importModuleDynamically: (specifier) => this.import(specifier, url),
    }) as vm.SourceTextModule & { createCachedData(): Buffer };
    if (!isKnown) sources.set(url, { code, version: cachedDataVersionTag() });
    // Code that comes from the cache has forgotten whom to ask for an `import()`.
    else if (!known.cachedData && !/\b(import|eval|Function)\s*\(/.test(code))
      known.cachedData = module.createCachedData();
    return module;
  }
}
