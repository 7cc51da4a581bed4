// Applies one relation to the unmutated subject, and records what it executes.
import { types } from 'node:util';
import { combinedOutcome, hasFailed } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import { timeWarm, type Timing } from '../../timing.js';
import { ANY_STEPS, firstClockBudget, limitsOf, NO_STEPS } from '../limits.js';
import { addMarks } from '../marks.js';
import type { Call, CheckRecord, Failure, RelationJob, RelationRecord } from '../protocol.js';
import { uncopyableInput } from '../values/copy.js';
import { sizeOf, type Packed } from '../values/packed-format.js';
import { watchingFiles } from './data-files.js';
import { Executions, isComparable, resultKeyOf, whenDone, type Result } from './execution.js';
import { describeFailure, SHOWN, stackOf, wordError } from './failure.js';
import { Halt, now } from './guard.js';
import { beginStretch } from './journal.js';
import { runLive } from './live-check.js';
import type { Subject } from './subject.js';

/** A function, a symbol or a promise needs no copy, and what the subject itself returned is its own to write to. */
export function demandProtection(where: string, { shared = [], problem }: Packed, returned?: Set<unknown>): void {
  const isExposed = (part: unknown): boolean =>
    typeof part === 'object' && !types.isPromise(part) && !returned?.has(part);
  if (shared.some(isExposed)) throw uncopyableInput(where, problem!);
}

class Recorder {
  /** The first state that was found changed. */
  state: string | undefined;
  failure: Failure | undefined;
  private readonly returned = new Set<unknown>();
  private readonly kept = new Map<string, Packed>();
  private bytesLeft: number;

  constructor(
    private readonly subject: Subject,
    private readonly job: Omit<RelationJob, 'kind'>,
    private readonly inputs: Packed[],
  ) {
    this.bytesLeft = job.keptBytes ?? 0;
  }

  private keep(packed: Packed): Packed | undefined {
    if (packed.problem || packed.isInexact) return undefined;
    if (!this.kept.has(packed.key) && (this.bytesLeft -= sizeOf(packed)) >= 0) this.kept.set(packed.key, packed);
    return this.kept.get(packed.key);
  }

  async check(position: number): Promise<CheckRecord> {
    const { subject, inputs } = this;
    const { relation, freshModules, keptBytes } = this.job;
    const instance = freshModules ? await subject.refresh() : subject.instance;
    const record: CheckRecord = {
      outcome: 'held',
      calls: [],
      steps: NO_STEPS,
      isPure: keptBytes !== undefined && !freshModules,
    };
    const look = (): void => {
      const changed = record.isPure && (subject.changed() ?? subject.host.changed());
      if (changed) [record.isPure, this.state] = [false, this.state ?? changed];
    };
    const executions = new Executions(subject);
    const last: { input: Packed; result?: Result }[] = [];
    const execute = (input: Packed): Result | Promise<Result> => {
      demandProtection(`an input that "${relation}" passes to \`run\``, input, this.returned);
      look();
      record.marks = subject.meter.drain(record.marks);
      const call: Call = { key: input.key, resultKey: 'unfinished', comparable: false, steps: NO_STEPS };
      const shown: (typeof last)[0] = { input };
      record.calls.push(call);
      if (last.push(shown) > SHOWN) last.shift();
      const started = freshModules
        ? executions.startFresh(instance, input, ANY_STEPS)
        : executions.start(instance, input, ANY_STEPS);
      call.marks = subject.meter.drain();
      return whenDone(started, (result) => {
        // While an execution waits, the relation's own code may run too.
        const later = subject.meter.drain();
        if (later) [call.marks, record.marks] = [addMarks(later.slice(), call.marks), addMarks(later, record.marks)];
        Object.assign(call, { resultKey: resultKeyOf(result), comparable: isComparable(result), steps: result.steps });
        look();
        if (!result.halt) result.packed.shared?.forEach((part) => this.returned.add(part));
        if (record.isPure) call.input = this.keep(input);
        if (record.isPure && !result.halt && !result.threw) call.output = this.keep(result.packed);
        return (shown.result = result);
      });
    };
    const budgets = { stepBudget: ANY_STEPS, executionBudget: Infinity };
    let verdict = await runLive({
      instance,
      relation,
      position,
      inputs,
      execute,
      takesTurns: freshModules,
      ...budgets,
    });
    if (verdict.error instanceof UserError) throw verdict.error;
    if (verdict.outcome === 'held' && verdict.isHasty)
      verdict = {
        ...verdict,
        outcome: 'crashed',
        error: new Halt('crashed', 'it ended before a `run` did: await each `run`'),
      };
    look();
    if (hasFailed(verdict.outcome))
      this.failure = describeFailure(position, verdict, last, record.calls.length, instance.state);
    const isPure = record.isPure && !executions.haveOverlapped;
    return {
      ...record,
      isPure,
      outcome: verdict.outcome,
      steps: verdict.steps,
      marks: subject.meter.drain(record.marks),
    };
  }

