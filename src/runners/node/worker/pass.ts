// Applies relations to the unmutated subject, and records what they execute.
import { combinedOutcome, hasFailed } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import { ANY_STEPS, firstClockBudget, limitsOf, PREPARING_MS } from '../limits.js';
import type { Packed } from '../values/packed-format.js';
import type { CheckRecord, Context, ExecutionRecord, Marks, Pass, PassJob, RelationRecord } from '../protocol.js';
import { watchingFiles } from './data-files.js';
import { describeFailure } from './failure.js';
import { beginStretch } from './journal.js';
import { runLive } from './live-check.js';
import { joinMarks, Meter } from './meter.js';
import { Subject, type Result } from './subject.js';

/** Every worker holds what is kept. Past this, a check runs its relation again to get its inputs. */
const MOST_KEPT_BYTES = 32 * 2 ** 20;

export const sizeOf = ({ numbers, strings }: Packed): number =>
  strings.reduce((sum, text) => sum + 24 + text.length, numbers.byteLength);

export function resultKeyOf(result: Result): string {
  return result.halt ? result.halt.outcome : `${result.threw ? 'threw ' : ''}${result.packed.key}`;
}

class Recorder {
  readonly executions: ExecutionRecord[] = [];
  readonly subject: Subject;
  private readonly meter?: Meter;
  private readonly positions = new Map<string, number>();
  private readonly cache = new Map<string, Result>();
  private keptBytes = 0;

  constructor(
    context: Context,
    private readonly job: PassJob,
  ) {
    this.meter = job.metered && new Meter(job.metered);
    this.subject = new Subject(context, { modules: job.metered?.modules, meter: this.meter });
  }

  private fits(packed: Packed): boolean {
    return !packed.problem && (this.keptBytes += sizeOf(packed)) <= MOST_KEPT_BYTES;
  }

  /** One input with two results gets two records, which shows in the comparison of passes. */
  private record(input: Packed, result: Result): number {
    const resultKey = resultKeyOf(result);
    const known = this.positions.get(input.key + resultKey);
    if (known !== undefined) {
      if (!this.cache.has(input.key))
        this.executions[known].marks = joinMarks(this.executions[known].marks, result.marks);
      return known;
    }
    const { steps, marks } = result;
    const comparable = !result.halt && !result.packed.problem;
    const record: ExecutionRecord = { key: input.key, threw: false, resultKey, comparable, steps, marks };
    if (!result.halt) record.threw = result.threw;
    if (this.job.keepValues && !result.halt && this.fits(result.packed)) record.output = result.packed;
    if (this.job.keepValues && this.fits(input)) record.input = input;
    this.positions.set(input.key + resultKey, this.executions.length);
    return this.executions.push(record) - 1;
  }

  async relation(relation: string, allowedMs: number): Promise<RelationRecord> {
    const { inputs, position: only } = this.job;
    const record: RelationRecord = { outcome: 'skipped', checks: [], timeMs: 0, wallMs: 0 };
    const started = performance.now();
    for (const position of only === undefined ? inputs.keys() : [only]) {
      beginStretch({ allowedMs, relation, position, cells: [] });
      const instance = await this.subject.instance();
      const trace: { input: Packed; result: Result }[] = [];
      const executions: CheckRecord['executions'] = [];
      let marks: Marks | undefined;
      const execute = async (input: Packed): Promise<Result> => {
        marks = this.meter?.drain(marks);
        const result = this.cache.get(input.key) ?? (await this.subject.execute(input, ANY_STEPS));
        executions.push(this.record(input, result));
        trace.push({ input, result });
        record.timeMs += result.timeMs;
        if (this.meter && instance.suite.cache !== false && !result.halt && this.fits(result.packed))
          this.cache.set(input.key, { ...result, raw: undefined });
        return result;
      };
      const budgets = { stepBudget: ANY_STEPS, executionBudget: Infinity };
      const verdict = await runLive({ instance, relation, position, inputs, execute, ...budgets });
      if (verdict.error instanceof UserError) throw verdict.error;
      this.subject.notePaths();
      record.checks.push({
        outcome: verdict.outcome,
        executions,
        steps: verdict.steps,
        marks: this.meter?.drain(marks),
      });
      if (!hasFailed(verdict.outcome)) continue;
      record.failure = describeFailure(position, verdict, trace, instance.names);
      break;
    }
    record.outcome = combinedOutcome(record.checks.map(({ outcome }) => outcome));
    record.wallMs = performance.now() - started;
    return record;
  }
}

export async function runPass(context: Context, job: PassJob): Promise<Pass> {
  const recorder = new Recorder(context, job);
  const { subject, executions } = recorder;
  const relations = new Map<string, RelationRecord>();
  const [, dataFiles] = await watchingFiles(async () => {
    beginStretch({ allowedMs: PREPARING_MS, cells: [] });
    const allowedMs = firstClockBudget(limitsOf((await subject.instance()).suite.limits));
    for (const name of job.relations) relations.set(name, await recorder.relation(name, allowedMs));
  });
  return { relations, executions, load: subject.load, modules: [...subject.loadedPaths], dataFiles };
}
