// Applies relations to the unmutated subject for `check`.
import type { CheckedRelation } from '../../model/check-report.js';
import { UserError } from '../../model/user-error.js';
import type { Checker } from '../runner.js';
import { failureOfDeath, failureText, replayCommand, type FailedCheck } from './failure-text.js';
import { prepare, type OpenSuite } from './open-suite.js';
import type { Packed } from './values/packed-format.js';
import { WorkerDeath } from './worker-process.js';

async function checkOn(
  suite: OpenSuite,
  relation: string,
  [set, inputs]: [string, Packed[]],
  position: number | undefined,
): Promise<CheckedRelation['sources'][0]> {
  let failed: FailedCheck;
  let timeMs = 0;
  try {
    const pass = await suite.pool.perform(suite.context, { kind: 'pass', inputs, relations: [relation], position });
    const { outcome, failure, ...record } = pass.relations.get(relation)!;
    timeMs = record.timeMs;
    if (!failure) return { sources: set, outcome, timeMs };
    failed = { ...failure, relation, set, outcome };
  } catch (error) {
    if (!(error instanceof WorkerDeath)) throw error;
    failed = failureOfDeath(error, relation, set);
  }
  const [text, replay] = [failureText(suite, failed), replayCommand(suite, failed)];
  const failure = { input: failed.position + 1, message: failed.message, text, replay };
  return { sources: set, outcome: failed.outcome, timeMs, failure };
}

async function inputsOf(suite: OpenSuite, sets: string[], input = 1): Promise<[string, Packed[]][]> {
  const bySet: [string, Packed[]][] = [];
  for (const set of sets) {
    const { inputs } = await prepare(suite, { kind: 'sources', set });
    if (input > inputs.length) {
      const cure = `Give --input a number from 1 to ${inputs.length}.`;
      throw new UserError(`source set "${set}" has no input ${input}`, { file: suite.file, cure });
    }
    bySet.push([set, inputs]);
  }
  return bySet;
}

export async function checkerOf(suite: OpenSuite, sets: string[], input?: number): Promise<Checker> {
  const inputs = await inputsOf(suite, sets, input);
  return async (relation) => {
    const bySet: CheckedRelation['sources'] = [];
    for (const set of inputs) bySet.push(await checkOn(suite, relation, set, input && input - 1));
    return bySet;
  };
}
