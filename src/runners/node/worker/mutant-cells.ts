// Judges one mutant. While nothing has changed since the load, an execution whose result is known need not run again.
import { combinedOutcome, hasFailed, type Outcome } from '../../../model/outcome.js';
import type { Cell, CellName } from '../../runner.js';
import { clockBudget, exceeds, executionBudget, NO_STEPS, stepBudget, type Steps } from '../limits.js';
import { hasMark } from '../marks.js';
import { LOAD, type Call, type CheckRecord, type Context, type MutantJob, type Swap } from '../protocol.js';
import { sizeOf, type Packed } from '../values/packed-format.js';
import { unpack } from '../values/unpack.js';
import { Executions, resultKeyOf, whenDone, type Result } from './execution.js';
import { guarded, Halt, stop } from './guard.js';
import { beginStretch, noteRunning } from './journal.js';
import { runLive } from './live-check.js';
import { hasVariables, LoadFailure, type Subject } from './subject.js';
import { isSwapSpoiled, noteThrown, swapIn } from './swap.js';

/** A mutant's outputs can be huge, and keeping them must not be what exhausts a later cell's memory. */
const MOST_CACHED_BYTES = 16 * 2 ** 20;

/** An execution that found all as it was after the load, and left it so or was halted. */
interface Known {
  result: Result;
  budget: Steps;
  /** Whether a relation has had the very output. The next one gets a copy, if that is as good. */
  isSpent: boolean;
}

/** What one cell has to go by, and what it has seen. */
interface Case {
  relation: string;
  inputs: Packed[];
  /** The same for every execution of a relation, so that no cell depends on the other relations. */
  budget: Steps;
  freshModules: boolean;
  mayShare: boolean;
  /** Whether anything was left out or run ahead of the relation. */
  hasShared: boolean;
  changed: boolean | undefined;
}

export class MutantCells {
  private readonly known = new Map<string, Known>();
  private knownBytes = 0;
  /** Whether all is as after the load. Unset whenever the user's code has run. */
  private intact: boolean | undefined;
  /** Set when the mutant runs while the modules load or the inputs are made: it can then show anywhere. */
  private isStatic = false;

  /** With `swap`, the subject is the unmutated one. */
  constructor(
    readonly subject: Subject,
    private readonly context: Context,
    private readonly job: MutantJob,
    private readonly swap?: Swap,
  ) {}

  private isIntact(): boolean {
    return (this.intact ??= this.subject.changed() === undefined);
  }

  private touches({ marks }: { marks?: Uint8Array }): boolean {
    return this.isStatic || hasMark(marks, this.job.probe!);
  }

  /** `isForRelation` asks for a value that the relation may have. */
  private lookUp(key: string, budget: Steps, isForRelation: boolean): Result | undefined {
    const fatal = this.job.fatal[key];
    if (fatal) return { halt: new Halt(fatal, 'it ended a worker'), steps: NO_STEPS };
    const known = this.known.get(key);
    if (!known) return undefined;
    const { result } = known;
    if (result.halt) return exceeds(budget, known.budget) ? undefined : result;
    if (exceeds(result.steps, budget)) return undefined;
    if (!isForRelation) return result;
    if (!known.isSpent) return ((known.isSpent = true), result);
    return result.threw || result.packed.isInexact
      ? undefined
      : { ...result, value: unpack(result.packed, this.subject.instance.state) };
  }

  private executeShared(executions: Executions, input: Packed, on: Case, isSpent: boolean): Result | Promise<Result> {
    noteRunning(input.key);
    this.intact = undefined;
    return whenDone(executions.start(this.subject.instance, input, on.budget), (result) => {
      noteRunning();
      this.intact = undefined;
      const fits = (packed: Packed): boolean =>
        !packed.problem && (this.knownBytes += sizeOf(packed)) <= MOST_CACHED_BYTES;
      if (result.halt || (!executions.haveOverlapped && this.isIntact() && fits(result.packed)))
        this.known.set(input.key, {
          result: isSpent && !result.halt ? { ...result, value: undefined } : result,
          budget: on.budget,
          isSpent,
        });
      return result;
    });
  }

  private noteChange(on: Case, call: Call | undefined, key: string, result: Result): Result {
    if (call?.key === key && call.resultKey !== resultKeyOf(result)) on.changed = true;
    else if (call?.key !== key || !call.comparable) on.changed ||= undefined;
    return result;
  }

  /** Runs the check's executions without its relation. Gives its outcome, or nothing if only the relation can tell. */
  private async replay(check: CheckRecord, on: Case): Promise<Outcome | undefined> {
    const touched = check.calls.filter((call) => this.touches(call));
    if (touched.some(({ input, comparable }) => !input || !comparable)) return undefined;
    on.hasShared = true;
    if (touched.length === 0) return check.outcome;
    const executions = new Executions(this.subject);
    const { ending } = await guarded(on.budget, async () => {
      for (const { key, input, resultKey } of touched) {
        const result = this.lookUp(key, on.budget, false) ?? (await this.executeShared(executions, input!, on, false));
        if (result.halt) throw stop(result.halt);
        if (resultKeyOf(result) !== resultKey || !this.isIntact()) return undefined;
      }
      return check.outcome;
    });
    return 'value' in ending ? ending.value : 'halt' in ending ? ending.halt.outcome : 'crashed';
  }

