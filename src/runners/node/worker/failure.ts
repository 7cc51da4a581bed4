// Words a check that did not hold.
import type { Names, Packed } from '../values/packed-format.js';
import type { Failure } from '../protocol.js';
import { brief } from '../values/show.js';
import { unpack } from '../values/unpack.js';
import { Halt } from './guard.js';
import type { Verdict } from './live-check.js';
import type { Result } from './execution.js';

/** The last executions are those that a relation compares when it fails. */
export const SHOWN = 4;
const LONGEST_MESSAGE = 8000;

export function wordError(error: unknown, depth = 0): string {
  if (error instanceof Halt) return error.message;
  if (!(error instanceof Error)) return `it threw ${brief(error)}`;
  const cause = error.cause instanceof Error && depth < 3 ? `\ncaused by ${wordError(error.cause, depth + 1)}` : '';
  return `${error.name}: ${error.message}${cause}`;
}

export function stackOf(error: unknown): string | undefined {
  return error instanceof Error ? error.stack : undefined;
}

export function describeFailure(
  position: number,
  verdict: Verdict,
  executions: { input: Packed; result?: Result }[],
  count: number,
  names: Names,
): Failure {
  const resultOf = (result: Result | undefined): string => {
    if (!result) return 'none';
    if (result.halt) return `none: ${result.halt.message}`;
    if (result.threw) return `threw ${wordError(result.value)}`;
    return brief(result.packed.problem ? result.value : unpack(result.packed, names));
  };
  const returnedFalse = verdict.outcome === 'violated' && verdict.error === undefined;
  return {
    position,
    message: returnedFalse ? 'it returned false' : wordError(verdict.error).slice(0, LONGEST_MESSAGE),
    stack: stackOf(verdict.error),
    executions: executions.map(({ input, result }) => ({
      input: brief(unpack(input, names)),
      result: resultOf(result),
    })),
    omitted: count - executions.length,
  };
}