  /** Stops at the first check that fails. */
  async checks(): Promise<{ checks: CheckRecord[]; wallMs: number }> {
    const { position: only } = this.job;
    const allowedMs = firstClockBudget(limitsOf(this.subject.instance.suite.limits));
    const [checks, started] = [[] as CheckRecord[], now()];
    for (const position of only === undefined ? this.inputs.keys() : [only]) {
      beginStretch({ allowedMs, position });
      checks.push(await this.check(position));
      if (this.failure) break;
    }
    return { checks, wallMs: now() - started };
  }
}

export async function beginChecked(subject: Subject, set: string, relation?: string): Promise<Packed[]> {
  const inputs = await subject.begin(set, relation);
  inputs.forEach((input, i) => demandProtection(`input ${i + 1} of source set "${set}"`, input));
  return inputs;
}

export async function recordRelation(subject: Subject, job: Omit<RelationJob, 'kind'>): Promise<RelationRecord> {
  const recorder = new Recorder(subject, job, await beginChecked(subject, job.set, job.relation));
  const { load } = subject.instance;
  const [{ checks, wallMs }, dataFiles] = await watchingFiles(() => recorder.checks());
  let { state, failure } = recorder;
  if (failure) state ??= subject.changed() ?? subject.host.changed();
  const modules = [...load.paths, ...subject.instance.load.paths, ...subject.meter.modules];
  const { stray } = await subject.end();
  if (stray && !failure) {
    checks.at(-1)!.outcome = 'crashed';
    const position = job.position ?? checks.length - 1;
    failure = { position, message: wordError(stray.error), stack: stackOf(stray.error), executions: [], omitted: 0 };
  }
  const outcome = combinedOutcome(checks.map(({ outcome }) => outcome));
  const files = { modules, dataFiles: [...subject.dataFiles, ...dataFiles] };
  return {
    outcome,
    checks,
    wallMs,
    setUp: subject.setUp,
    failure,
    state,
    freshModules: Boolean(job.freshModules),
    ...files,
  };
}

/**
 * All runs share one load, which the first warms up. If the relation holds only once a load, the variables are put back
 * between runs; where that cannot be done, its one run is all that is known.
 */
export async function timeRelation(subject: Subject, job: Omit<RelationJob, 'kind'>): Promise<Timing> {
  const inputs = await subject.begin(job.set, job.relation);
  const once = async (): Promise<number | undefined> => {
    const recorder = new Recorder(subject, job, inputs);
    const { wallMs } = await recorder.checks();
    return recorder.failure ? undefined : wallMs;
  };
  const firstMs = (await once()) ?? 0;
  let way: 'repeat' | 'restore' | 'none' = 'repeat';
  const again = async (): Promise<number> => {
    while (way !== 'none') {
      const wallMs = way === 'repeat' || subject.restore() ? await once() : undefined;
      if (wallMs !== undefined) return wallMs;
      way = way === 'repeat' ? 'restore' : 'none';
    }
    return firstMs;
  };
  const timing = await timeWarm(again, [firstMs]);
  await subject.end();
  return timing;
}
