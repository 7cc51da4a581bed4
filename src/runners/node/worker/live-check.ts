// Runs a relation's own code for one check, and hands its executions to whoever can answer them.
import type { Outcome } from '../../../model/outcome.js';
import { runCheck } from '../../../suite/check.js';
import type { Steps } from '../limits.js';
import { snapshotOfData } from '../state/module-state.js';
import { pack } from '../values/pack.js';
import type { Packed } from '../values/packed-format.js';
import { unpack } from '../values/unpack.js';
import type { Result } from './execution.js';
import { guarded, Halt, stop } from './guard.js';
import type { Instance } from './subject.js';

export interface LiveCheck {
  instance: Instance;
  relation: string;
  position: number;
  inputs: Packed[];
  stepBudget: Steps;
  executionBudget: number;
  /** Makes each execution wait for the one before it. */
  takesTurns?: boolean;
  execute(input: Packed): Result | Promise<Result>;
}

export interface Verdict {
  outcome: Outcome;
  error?: unknown;
  steps: Steps;
  /** Whether the relation ended without ever waiting for one of its executions. */
  isHasty?: boolean;
}

const never = (): Promise<never> => new Promise(() => {});

/** `await` calls the `then` of a promise of another class, which shows that somebody waits for it. */
class Watched<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  #isAwaited = false;

  override then<A = T, B = never>(
    ...handlers: [((value: T) => A | PromiseLike<A>)?, ((error: unknown) => B | PromiseLike<B>)?]
  ): Promise<A | B> {
    this.#isAwaited = true;
    return super.then(...handlers);
  }

  static isAwaited(promise: Watched<unknown>): boolean {
    return promise.#isAwaited;
  }
}

export async function runLive(check: LiveCheck): Promise<Verdict> {
  const { instance, relation, position, inputs } = check;
  const { suite, state } = instance;
  const promises: Watched<unknown>[] = [];
  const undos: (() => unknown)[] = [];
  let queue: Promise<unknown> = Promise.resolve();
  let over = false;

  function halt(reason: Halt): Promise<never> {
    if (!over) stop(reason);
    over = true;
    return never();
  }

  async function run(value: unknown): Promise<unknown> {
    if (over) return never();
    if (promises.length >= check.executionBudget) return halt(new Halt('timeout', 'it keeps calling `run`'));
    let result: Result;
    try {
      const input = pack(value, state);
      const started = check.takesTurns ? queue.then(() => check.execute(input)) : check.execute(input);
      if (check.takesTurns) queue = started as Promise<Result>;
      result = await started;
    } catch (error) {
      return halt(error instanceof Halt ? error : Object.assign(new Halt('crashed', String(error)), { cause: error }));
    }
    if (result.halt) return halt(result.halt);
    if (over) return never();
    if (result.threw) throw result.value;
    return result.value;
  }

  function inputAt(at: number): unknown {
    // The relation may change its input, and that must not reach a later check through a constant.
    const { constants } = inputs[at];
    const snapshot = constants && snapshotOfData(constants, state);
    if (snapshot) undos.unshift(() => snapshot.restore());
    return unpack(inputs[at], state);
  }

  function expose(promise: Promise<unknown>): Promise<unknown> {
    promises.push(new Watched((resolve) => resolve(promise)));
    return promises.at(-1)!;
  }

  const host = { inputCount: inputs.length, inputAt, run, expose };
  const { ending, steps } = await guarded(check.stepBudget, () => runCheck(suite, relation, position, host));
  over = true;
  for (const undo of undos) undo();
  if ('value' in ending) return { ...ending.value, steps, isHasty: !promises.every(Watched.isAwaited) };
  if ('halt' in ending) return { outcome: ending.halt.outcome, error: ending.halt.cause ?? ending.halt, steps };
  return { outcome: 'crashed', error: ending.error, steps };
}
