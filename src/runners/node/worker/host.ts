// This process as the home of the user's modules: loads them one way or the other, and cleans up after them.
import Module from 'node:module';
import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { watchChildren } from '../loading/children.js';
import { CommonJs } from '../loading/commonjs.js';
import { watchWrites } from '../loading/file-reads.js';
import { Linker } from '../loading/linker.js';
import { layOver, passOn } from '../loading/node-loader.js';
import { installVmLoader, VmLoader } from '../loading/vm-loader.js';
import { EXPOSE, type Program } from '../program.js';
import { registerGlobals, registerModule } from '../state/built-ins.js';
import type { Scope } from '../state/module-state.js';
import { OutsideState } from '../state/outside-state.js';
import { noteFile } from './data-files.js';
import { Halt, hasTimers, nextTurn, stop } from './guard.js';

/** One load of the modules. It grows when the subject imports more. */
export interface Load {
  /** Those of the suite's file. */
  exports: unknown;
  scopes: Scope[];
  paths: Set<string>;
  /** Names the first package, or other code whose variables are out of sight. */
  foreign?: string;
}

/** These keep state that nothing here can see or reset. */
const STATEFUL_MODULES = /^(node:)?(test|domain|cluster|inspector|diagnostics_channel)(\/|$)/;

let current: Load;
let root: string;

const nameOf = (path: string): string => relative(root, path).replaceAll('\\', '/');

function addScope(path: string, names: string[], read: Scope['read'], write: Scope['write']): void {
  current.paths.add(path);
  current.scopes.push({ file: nameOf(path), names, read, write });
}
Object.defineProperty(globalThis, EXPOSE, { value: addScope });

const exportsScope = (path: string, module: { exports: unknown }): Scope => ({
  file: nameOf(path),
  names: ['module.exports'],
  read: () => [module.exports],
  write: ([exports]) => (module.exports = exports),
});

export abstract class Host {
  /** Rises with each write to a file. */
  writes = 0;
  /** Why this process cannot give what a new one would. */
  unfit: string | undefined;
  /** Set when something is left in this process that a later relation could notice. */
  isSpoiled = false;
  /** Where other threads and processes report. */
  readonly log?: string;

  protected abstract import(program: Program, load: Load): Promise<unknown>;

  async load(program: Program): Promise<Load> {
    root = program.root;
    const load: Load = (current = { exports: undefined, scopes: [], paths: new Set() });
    load.exports = await this.import(program, load);
    for (const path of Object.keys(CommonJs._cache))
      if (Object.hasOwn(program.modules, path)) load.scopes.push(exportsScope(path, CommonJs._cache[path]));
    return load;
  }

  /** Only the latest load can import more. */
  isLatest(load: Load): boolean {
    return load === current;
  }

  /** Whether the user's code has left anything running. */
  isBusy(): boolean {
    return hasTimers();
  }

  /** Names what has changed outside the modules. */
  changed(): string | undefined {
    return undefined;
  }

  /** Puts back what has changed outside the modules, and names it. */
  async clean(): Promise<string | undefined> {
    return undefined;
  }
}

/** Node loads the modules, once. With a folder, they are also in force in the threads and processes that they start. */
export class PlainHost extends Host {
  override readonly log?: string;

  constructor(private readonly folder?: string) {
    super();
    this.log = folder && join(folder, 'log');
    registerGlobals();
  }

  protected import(program: Program): Promise<unknown> {
    program.builtIns.forEach(registerModule);
    layOver({ program, folder: this.folder, log: this.log });
    const { entry } = program;
    // Node leaves a CommonJS entry to `require`, which knows the program's modules too.
    return program.modules[entry].kind === 'esm'
      ? import(pathToFileURL(entry).href)
      : Promise.resolve(Module.createRequire(entry)(entry));
  }
}

/** Loads the modules as often as it is asked to. With a folder it serves one relation, and lets that start what it likes. */
export class WarmHost extends Host {
  override readonly log?: string;
  private outside?: OutsideState;
  private readonly idle = this.resources();

  constructor(private readonly folder?: string) {
    super();
    this.log = folder && join(folder, 'log');
    installVmLoader();
    watchWrites(() => this.writes++);
    if (folder === undefined) watchChildren((what) => (this.giveUp(`it starts a ${what}`), []));
    for (const name of ['register', 'registerHooks', 'syncBuiltinESMExports'].filter(
      (name) => folder === undefined && name in Module,
    ))
      Object.assign(Module, { [name]: () => this.giveUp(`it calls ${name} of node:module`) });
    process.getBuiltinModule = new Proxy(process.getBuiltinModule, {
      apply: (get, self, [name]) => (this.meet(name), Reflect.apply(get, self, [name])),
    });
  }

  private giveUp(reason: string): void {
    if (this.folder !== undefined) return;
    this.unfit ??= reason.replaceAll(root, '.');
    throw stop(new Halt('crashed', reason));
  }

  private meet(specifier: string): void {
    if (STATEFUL_MODULES.test(specifier)) this.giveUp(`it uses ${specifier}, whose state cannot be reset`);
    this.outside!.add(specifier);
  }

  protected async import(program: Program, load: Load): Promise<unknown> {
    if (!this.outside && this.folder !== undefined) passOn({ program, folder: this.folder, log: this.log });
    this.outside ??= new OutsideState();
    const loader = new VmLoader(new Linker(program, (path) => this.giveUp(`it loads ${path} by a computed name`)), {
      onOtherFile(path) {
        noteFile(path);
        const name = /.*node_modules[\\/]((@[^\\/]+[\\/])?[^\\/]+)/.exec(path)?.[1];
        load.foreign ??= name ? `the package ${name}` : basename(path);
      },
      onJson: (path) => load.paths.add(path),
      onBuiltIn: (specifier) => this.meet(specifier),
      onUnfit: (reason) => this.giveUp(reason),
    });
    const { namespace } = await loader.import(pathToFileURL(program.entry).href);
    return program.modules[program.entry].kind === 'esm' ? namespace : (namespace as { default: unknown }).default;
  }

  private resources(): number {
    return process.getActiveResourcesInfo().filter((kind) => kind !== 'Immediate').length;
  }

  override isBusy(): boolean {
    return hasTimers() || this.resources() > this.idle;
  }

  override changed(): string | undefined {
    return this.outside?.changed();
  }

  override async clean(): Promise<string | undefined> {
    const changed = this.changed();
    if (changed !== undefined && !this.outside!.restore()) this.isSpoiled = true;
    // A handle that was closed is gone a turn or two later.
    for (let turns = 0; turns < 3 && this.isBusy(); turns++) await nextTurn();
    this.isSpoiled ||= this.isBusy();
    return changed;
  }
}
