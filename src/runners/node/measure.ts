// Measures the relations on the unmutated subject: their times, and their coverage.
import type { Coverage } from '../../model/campaign.js';
import { messageOf } from '../../model/user-error.js';
import type { Measurements } from '../runner.js';
import type { Timing } from '../timing.js';
import { probedRun, type Baseline } from './baseline.js';
import type { CountedProgram } from './coverage.js';
import type { OpenSuite } from './open-suite.js';
import type { Context, RelationRecord } from './protocol.js';
import { wayOf, type RelationRun } from './relation-run.js';
import { Unfit, WorkerDeath } from './worker-process.js';

export class Measurer {
  private counted?: Promise<{ items: CountedProgram['items']; context: Context } | undefined>;

  constructor(
    private readonly suite: OpenSuite,
    private readonly mutated: string[],
    private readonly warn: (message: string) => void,
  ) {}

  private async time(run: RelationRun): Promise<Timing> {
    const { set, relation, record } = run;
    try {
      return await this.suite.pool.perform(
        this.suite.context,
        { kind: 'time', set, relation, freshModules: record.freshModules },
        wayOf(run),
      );
    } catch (error) {
      if (!(error instanceof WorkerDeath || error instanceof Unfit)) throw error;
      // It cannot be repeated in one process, so a single cold run is all that is known.
      return { timeMs: record.wallMs, scatterMs: record.wallMs };
    }
  }

  private async count(): ReturnType<() => NonNullable<Measurer['counted']>> {
    const { addCounters } = await import('./coverage.js');
    const { context } = this.suite;
    try {
      const { modules, items } = await addCounters(this.suite, this.mutated);
      const program = { ...context.program, modules: { ...context.program.modules, ...modules } };
      return { items, context: { ...context, program, probes: items.length } };
    } catch (error) {
      this.warn(`There is no coverage, because Istanbul cannot read the subject: ${messageOf(error).split('\n')[0]}`);
      return undefined;
    }
  }

  private async coverage({ set, runs }: Baseline): Promise<Coverage[]> {
    const counted = await (this.counted ??= this.count());
    if (!counted) return [];
    const records = await Promise.all(runs.map((run) => probedRun(this.suite, run, counted.context)));
    if (records.includes(undefined)) {
      this.warn(`There is no coverage for "${set}": with counters in it, the subject behaves differently.`);
      return [];
    }
    const { coverageOf } = await import('./coverage.js');
    return coverageOf(
      new Map(runs.map(({ relation }, i): [string, RelationRecord] => [relation, records[i]!])),
      counted.items,
    );
  }

  /** Times are taken one after another, so that no relation slows another. */
  async measure(baseline: Baseline): Promise<Measurements> {
    const timings: Timing[] = [];
    for (const run of baseline.runs) timings.push(await this.time(run));
    return { timings, startupMs: this.suite.startupMs, coverage: await this.coverage(baseline) };
  }
}
