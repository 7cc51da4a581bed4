// The meaning of one check, the same under every runner.
import { UserError } from '../model/user-error.js';
import { createRandom } from './random.js';
import type { ProgramSuite, RelationContext, Suite } from './suite.js';

type AnySuite<Input, Output> = Suite<Input, Output> | ProgramSuite<Input, Output>;

/** Makes the inputs of a source set. */
export async function sourceInputs<Input, Output>(
  suite: AnySuite<Input, Output>,
  set: string,
): Promise<readonly Input[]> {
  const source = suite.sources[set];
  const inputs = typeof source === 'function' ? await source(createRandom(suite.seed ?? 0, 'sources', set)) : source;
  if (!Array.isArray(inputs) || inputs.length === 0) {
    throw new UserError(`source set "${set}" has no inputs`, { cure: 'Make it a list of at least one input.' });
  }
  return inputs;
}

/** How a runner supplies inputs and executions to a check. */
export interface CheckHost<Input, Output> {
  inputCount: number;
  /** A fresh copy of a source input. */
  inputAt(position: number): Input;
  run(input: Input): Promise<Output>;
  /** Sees each promise that `run` hands to the relation, and may hand over another for it. */
  expose?(promise: Promise<Output>): Promise<Output>;
}

export interface CheckResult {
  outcome: 'held' | 'skipped' | 'violated' | 'crashed';
  /** What was thrown, if anything. */
  error?: unknown;
}

const SKIP = new Error('an assumption of this check is false');

/** Covers `node:assert`, Chai and Vitest, Jest, and a property of fast-check that returns false. */
function isAssertionError(error: Error): boolean {
  return (
    /AssertionError$/.test(error.name) ||
    'matcherResult' in error ||
    error.message === 'Property failed by returning false'
  );
}

/** Whether an assertion of the relation is behind the error, anywhere in its chain of `cause`. */
function isViolation(error: unknown, thrownBySubject: Set<unknown>): boolean {
  const seen = new Set<unknown>(thrownBySubject);
  for (let link = error; link instanceof Error && !seen.has(link); link = link.cause) {
    if (isAssertionError(link)) return true;
    seen.add(link);
  }
  return false;
}

/** Applies one relation to the source input at a position. */
export async function runCheck<Input, Output>(
  suite: AnySuite<Input, Output>,
  name: string,
  position: number,
  host: CheckHost<Input, Output>,
): Promise<CheckResult> {
  const seed = suite.seed ?? 0;
  const picker = createRandom(seed, 'pick', name, position);
  const others = host.inputCount - 1;
  // An assertion inside the subject is a crash of the subject, and no verdict of the relation.
  const thrownBySubject = new Set<unknown>();
  let skipped = false;
  const context: RelationContext<Input, Output> = {
    input: host.inputAt(position),
    run: (input) => {
      const promise = host.run(input).catch((error: unknown) => {
        thrownBySubject.add(error);
        throw error;
      });
      return host.expose?.(promise) ?? promise;
    },
    pick: () => host.inputAt(others === 0 ? position : (position + picker.int(1, others)) % host.inputCount),
    assume: (condition) => {
      if (condition) return;
      skipped = true;
      throw SKIP;
    },
    random: createRandom(seed, 'relation', name, position),
  };
  const relation = suite.relations[name];
  try {
    const returned = await relation(context);
    return { outcome: skipped ? 'skipped' : returned === false ? 'violated' : 'held' };
  } catch (error) {
    if (skipped) return { outcome: 'skipped' };
    return { outcome: isViolation(error, thrownBySubject) ? 'violated' : 'crashed', error };
  }
}