  private async runRelation(check: CheckRecord | undefined, position: number, on: Case): Promise<Outcome> {
    const { subject, job } = this;
    const instance = on.freshModules ? await subject.refresh() : subject.instance;
    const executions = new Executions(subject);
    let count = 0;
    const answer = (input: Packed, call: Call | undefined): Result | Promise<Result> => {
      if (on.freshModules) return executions.startFresh(instance, input, on.budget);
      this.intact = undefined;
      if (!on.mayShare || !check?.isPure || input.problem || executions.pending > 0 || !this.isIntact())
        return executions.start(instance, input, on.budget);
      const known =
        call?.key === input.key && call.output && !this.touches(call)
          ? { threw: false, value: unpack(call.output, instance.state), packed: call.output, steps: NO_STEPS }
          : this.lookUp(input.key, on.budget, true);
      on.hasShared ||= known !== undefined;
      return known ?? this.executeShared(executions, input, on, true);
    };
    const { outcome, error } = await runLive({
      instance,
      relation: on.relation,
      position,
      inputs: on.inputs,
      takesTurns: on.freshModules,
      stepBudget: stepBudget(job.limits, [check?.steps ?? on.budget]),
      executionBudget: executionBudget(job.limits, check?.calls.length ?? 0),
      execute: (input) => {
        const call = check?.calls[count++];
        return whenDone(answer(input, call), (result) => this.noteChange(on, call, input.key, result));
      },
    });
    this.intact = undefined;
    noteThrown(error);
    return outcome;
  }

  /** Gives nothing when a replay has changed what cannot be put back. */
  private async runChecks(checks: CheckRecord[], on: Case): Promise<Outcome | undefined> {
    const outcomes: Outcome[] = [];
    const mayReplay = on.mayShare && !hasVariables(this.subject.instance, on.relation);
    for (const position of on.inputs.keys()) {
      const check = checks.at(position);
      let outcome: Outcome | undefined;
      if (mayReplay && check?.isPure && !this.touches(check) && this.isIntact()) {
        outcome = await this.replay(check, on);
        if (!outcome && !this.isIntact() && !this.subject.restore()) return undefined;
      }
      outcomes.push(outcome ?? (await this.runRelation(check, position, on)));
      if (hasFailed(outcomes[position])) break;
    }
    return combinedOutcome(outcomes);
  }

  /** A load with state that is out of sight serves one relation, so a swap would gain nothing. */
  private async canSwap(swap: Swap, relation: string): Promise<boolean> {
    await this.subject.pristine(relation);
    return this.subject.isReusable && swapIn(swap);
  }

  /** Gives nothing when this process, or the swap, is of no use for it. */
  async cell(
    { set, relation }: CellName,
    done: Cell[] | undefined,
    mayShare = this.job.mayShare,
  ): Promise<Cell | undefined> {
    const { subject, job } = this;
    const { inputs: recorded, relations } = this.context.recordings![set];
    const { checks, wallMs, setUp, freshModules } = relations.get(relation)!;
    if (job.fatal[LOAD]) return { outcome: job.fatal[LOAD], changed: true };
    beginStretch({ allowedMs: clockBudget(job.limits, wallMs + setUp.wallMs), cells: done });
    this.isStatic = job.probe === undefined || hasMark(setUp.marks, job.probe);
    const budget = stepBudget(
      job.limits,
      checks.flatMap(({ calls }) => calls.map(({ steps }) => steps)),
    );
    const on: Case = {
      relation,
      inputs: [],
      budget,
      freshModules,
      mayShare: mayShare && !freshModules,
      hasShared: false,
      changed: false,
    };
    let outcome: Outcome | undefined;
    try {
      if (this.swap && !(await this.canSwap(this.swap, relation))) return void (await subject.end());
      on.inputs = await subject.begin(set, relation, this.isStatic ? undefined : recorded);
      this.intact = undefined;
      outcome = await this.runChecks(checks, on);
    } catch (error) {
      if (!(error instanceof LoadFailure)) throw error;
      outcome = error.outcome;
      if (this.swap) return void (await subject.end());
      // A mutant that does not run while the modules load cannot be what stopped them.
      if (!this.isStatic && subject.host.log === undefined) subject.host.unfit ??= 'the modules did not load again';
    }
    const { stray, outside } = await subject.end();
    if (stray || outside !== undefined) this.known.clear();
    if (subject.host.unfit || isSwapSpoiled()) return undefined;
    // What was left out might have noticed the change.
    if (outcome === undefined || (outside !== undefined && on.hasShared))
      return subject.host.isSpoiled
        ? void (subject.host.unfit = `it changes ${outside}`)
        : this.cell({ set, relation }, done, false);
    if (stray && !hasFailed(outcome)) outcome = 'crashed';
    return { outcome, changed: hasFailed(outcome) || on.changed };
  }
}
