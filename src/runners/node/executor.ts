// Gives each relation its own outcome on a mutant, whatever the mutant does to the worker that runs it.
import { UserError } from '../../model/user-error.js';
import type { Cell, CellName } from '../runner.js';
import type { Baseline } from './baseline.js';
import type { OpenSuite } from './open-suite.js';
import type { CellTask, Context, Fatalities, MutantJob } from './protocol.js';
import type { Reach } from './reach.js';
import { WorkerDeath } from './worker-process.js';

export interface MutatedFile {
  path: string;
  text: string;
  /** Its number among the probes. Without one, nothing is skipped. */
  probe?: number;
}

/** An execution that used up this share of the spare time by itself would do so for other relations too. */
const STALLED_SHARE = 0.8;

export class Executor {
  /** The time that workers spent inside the subject. */
  subjectMs = 0;
  private readonly context: Context;

  /** A set that is missing from `reaches` runs in full. */
  constructor(
    private readonly suite: OpenSuite,
    baselines: Baseline[],
    private readonly reaches: Map<string, Reach>,
  ) {
    const recordings = Object.fromEntries(baselines.map(({ set, inputs, pass }) => [set, { inputs, pass }]));
    this.context = { ...suite.context, recordings };
  }

  /** The cell, if the probes alone settle it. */
  private foregone({ set, relation }: CellName, probe: number | undefined): Cell | undefined {
    const reach = this.reaches.get(set);
    if (!reach || probe === undefined) return undefined;
    if (!reach.reaches(relation, probe)) return { outcome: 'unreached', changed: false };
    if (reach.mayChange(relation, probe)) return undefined;
    return { outcome: this.context.recordings![set].pass.relations.get(relation)!.outcome, changed: false };
  }

  /** One cell a name, or nothing if the mutant does not compile. */
  async judge({ path, text, probe }: MutatedFile, names: CellName[]): Promise<Cell[] | undefined> {
    const { project, limits, cache } = this.suite;
    const cells = names.map((name) => this.foregone(name, probe));
    const open = names.filter((_, i) => !cells[i]);
    if (open.length === 0) return cells as Cell[];
    const module = await project.variant(path, text).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
    });
    if (!module) return undefined;

    const reachOn = (set: string): Reach | undefined =>
      cache && probe !== undefined ? this.reaches.get(set) : undefined;
    const tasks = open.map((name): CellTask => {
      return { ...name, live: reachOn(name.set)?.liveChecks(name.relation, probe!) ?? 'all' };
    });
    const sets = [...new Set(open.map(({ set }) => set))];
    const suspects = Object.fromEntries(sets.map((set) => [set, reachOn(set)?.suspects(probe!)]));
    const found = await this.survive({ kind: 'mutant', modules: { [path]: module }, tasks, suspects, limits, cache });
    return cells.map((cell) => cell ?? found.shift()!);
  }

  /** When a worker dies, the cell that it was on takes the blame, and a new worker goes on with the next. */
  private async survive(job: Omit<MutantJob, 'fatal'>): Promise<Cell[]> {
    const cells: Cell[] = [];
    const fatal: Fatalities = {};
    let retried = -1;
    while (cells.length < job.tasks.length) {
      try {
        const rest = { ...job, tasks: job.tasks.slice(cells.length), fatal };
        const result = await this.suite.pool.perform(this.context, rest);
        this.subjectMs += result.subjectMs;
        cells.push(...result.cells);
      } catch (error) {
        if (!(error instanceof WorkerDeath)) throw error;
        const { reason, entry, stalledMs } = error;
        cells.push(...(entry?.cells ?? []));
        // A signal may have come from anyone, so it takes two to blame the mutant.
        if ((reason === 'killed' || !entry) && retried < cells.length) {
          retried = cells.length;
          continue;
        }
        if (!entry) {
          const cure =
            'Raise `memoryMb` in the `limits` of the suite, or lower --concurrency. Finished mutants are kept.';
          throw new UserError(`a worker cannot start: ${error.message}`, { file: this.suite.file, cure });
        }
        const outcome = reason === 'timeout' ? 'timeout' : 'crashed';
        cells.push({ outcome, changed: true });
        const isToBlame = outcome === 'crashed' || stalledMs >= STALLED_SHARE * job.limits.timeoutMs;
        if (entry.running && isToBlame && job.cache) fatal[entry.running] = outcome;
      }
    }
    return cells;
  }
}
