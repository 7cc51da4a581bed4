// The subject under one mutant, or under none. Every execution starts from freshly loaded state.
import { dirname } from 'node:path';
import { defineSuite, type Suite } from '../../../suite/suite.js';
import { ANY_STEPS, NO_STEPS, type Steps } from '../limits.js';
import { pack } from '../values/pack.js';
import type { Names, Packed } from '../values/packed-format.js';
import type { Modules } from '../program.js';
import { LOAD, type Context, type Fatalities, type Marks, type Pass } from '../protocol.js';
import { unpack } from '../values/unpack.js';
import { restoreBuiltIns } from './built-ins.js';
import { guarded, Halt } from './guard.js';
import { noteRunning } from './journal.js';
import { Loader } from './loader.js';
import type { Meter } from './meter.js';
import { ModuleState } from './module-state.js';
import { namesOf } from './names.js';

/** One load of the suite. */
export interface Instance {
  suite: Suite;
  names: Names;
  state: ModuleState;
}

/** How an execution ended: with a halt, or with an output or error. `raw` is that value itself. */
export type Result = { steps: Steps; timeMs: number; marks?: Marks } & (
  { halt: Halt } | { halt?: undefined; threw: boolean; packed: Packed; raw?: unknown }
);

export interface SubjectOptions {
  modules?: Modules;
  meter?: Meter;
  loadBudget?: Steps;
  fatal?: Fatalities;
}

export class LoadFailure extends Halt {
  constructor(override readonly cause: unknown) {
    super(cause instanceof Halt ? cause.outcome : 'crashed', 'the suite cannot be loaded');
  }
}

let clearLoadTimers = (): void => {};

function suiteOf(exports: unknown): Suite {
  const found = (exports as { default?: Suite } | null)?.default ?? (exports as Suite);
  const isNamespace = (found as unknown as { __esModule?: boolean } | null)?.__esModule;
  return defineSuite(isNamespace ? undefined! : found);
}

export class Subject {
  readonly load: Pass['load'] = { steps: NO_STEPS, wallMs: 0 };
  readonly loadedPaths = new Set<string>();
  /** The time spent in loads and executions. */
  timeMs = 0;
  private readonly modules: Modules;
  private loader?: Loader;
  private current?: Instance;
  private failure?: LoadFailure;

  constructor(
    private readonly context: Context,
    private readonly options: SubjectOptions = {},
  ) {
    this.modules = { ...context.program.modules, ...options.modules };
    const fatal = options.fatal?.[LOAD];
    if (fatal) this.failure = new LoadFailure(new Halt(fatal, 'loading it ended a worker'));
  }

  /** A load that nothing has changed. Throws a `LoadFailure`. */
  async instance(): Promise<Instance> {
    if (this.failure) throw this.failure;
    if (this.current?.state.isIntact()) return this.current;
    clearLoadTimers();
    restoreBuiltIns();
    noteRunning(LOAD);
    const { program, seed } = this.context;
    const { meter, loadBudget = ANY_STEPS } = this.options;
    const started = performance.now();
    const loader = (this.loader = new Loader(this.modules, meter ?? {}));
    const load = async (): Promise<Suite> => suiteOf((await loader.import(program.entry)).exports);
    const { ending, steps, clearTimers } = await guarded(loadBudget, load, { keepTimers: true });
    clearLoadTimers = clearTimers;
    this.timeMs += performance.now() - started;
    if (!('value' in ending)) throw (this.failure = new LoadFailure('halt' in ending ? ending.halt : ending.error));
    const suite = seed === undefined ? ending.value : { ...ending.value, seed };
    const state = new ModuleState(loader.loaded, [...Object.values(suite.relations), ...Object.values(suite.sources)]);
    const wallMs = Math.max(this.load.wallMs, performance.now() - started);
    Object.assign(this.load, { steps, wallMs, marks: meter?.drain(this.load.marks) });
    this.notePaths();
    noteRunning();
    return (this.current = { suite, state, names: namesOf(loader.loaded, dirname(program.entry)) });
  }

  async execute(input: Packed, budget: Steps): Promise<Result> {
    const fatal = this.options.fatal?.[input.key];
    if (fatal) return { halt: new Halt(fatal, 'it ended a worker'), steps: NO_STEPS, timeMs: 0 };
    let instance: Instance;
    try {
      instance = await this.instance();
    } catch (error) {
      if (error instanceof LoadFailure) return { halt: error, steps: NO_STEPS, timeMs: 0 };
      throw error;
    }
    const { suite, names } = instance;
    const { subject } = suite;
    let timeMs = 0;
    noteRunning(input.key);
    const { ending, steps } = await guarded(budget, async () => {
      const copy = unpack(input, names);
      const started = performance.now();
      let raw: unknown;
      try {
        raw = await subject(copy);
      } finally {
        timeMs = performance.now() - started;
      }
      return { raw, packed: pack(raw, names) };
    });
    noteRunning();
    this.notePaths();
    this.timeMs += timeMs;
    const cost = { steps, timeMs, marks: this.options.meter?.drain() };
    if ('halt' in ending) return { ...cost, halt: ending.halt };
    if ('value' in ending) return { ...cost, threw: false, ...ending.value };
    return { ...cost, threw: true, raw: ending.error, packed: pack(ending.error, names) };
  }

  notePaths(): void {
    const { loaded } = this.loader!;
    for (const path of loaded.keys()) this.loadedPaths.add(path);
  }
}
