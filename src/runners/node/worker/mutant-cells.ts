// Judges one mutant. A check whose recorded executions all give the same outputs as before need not run again.
import { combinedOutcome, hasFailed, type Outcome } from '../../../model/outcome.js';
import type { Cell } from '../../runner.js';
import { clockBudget, exceeds, executionBudget, NO_STEPS, stepBudget, type Steps } from '../limits.js';
import type { Packed } from '../values/packed-format.js';
import type { CellTask, CheckRecord, Context, ExecutionRecord, MutantJob, Results } from '../protocol.js';
import { Halt } from './guard.js';
import { beginStretch } from './journal.js';
import { runLive } from './live-check.js';
import { resultKeyOf, sizeOf } from './pass.js';
import { LoadFailure, Subject, type Result } from './subject.js';

/** A mutant's outputs can be huge, and keeping them must not be what exhausts a later cell's memory. */
const MOST_CACHED_BYTES = 16 * 2 ** 20;

const OVER_BUDGET = new Halt('timeout', 'it ran past its budget of loop steps');

/** What one cell has to go by, and what it has seen. */
interface Case {
  /** The same for every execution of a relation, so that no cell depends on the other relations. */
  budget: Steps;
  /** The relation's recorded executions by their input's key. */
  recorded: Map<string, { record: ExecutionRecord; isSuspect: boolean }>;
  changed: boolean | undefined;
}

class MutantCells {
  readonly subject: Subject;
  private readonly cache = new Map<string, { result: Result; budget: Steps }>();
  private cachedBytes = 0;

  constructor(
    private readonly context: Context,
    private readonly job: MutantJob,
  ) {
    const loadSteps = Object.values(context.recordings!).map(({ pass }) => pass.load.steps);
    const { modules, fatal, limits } = job;
    this.subject = new Subject(context, { modules, fatal, loadBudget: stepBudget(limits, loadSteps) });
  }

  private async executeOnce(input: Packed, budget: Steps): Promise<Result> {
    const known = this.cache.get(input.key);
    if (known && exceeds(known.result.steps, budget)) return { halt: OVER_BUDGET, steps: NO_STEPS, timeMs: 0 };
    if (known && !exceeds(known.result.steps, known.budget)) return known.result;
    const result = await this.subject.execute(input, budget);
    if (!this.job.cache) return result;
    if (result.halt) this.cache.set(input.key, { result, budget });
    else if (!result.packed.problem && (this.cachedBytes += sizeOf(result.packed)) <= MOST_CACHED_BYTES)
      this.cache.set(input.key, { result: { ...result, raw: undefined }, budget });
    return result;
  }

  private async execute(input: Packed, on: Case): Promise<Result> {
    const { record, isSuspect } = on.recorded.get(input.key) ?? {};
    if (record?.output && !isSuspect) return { threw: record.threw, packed: record.output, steps: NO_STEPS, timeMs: 0 };
    const result = await this.executeOnce(input, on.budget);
    if (record && record.resultKey !== resultKeyOf(result)) on.changed = true;
    else if (!record || (isSuspect && !record.comparable)) on.changed ||= undefined;
    return result;
  }

  /** The check's outcome, or nothing if only the relation can tell. */
  private async replay(check: CheckRecord, executions: ExecutionRecord[], on: Case): Promise<Outcome | undefined> {
    for (const position of check.executions) {
      const { key, input, resultKey, comparable } = executions[position];
      // An output that cannot be copied may run the subject's code when the relation reads it.
      if (!comparable) return undefined;
      if (!on.recorded.get(key)!.isSuspect) continue;
      if (!input) return undefined;
      const result = await this.execute(input, on);
      if (result.halt) return result.halt.outcome;
      if (resultKeyOf(result) !== resultKey) return undefined;
    }
    return check.outcome;
  }

  async cell(task: CellTask, done: Cell[]): Promise<Cell> {
    const { set, relation, live } = task;
    const { inputs, pass } = this.context.recordings![set];
    const { checks, wallMs } = pass.relations.get(relation)!;
    const suspects = this.job.suspects[set];
    const recorded: Case['recorded'] = new Map();
    for (const position of checks.flatMap(({ executions }) => executions)) {
      const record = pass.executions[position];
      recorded.set(record.key, { record, isSuspect: !suspects || suspects[position] === 1 });
    }
    const usual = [...recorded.values()].map(({ record }) => record.steps);
    const on: Case = { budget: stepBudget(this.job.limits, usual), recorded, changed: false };
    beginStretch({ allowedMs: clockBudget(this.job.limits, wallMs + pass.load.wallMs), cells: done });

    const runRelation = async (check: CheckRecord, position: number): Promise<Outcome> => {
      const verdict = await runLive({
        instance: await this.subject.instance(),
        relation,
        position,
        inputs,
        stepBudget: stepBudget(this.job.limits, [check.steps]),
        executionBudget: executionBudget(this.job.limits, check.executions.length),
        execute: (input) => this.execute(input, on),
      });
      return verdict.outcome;
    };
    const outcomes: Outcome[] = [];
    try {
      for (const [position, check] of checks.entries()) {
        const isLive = live === 'all' || live.includes(position);
        const replayed = isLive ? undefined : await this.replay(check, pass.executions, on);
        outcomes.push(replayed ?? (await runRelation(check, position)));
        if (hasFailed(outcomes[position])) break;
      }
    } catch (error) {
      if (!(error instanceof LoadFailure)) throw error;
      outcomes.push(error.outcome);
    }
    const outcome = combinedOutcome(outcomes);
    return { outcome, changed: hasFailed(outcome) || on.changed };
  }
}

export async function judgeMutant(context: Context, job: MutantJob): Promise<Results['mutant']> {
  const mutant = new MutantCells(context, job);
  const cells: Cell[] = [];
  for (const task of job.tasks) cells.push(await mutant.cell(task, cells));
  return { cells, subjectMs: mutant.subject.timeMs };
}
