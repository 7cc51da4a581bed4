// Gives each relation its own outcome on a mutant, whatever the mutant does to the worker that runs it.
import { UserError } from '../../model/user-error.js';
import { Doubt, type Cell, type CellName } from '../runner.js';
import type { Baseline } from './baseline.js';
import { Swappable } from './compile/swappable.js';
import { stepBudget, type Steps } from './limits.js';
import { isEdit, type NodeMutant } from './node-mutant.js';
import type { OpenSuite } from './open-suite.js';
import { PLAIN } from './pool.js';
import type { Modules } from './program.js';
import type { Context, Fatalities, MutantJob, Recording, Results, Swap } from './protocol.js';
import type { Reach } from './reach.js';
import type { RelationRun } from './relation-run.js';
import { Unfit, WorkerDeath } from './worker-process.js';

/** An execution that used up this share of the spare time by itself would do so for other relations too. */
const STALLED_SHARE = 0.8;

const nameOf = ({ set, relation }: CellName): CellName => ({ set, relation });

/** What a new process needs of a record: no values, since it leaves nothing out. */
function outline({ relation, record }: RelationRun): Recording {
  const checks = record.checks.map((check) => ({
    ...check,
    calls: check.calls.map((call) => ({ ...call, input: undefined, output: undefined })),
  }));
  return { relations: new Map([[relation, { ...record, checks }]]) };
}

export class Executor {
  /** The time that workers spent inside the subject. */
  subjectMs = 0;
  /** How often the unmutated subject was judged again in a worker that had run mutants. */
  controls = 0;
  private readonly context: Context;
  private readonly loadBudget: Steps;
  private readonly swappables = new Map<string, Swappable>();

  /** `onPlain` hears of each cell that a warm worker could not give. */
  constructor(
    private readonly suite: OpenSuite,
    baselines: Baseline[],
    private readonly reach: Reach,
    mutants: NodeMutant[],
    private readonly onPlain: (reason: string) => void,
  ) {
    const guarded: Modules = {};
    let next = 1;
    for (const path of new Set(mutants.filter(isEdit).map(({ file }) => suite.project.pathOf(file)))) {
      const original = suite.context.program.modules[path];
      if (!original) continue;
      const swappable = new Swappable(path, original, next);
      this.swappables.set(path, swappable);
      [guarded[path], next] = [swappable.guarded, swappable.next];
    }
    const recordings = baselines.map(({ set, inputs, runs }): [string, Recording] => {
      const relations = new Map(runs.filter(({ plain }) => !plain).map((run) => [run.relation, reach.recordOf(run)]));
      return [set, { inputs, relations }];
    });
    this.context = { ...suite.context, guarded, recordings: Object.fromEntries(recordings) };
    this.loadBudget = stepBudget(
      suite.limits,
      baselines.flatMap(({ runs }) => runs.map(({ record }) => record.setUp.steps)),
    );
  }

  private jobFor(modules: Modules, runs: RelationRun[]): MutantJob {
    const { limits } = this.suite;
    return {
      kind: 'mutant',
      modules,
      cells: runs.map(nameOf),
      limits,
      loadBudget: this.loadBudget,
      mayShare: false,
      fatal: {},
    };
  }

  private cellsIn({ cells, subjectMs, control }: Results['mutant']): Cell[] {
    this.subjectMs += subjectMs;
    if (control?.doubt) throw new Doubt(control.doubt);
    if (control) this.controls++;
    return cells;
  }

  /** The cell of a worker that died on it. */
  private blame({ reason, entry, message }: WorkerDeath): Cell & { outcome: Fatalities[string] } {
    if (entry?.cells) return { outcome: reason === 'timeout' ? 'timeout' : 'crashed', changed: true };
    const cure = 'Raise `memoryMb` in the `limits` of the suite, or lower --concurrency. Finished mutants are kept.';
    throw new UserError(`a worker cannot start: ${message}`, { file: this.suite.file, cure });
  }

  /** The plain way: one relation, alone in a new process. */
  async plain(modules: Modules, run: RelationRun, isRetry = false): Promise<Cell> {
    const context = { ...this.suite.context, recordings: { [run.set]: outline(run) } };
    try {
      return (
        this.cellsIn(await this.suite.pool.perform(context, this.jobFor(modules, [run]), PLAIN))[0] ?? {
          outcome: 'unknown',
        }
      );
    } catch (error) {
      if (!(error instanceof WorkerDeath)) throw error;
      // A signal may have come from anyone, so it takes two to blame the mutant.
      return !isRetry && (error.reason === 'killed' || !error.entry?.cells)
        ? this.plain(modules, run, true)
        : this.blame(error);
    }
  }

  private swapFor(mutant: NodeMutant, modules: Modules, runs: RelationRun[]): Swap | undefined {
    if (runs.some((run) => run.record.freshModules || this.reach.isStatic(run, mutant))) return undefined;
    const [[path, module]] = Object.entries(modules);
    return this.swappables.get(path)?.swapFor(module);
  }

  /** The fast way. When a worker dies, that costs the cell that it was on, and a new worker goes on with the next. */
  async warm(mutant: NodeMutant, modules: Modules, runs: RelationRun[]): Promise<Cell[]> {
    if (runs.length === 0) return [];
    const [probe, swap] = [this.reach.probeOf(mutant), this.swapFor(mutant, modules, runs)];
    const { pool, cache, limits } = this.suite;
    const cells: Cell[] = [];
    const fatal: Fatalities = {};
    while (cells.length < runs.length) {
      try {
        const result = await pool.perform(this.context, {
          ...this.jobFor(modules, runs.slice(cells.length)),
          probe,
          swap,
          mayShare: cache,
          fatal,
        });
        cells.push(...this.cellsIn(result));
        if (result.unfit !== undefined) throw new Unfit(result.unfit);
      } catch (error) {
        if (error instanceof Unfit) {
          this.onPlain(error.message);
          if (cells.length < runs.length) cells.push(await this.plain(modules, runs[cells.length]));
          continue;
        }
        if (!(error instanceof WorkerDeath)) throw error;
        const { reason, entry, stalledMs } = error;
        cells.push(...(entry?.cells ?? []));
        // What earlier mutants left in memory may have killed it, so a new process decides all but a timeout.
        const cell =
          reason === 'timeout' && entry?.cells ? this.blame(error) : await this.plain(modules, runs[cells.length]);
        cells.push(cell);
        const isToBlame =
          cell.outcome === 'crashed' || (cell.outcome === 'timeout' && stalledMs >= STALLED_SHARE * limits.timeoutMs);
        if (entry?.cells && entry.running && isToBlame && cache)
          fatal[entry.running] = cell.outcome as Fatalities[string];
      }
    }
    return cells;
  }

  /** Has each warm worker judge the unmutated subject once more. */
  async control(): Promise<void> {
    const { pool } = this.suite;
    const once = async (): Promise<void> => void this.cellsIn(await pool.perform(this.context, this.jobFor({}, [])));
    await Promise.all(Array.from({ length: pool.idleCount }, once)).catch((error: unknown) => {
      if (error instanceof WorkerDeath)
        throw new Doubt(`after some mutants, the unmutated subject failed: ${error.message}`);
      if (!(error instanceof Unfit)) throw error;
    });
  }
}
