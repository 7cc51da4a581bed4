// Words a check that did not hold.
import { inspect } from 'node:util';
import type { Names, Packed } from '../values/packed-format.js';
import type { Failure } from '../protocol.js';
import { unpack } from '../values/unpack.js';
import { Halt } from './guard.js';
import type { Verdict } from './live-check.js';
import type { Result } from './subject.js';

/** The last executions are those that a relation compares when it fails. */
const SHOWN = 4;
const LONGEST_TEXT = 2000;

function show(value: unknown): string {
  const text = inspect(value, { depth: 6, maxArrayLength: 12, maxStringLength: 400, breakLength: 100, compact: 4 });
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)} … (${text.length} characters)` : text;
}

export function wordError(error: unknown): string {
  if (error instanceof Halt) return error.message;
  return error instanceof Error ? `${error.name}: ${error.message}` : `it threw ${show(error)}`;
}

export function stackOf(error: unknown): string | undefined {
  return error instanceof Error ? error.stack : undefined;
}

export function describeFailure(
  position: number,
  verdict: Verdict,
  executions: { input: Packed; result: Result }[],
  names: Names,
): Failure {
  const resultOf = (result: Result): string => {
    if (result.halt) return `none: ${result.halt.message}`;
    if (result.threw) return `threw ${wordError(result.raw)}`;
    return show(result.packed.problem ? result.raw : unpack(result.packed, names));
  };
  // The relation got a copy of what the subject threw, and copies have no stack.
  const last = executions.at(-1)?.result;
  const cause = verdict.outcome === 'crashed' && last && !last.halt && last.threw ? last.raw : verdict.error;
  const returnedFalse = verdict.outcome === 'violated' && verdict.error === undefined;
  return {
    position,
    message: returnedFalse ? 'it returned false' : wordError(verdict.error).slice(0, 4 * LONGEST_TEXT),
    stack: stackOf(cause),
    executions: executions
      .slice(-SHOWN)
      .map(({ input, result }) => ({ input: show(unpack(input, names)), result: resultOf(result) })),
    omitted: Math.max(0, executions.length - SHOWN),
  };
}
