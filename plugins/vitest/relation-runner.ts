// Checks a relation in the test's own process, and turns its first failing check into an error for Vitest to show.
import { AssertionError } from 'node:assert';
import { inspect } from 'node:util';
import { copyValue } from '../../src/runners/node/values/copy.js';
import { runCheck, sourceInputs, type CheckResult } from '../../src/suite/check.js';
import type { Suite } from '../../src/suite/suite.js';

interface Execution {
  input: unknown;
  /** Missing when the subject threw or has not finished. */
  output?: unknown;
}

/** A check usually fails on its last comparison, so a failure shows this many executions from the end. */
const SHOWN_EXECUTIONS = 4;

/** Makes a function that applies a relation to every input of the sets. It throws when a check does not hold. */
export function createRelationRunner<Input, Output>(
  suite: Suite<Input, Output>,
  sets: string[],
): (relation: string, signal?: AbortSignal) => Promise<'held' | 'skipped'> {
  const made = new Map<string, Promise<readonly Input[]>>();
  return async (relation, signal) => {
    let held = false;
    for (const set of sets) {
      if (!made.has(set)) made.set(set, sourceInputs(suite, set));
      const inputs = await made.get(set)!;
      for (const position of inputs.keys()) {
        const executions: Execution[] = [];
        const result = await runCheck(suite, relation, position, {
          inputCount: inputs.length,
          inputAt: (at) => copyValue(inputs[at]),
          run: async (input) => {
            // A test that has timed out must not go on beside the next one.
            signal?.throwIfAborted();
            const execution: Execution = { input: copyValue(input) };
            if (executions.push(execution) > SHOWN_EXECUTIONS) executions.shift();
            execution.output = copyOutput(await suite.subject(copyValue(input)));
            return copyOutput(execution.output as Output);
          },
        });
        if (result.outcome === 'held') held = true;
        else if (result.outcome !== 'skipped') throw failure(result, `${position + 1} of ${set}`, executions);
      }
    }
    return held ? 'held' : 'skipped';
  };
}

/** A subject that returns the same buffer each time would otherwise always agree with itself. */
function copyOutput<Output>(output: Output): Output {
  try {
    return copyValue(output);
  } catch {
    return output;
  }
}

function show(value: unknown): string {
  return inspect(value, { depth: 4, breakLength: 100, maxArrayLength: 10, maxStringLength: 200 }).replaceAll(
    '\n',
    '\n    ',
  );
}

/** What the relation threw stays the cause, so Vitest shows its diff and its place in the code. */
function failure(result: CheckResult, input: string, executions: Execution[]): Error {
  const { outcome, error } = result;
  const reason = !('error' in result)
    ? 'the relation returned false'
    : error instanceof Error
      ? error.message.split('\n')[0]
      : `${show(error)} was thrown`;
  const message = [
    `${outcome} on source input ${input}: ${reason}`,
    ...executions.flatMap((execution) => [
      `  run(${show(execution.input)})`,
      `    ${'output' in execution ? `gave ${show(execution.output)}` : 'gave no output'}`,
    ]),
  ].join('\n');
  const failed = outcome === 'violated' ? new AssertionError({ message }) : new Error(message);
  return error instanceof Error ? Object.assign(failed, { cause: error }) : failed;
}
