// One check in a worker. Its executions go one at a time, and the runner says which are known already.
import { runCheck } from '../../../suite/check.js';
import { uncopyableInput } from '../../node/values/copy.js';
import { pack } from '../../node/values/pack.js';
import type { Packed } from '../../node/values/packed-format.js';
import { brief, show } from '../../node/values/show.js';
import { unpack } from '../../node/values/unpack.js';
import type { Shown } from '../../runner.js';
import type { CheckFailure, CheckJob, CheckResult, Execution, Finished, Halted } from '../protocol.js';
import { execute, type Loaded } from './execute.js';

/** The worker's line to the runner. */
export interface Line {
  ask(key: string): Promise<Execution | undefined>;
  tell(execution: Finished): void;
  /** An execution left processes behind. What waited for them may still stir, so the worker is of no further use. */
  onStrays(): void;
}

interface Step {
  input: Packed;
  execution: Execution;
}

/** The last executions are those that a relation compares when it fails. */
const SHOWN = 4;
const LONGEST_MESSAGE = 8000;

const never = new Promise<never>(() => {});

export function wordError(error: unknown): string {
  return (error instanceof Error ? String(error) : `it threw ${brief(error)}`).slice(0, LONGEST_MESSAGE);
}

function shownResult({ names }: Loaded, execution: Execution, shown: (value: unknown) => Shown): Shown {
  const said = (text: string): Shown => ({ value: text, text });
  if ('halt' in execution) return said(`none: ${execution.message}`);
  if (execution.packed.problem) return said(`an output that holds ${execution.packed.problem}`);
  const value = unpack(execution.packed, names);
  return execution.threw ? said(`threw ${wordError(value)}`) : shown(value);
}

function failureOf(loaded: Loaded, message: string, error: unknown, steps: Step[], count: number): CheckFailure {
  const executions = steps.map(({ input, execution }) => ({
    input: brief(unpack(input, loaded.names)),
    result: shownResult(loaded, execution, (value) => ({ value, text: brief(value) })).text,
  }));
  return {
    message,
    stack: error instanceof Error ? error.stack : undefined,
    executions,
    omitted: count - steps.length,
  };
}

export async function check(
  loaded: Loaded,
  job: CheckJob,
  inputs: Packed[],
  line: Line,
): Promise<Omit<CheckResult, 'dataFiles'>> {
  const { suite, names } = loaded;
  const steps: Step[] = [];
  let [count, awayMs, isOver] = [0, 0, false];
  let queue: Promise<unknown> = Promise.resolve();
  let halt: (halted: Halted) => void;
  const halted = new Promise<Halted>((resolve) => (halt = resolve));

  /** Gives what the relation is to get, or nothing if it is not to go on. */
  async function step(input: Packed): Promise<{ threw: boolean; value: unknown } | undefined> {
    if (isOver) return undefined;
    const started = performance.now();
    let execution = await line.ask(input.key);
    let value: unknown;
    if (!execution) {
      [execution, value] = await execute(loaded, unpack(input, names), job.program, line.onStrays);
      line.tell(execution);
    } else if (!('halt' in execution)) value = unpack(execution.packed, names);
    awayMs += performance.now() - started;
    count++;
    if (steps.push({ input, execution }) > SHOWN) steps.shift();
    if (!('halt' in execution)) return { threw: execution.threw, value };
    isOver = true;
    halt(execution);
    return undefined;
  }

  async function run(value: unknown): Promise<unknown> {
    const input = pack(value, names);
    if (input.problem) throw uncopyableInput('an input', input.problem);
    const result = await (queue = queue.then(() => step(input)) as ReturnType<typeof step>);
    if (result?.threw) throw result.value;
    return result ? result.value : never;
  }

  const inputAt = (position: number): unknown => unpack(inputs[position], names);
  const started = performance.now();
  const verdict = await Promise.race([
    halted,
    job.relation === undefined
      ? run(inputAt(job.position)).then(
          () => ({ outcome: 'held' as const, error: undefined }),
          (error: unknown) => ({ outcome: 'crashed' as const, error }),
        )
      : runCheck(suite, job.relation, job.position, { inputCount: inputs.length, inputAt, run }),
  ]);
  isOver = true;
  await queue;

  const outcome = 'halt' in verdict ? verdict.halt : verdict.outcome;
  const ownMs = Math.max(0, performance.now() - started - awayMs);
  const result: Omit<CheckResult, 'dataFiles'> = { outcome, ownMs };
  if (job.isOriginal && outcome !== 'held' && outcome !== 'skipped') {
    const error = 'halt' in verdict ? undefined : verdict.error;
    const message = 'halt' in verdict ? verdict.message : error === undefined ? 'it returned false' : wordError(error);
    result.failure = failureOf(loaded, message, error, steps, count);
  }
  if (job.show) {
    const [{ input, execution }] = steps;
    result.shown = { input: show(unpack(input, names)), result: shownResult(loaded, execution, show) };
  }
  return result;
}
