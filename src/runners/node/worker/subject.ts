// The subject under one mutant, or under none. Each relation finds its modules as a new process would.
import { UserError } from '../../../model/user-error.js';
import { sourceInputs } from '../../../suite/check.js';
import { defineSuite, type Suite } from '../../../suite/suite.js';
import { ANY_STEPS, NO_STEPS, type Steps } from '../limits.js';
import type { Modules, Program } from '../program.js';
import { LOAD, type Context } from '../protocol.js';
import { functionsHeldBy, isOwnClosure } from '../state/closures.js';
import { ModuleState } from '../state/module-state.js';
import { pack } from '../values/pack.js';
import type { Packed } from '../values/packed-format.js';
import { watchingFiles } from './data-files.js';
import { guarded, Halt, nextTurn, now, windDown } from './guard.js';
import type { Host, Load } from './host.js';
import { noteRunning } from './journal.js';
import { Meter } from './meter.js';
import { notingFunctions } from './swap.js';

/** One load of the suite. */
export interface Instance {
  suite: Suite;
  state: ModuleState;
  load: Load;
  /** How many modules it had when its state was noted. */
  size: number;
  /** The source sets whose making changed nothing. */
  inputs: Map<string, Packed[]>;
  /** Whether a relation has run in it that may have variables of its own. */
  isSpent: boolean;
}

export class LoadFailure extends Halt {
  constructor(
    message: string,
    override readonly cause: unknown,
  ) {
    super(cause instanceof Halt ? cause.outcome : 'crashed', message);
  }
}

export function suiteOf(exports: unknown, seed: number | undefined): Suite {
  const found = (exports as { default?: Suite } | null)?.default ?? (exports as Suite);
  const suite = defineSuite(Symbol.toStringTag in Object(found) ? undefined! : found);
  return seed === undefined ? suite : { ...suite, seed };
}

/** The inputs that are written into `sources` are no constants: each check gets a copy. */
export function stateOf({ scopes }: Load, suite: Suite, root: string, hidden?: string): ModuleState {
  const held = Object.entries(suite.relations).flatMap(([name, relation]) => {
    const functions = functionsHeldBy(relation) ?? [];
    return functions.length > 0 ? { file: 'the suite', names: [name], read: () => [functions], write() {} } : [];
  });
  return new ModuleState([...scopes, ...held], root, [suite.sources, suite.relations], hidden);
}

/** Such relations may also share their variables. */
export const hasVariables = ({ suite }: Instance, relation: string | undefined): boolean =>
  relation !== undefined && Object.hasOwn(suite.relations, relation) && !functionsHeldBy(suite.relations[relation]);

export class Subject {
  /** What its loads and the making of its inputs have cost, passed and read. */
  readonly setUp = { steps: NO_STEPS, wallMs: 0, marks: undefined as Uint8Array | undefined };
  readonly dataFiles = new Set<string>();
  readonly meter: Meter;
  /** The time spent in loads and executions. */
  timeMs = 0;
  /** False once a load has failed, or has had state that is out of sight. */
  isReusable = true;
  private readonly program: Program;
  private current?: Instance;
  private isUsed = false;
  private failure?: LoadFailure;
  private writesAtStart = 0;

  constructor(
    readonly host: Host,
    private readonly context: Context,
    private readonly options: { modules?: Modules; budget?: Steps } = {},
  ) {
    this.program = { ...context.program, modules: { ...context.program.modules, ...options.modules } };
    this.meter = new Meter(context.probes ?? 0, host.log);
  }

  private async prepare<T>(what: string, work: () => Promise<T>): Promise<T> {
    const started = now();
    const [{ ending, steps }, files] = await watchingFiles(async () => {
      const result = await guarded(this.options.budget ?? ANY_STEPS, work);
      this.setUp.marks = this.meter.drain(this.setUp.marks);
      return result;
    });
    files.forEach((file) => this.dataFiles.add(file));
    this.timeMs += now() - started;
    const { total, longest } = this.setUp.steps;
    this.setUp.steps = { total: Math.max(total, steps.total), longest: Math.max(longest, steps.longest) };
    this.setUp.wallMs = Math.max(this.setUp.wallMs, now() - started);
    if ('value' in ending) return ending.value;
    throw new LoadFailure(what, 'halt' in ending ? ending.halt : ending.error);
  }

