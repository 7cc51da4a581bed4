// Runs a relation's own code for one check, and hands its executions to whoever can answer them.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Outcome } from '../../../model/outcome.js';
import { runCheck } from '../../../suite/check.js';
import type { Steps } from '../limits.js';
import { pack } from '../values/pack.js';
import type { Packed } from '../values/packed-format.js';
import { uncopyableInput } from '../values/copy.js';
import { unpack } from '../values/unpack.js';
import { guarded, Halt, stop } from './guard.js';
import type { Instance, Result } from './subject.js';

export interface LiveCheck {
  instance: Instance;
  relation: string;
  position: number;
  inputs: Packed[];
  stepBudget: Steps;
  executionBudget: number;
  execute(input: Packed): Promise<Result>;
}

export interface Verdict {
  outcome: Outcome;
  error?: unknown;
  steps: Steps;
}

const never = (): Promise<never> => new Promise(() => {});

export async function runLive(check: LiveCheck): Promise<Verdict> {
  const { instance, relation, position, inputs } = check;
  const { suite, names } = instance;
  // Executions take turns, so that each has the modules, the step budget and the probes to itself.
  let queue: Promise<unknown> = Promise.resolve();
  let started = 0;
  let pending = 0;
  let over = false;
  let refusal: Error | undefined;

  function halt(reason: Halt): Promise<never> {
    if (!over) stop(reason);
    over = true;
    return never();
  }

  async function run(value: unknown): Promise<unknown> {
    if (over) return never();
    const input = pack(value, names);
    if (input.problem) {
      refusal = uncopyableInput(`an input that "${relation}" passes to \`run\``, input.problem);
      return halt(new Halt('crashed', refusal.message));
    }
    if (++started > check.executionBudget) return halt(new Halt('timeout', 'it keeps calling `run`'));
    pending++;
    // The relation's own code gets to its next wait first, or it would pass for part of the execution.
    const turn = queue.then(() => nextTurn()).then(() => (over ? undefined : check.execute(input)));
    // The halt comes before the next turn, which would otherwise take it for its own.
    queue = turn.then((result) => void (result?.halt && halt(result.halt)));
    await queue.catch(() => {});
    const result = await turn;
    if (!result || result.halt || over) return never();
    pending--;
    const output = result.packed.problem ? result.raw : unpack(result.packed, names);
    if (result.threw) throw output;
    return output;
  }

  const { ending, steps } = await guarded(check.stepBudget, async () => {
    const inputAt = (at: number): unknown => unpack(inputs[at], names);
    const result = await runCheck(suite, relation, position, { inputCount: inputs.length, inputAt, run });
    const unawaited = pending > 0;
    over = true;
    await queue;
    if (!unawaited || result.outcome !== 'held') return result;
    return { outcome: 'crashed' as const, error: new Halt('crashed', 'it ended before a `run` did: await each `run`') };
  });
  over = true;
  await queue;
  if ('value' in ending) return { ...ending.value, steps };
  if ('halt' in ending) return { outcome: ending.halt.outcome, error: refusal ?? ending.halt, steps };
  return { outcome: 'crashed', error: ending.error, steps };
}
