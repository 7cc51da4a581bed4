// One execution of the subject: on its own copy of the input, within its budget of steps.
import { NO_STEPS, type Steps } from '../limits.js';
import { snapshotOfData } from '../state/module-state.js';
import { pack } from '../values/pack.js';
import type { Names, Packed } from '../values/packed-format.js';
import { unpack } from '../values/unpack.js';
import { beginBudget, extendBudget, halted, now, type Halt } from './guard.js';
import type { Instance, Subject } from './subject.js';
import { noteThrown } from './swap.js';

/** How an execution ended. `value` is the very output, or what was thrown; `packed` is how it looked at that moment. */
export type Result = { steps: Steps; isAsync?: boolean } & (
  { halt: Halt } | { halt?: undefined; threw: boolean; value: unknown; packed: Packed }
);

export function resultKeyOf(result: Result): string {
  return result.halt ? result.halt.outcome : `${result.threw ? 'threw ' : ''}${result.packed.key}`;
}

export const isComparable = (result: Result): boolean => !result.halt && result.packed.problem === undefined;

export const whenDone = <T>(result: Result | Promise<Result>, next: (result: Result) => T): T | Promise<T> =>
  result instanceof Promise ? result.then(next) : next(result);

/** Constants go in as they are, so what is written to them is undone. An output that holds one keeps what was written. */
function protect({ constants }: Packed, names: Names): (output: unknown) => unknown {
  if (!constants) return (output) => output;
  const snapshot = snapshotOfData(constants, names);
  return (output) => {
    if (!snapshot.changed()) return output;
    const written = new Set(snapshot.labels);
    const others: Names = {
      nameOf: (value) => (written.has(value as object) ? undefined : names.nameOf(value)),
      lookUp: (name) => names.lookUp(name),
    };
    const copy = unpack(pack(output, others), others);
    snapshot.restore();
    return copy;
  };
}

/** The executions of one check. Each starts at once, as a plain call would, so asynchronous ones may overlap. */
export class Executions {
  pending = 0;
  haveOverlapped = false;
  private endBudget?: () => Steps;

  constructor(private readonly subject: Subject) {}

  start({ suite, state }: Instance, input: Packed, budget: Steps): Result | Promise<Result> {
    const undo = protect(input, state);
    const copy = unpack(input, state);
    if (this.pending++ === 0) this.endBudget = beginBudget(budget);
    else {
      this.haveOverlapped = true;
      extendBudget(budget);
    }
    const started = now();
    const finish = (threw: boolean, raw: unknown, isAsync?: boolean): Result => {
      this.subject.timeMs += now() - started;
      const steps = --this.pending === 0 ? this.endBudget!() : NO_STEPS;
      const halt = halted();
      if (threw) noteThrown(raw);
      const value = undo(raw);
      return halt ? { halt, steps } : { threw, value, packed: pack(value, state, { isOutput: true }), steps, isAsync };
    };
    let raw: unknown;
    try {
      const { subject } = suite;
      raw = subject(copy);
      if (typeof (raw as PromiseLike<unknown> | undefined)?.then === 'function') {
        return Promise.resolve(raw).then(
          (value) => finish(false, value, true),
          (error: unknown) => finish(true, error, true),
        );
      }
    } catch (error) {
      return finish(true, error);
    }
    return finish(false, raw);
  }

  /** For a suite that needs it: in modules that no other execution has touched, and with a copy of the output. */
  async startFresh(relationsLoad: Instance, input: Packed, budget: Steps): Promise<Result> {
    const result = await this.start(await this.subject.refresh(), input, budget);
    if (result.halt || result.packed.problem) return result;
    const copy = unpack(result.packed, relationsLoad.state);
    return {
      ...result,
      value:
        result.threw && copy instanceof Error ? Object.assign(copy, { stack: (result.value as Error).stack }) : copy,
    };
  }
}
