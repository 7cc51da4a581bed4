// Applies relations to the unmutated subject for `check`.
import type { CheckedRelation } from '../../model/check-report.js';
import { UserError } from '../../model/user-error.js';
import type { Checker } from '../runner.js';
import { failureText, replayCommand } from './failure-text.js';
import { prepare, type OpenSuite } from './open-suite.js';
import { freshModulesNote, runRelation, type Attempt } from './relation-run.js';

function resultOf(suite: OpenSuite, attempt: Attempt): CheckedRelation['sources'][0] {
  if ('record' in attempt)
    return { sources: attempt.set, outcome: attempt.record.outcome, timeMs: attempt.record.wallMs };
  const { failed, wallMs } = attempt;
  const [text, replay] = [failureText(suite, failed), replayCommand(suite, failed)];
  const failure = { input: failed.position + 1, message: failed.message, text, replay };
  return { sources: failed.set, outcome: failed.outcome, timeMs: wallMs, failure };
}

async function demandInput(suite: OpenSuite, set: string, input: number): Promise<void> {
  const { inputs } = await prepare(suite, { kind: 'sources', set });
  if (input <= inputs.length) return;
  const cure = `Give --input a number from 1 to ${inputs.length}.`;
  throw new UserError(`source set "${set}" has no input ${input}`, { file: suite.file, cure });
}

export async function checkerOf(
  suite: OpenSuite,
  sets: string[],
  input: number | undefined,
  note: (message: string) => void,
): Promise<Checker> {
  if (input !== undefined) for (const set of sets) await demandInput(suite, set, input);
  return async (relation) => {
    const attempts: Attempt[] = [];
    for (const set of sets) attempts.push(await runRelation(suite, { set, relation, position: input && input - 1 }));
    const message = freshModulesNote(attempts.filter((attempt) => 'record' in attempt));
    if (message) note(message);
    return attempts.map((attempt) => resultOf(suite, attempt));
  };
}