  /** A new load. Throws a `LoadFailure`. */
  async load(): Promise<Instance> {
    if (this.failure) throw this.failure;
    const { host, program } = this;
    noteRunning(LOAD);
    try {
      const [load, suite] = await notingFunctions(() =>
        this.prepare('the suite cannot be loaded', async () => {
          const load = await host.load(program);
          // What it threw out of anyone's reach shows now, and so counts against the load.
          await nextTurn();
          return [load, suiteOf(load.exports, this.context.seed)] as const;
        }),
      );
      const closure = isOwnClosure(suite.subject) && !load.foreign ? '`subject`, which is a closure' : undefined;
      const hidden = load.foreign ?? host.changed() ?? (host.isBusy() ? 'a timer or open handle' : undefined);
      const state = stateOf(load, suite, program.root, hidden);
      state.hidden ??= closure;
      this.isReusable = state.hidden === undefined;
      this.writesAtStart = host.writes;
      return (this.current = { suite, state, load, size: load.paths.size, inputs: new Map(), isSpent: false });
    } catch (error) {
      if (error instanceof LoadFailure) this.failure = error;
      this.isReusable = false;
      throw error;
    } finally {
      noteRunning();
    }
  }

  get instance(): Instance {
    return this.current!;
  }

  get isLoaded(): boolean {
    return this.current !== undefined && this.host.isLatest(this.current.load);
  }

  /** Names what is no longer as it was after the load, or what may not be. */
  changed(): string | undefined {
    const { state, load, size } = this.instance;
    if (state.hidden !== undefined) return state.hidden;
    if (load.foreign ?? load.paths.size !== size) return load.foreign ?? 'modules that load late';
    if (this.host.writes !== this.writesAtStart) return 'files that it writes';
    return state.changed() ?? (this.host.isBusy() ? 'a timer or open handle' : undefined);
  }

  /** Puts the modules' variables back, and tells whether the load is then as new. */
  restore(): boolean {
    const { state, load, size } = this.instance;
    this.writesAtStart = this.host.writes;
    return !load.foreign && load.paths.size === size && !this.host.isBusy() && state.restore();
  }

  /** For a suite that needs fresh modules each time: a new load if anything has changed. */
  async refresh(): Promise<Instance> {
    if ((this.changed() ?? this.host.changed()) === undefined) return this.instance;
    await this.host.clean();
    return this.load();
  }

  /** A load that nothing has touched. */
  async pristine(relation?: string): Promise<Instance> {
    if (!this.isLoaded) this.current = undefined;
    const isKept =
      this.current &&
      !(this.current.isSpent && hasVariables(this.current, relation)) &&
      (!this.isUsed || this.restore());
    if (!isKept && this.current && !this.isUsed) await this.end();
    const instance = isKept ? this.instance : await this.load();
    this.isUsed = false;
    return instance;
  }

  /** Readies the modules for one relation, and makes the inputs unless they are `known`. Throws a `LoadFailure`. */
  async begin(set: string, relation: string | undefined, known?: Packed[]): Promise<Packed[]> {
    const instance = await this.pristine(relation);
    const { suite, state, inputs: kept } = instance;
    this.isUsed = true;
    instance.isSpent ||= hasVariables(instance, relation);
    const ready = this.context.pinned?.[set] ?? known ?? kept.get(set);
    if (ready) return ready;
    const inputs = await this.prepare(`source set "${set}" cannot be made`, async () =>
      Array.from(await sourceInputs(suite, set), (input) => pack(input, state)),
    ).catch((error: unknown) => {
      throw error instanceof LoadFailure && error.cause instanceof UserError && !this.options.modules
        ? error.cause
        : error;
    });
    // What cannot be copied might be changed by a relation, and is then of no use to the next.
    const isShared = inputs.some(({ shared }) => shared);
    if (isShared) state.hidden ??= `the inputs of "${set}"`;
    if ((this.changed() ?? this.host.changed()) === undefined) kept.set(set, inputs);
    return inputs;
  }

  /** After a relation: gives the error that it left unhandled, and the name of what it changed outside the modules. */
  async end(): Promise<{ stray?: { error: unknown }; outside?: string }> {
    const wasBusy = this.host.isBusy();
    const stray = await windDown();
    const outside = await this.host.clean();
    if (wasBusy || outside !== undefined) this.current = undefined;
    this.isUsed = true;
    return { stray, outside };
  }
}
