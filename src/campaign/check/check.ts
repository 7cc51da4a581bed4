// Runs a suite's relations on the unmutated subject, best first.
import { failureOfDeath, failureText, replayCommand, type FailedCheck } from '../../execution/failure-text.js';
import { chooseFrom, openSuite, prepare, type OpenSuite } from '../../execution/open-suite.js';
import type { Packed } from '../../execution/packed-format.js';
import { followOrder } from '../../execution/relation-order.js';
import { WorkerDeath } from '../../execution/worker-process.js';
import type { CheckedRelation, CheckReport } from '../../model/check-report.js';
import type { OrderFile } from '../../model/order-file.js';
import { combinedOutcome, hasFailed } from '../../model/outcome.js';
import { UserError } from '../../model/user-error.js';
import type { Db } from '../../store/database.js';
import { revisionOf } from '../git.js';
import { findOrder, type OrderOptions } from './order.js';

export interface CheckOptions extends OrderOptions {
  top?: number;
  /** No relation after the first starts unless its usual time still fits. */
  budgetMs?: number;
  /** Stops after the first relation that fails. */
  bail?: boolean;
  relations?: string[];
  sources?: string[];
  /** Only this source input, from 1. */
  input?: number;
  seed?: number;
  onResult?: (result: CheckedRelation) => void;
}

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

/** Exact for a start of the order. Where relations have been dropped from the suite, it errs on the high side. */
function riskOf(order: OrderFile | undefined, results: CheckedRelation[]): CheckReport['risk'] {
  if (!order?.faults) return null;
  const ran = order.order.filter(({ relation }) => results.some((result) => result.relation === relation));
  return { faults: order.faults, missed: ran.reduce((left, { faults }) => left - faults, order.faults) };
}

/** Reads the store, if one is given, and writes nothing to it. */
export async function checkSuite(
  db: Db | undefined,
  suiteFile: string,
  options: CheckOptions = {},
): Promise<CheckReport> {
  const { top = Infinity, budgetMs = Infinity, bail, input, seed } = options;
  const suite = await openSuite(suiteFile, { concurrency: 1, seed, limitMemory: false, showOutput: true });
  try {
    const sources = chooseFrom(suite.file, 'source set', suite.sets, options.sources);
    const relations = chooseFrom(suite.file, 'relation', suite.relations, options.relations);
    const { from, order: known } = findOrder(db, { subject: suite.name, relations: suite.relations, sources }, options);
    const followed = followOrder(relations, known);
    // A relation that is asked for by name runs even if the order file cut it off.
    const queue = [...followed.order, ...(options.relations ? followed.leftOut.splice(0) : [])];
    const [sets, revision] = await Promise.all([inputsOf(suite, sources, input), revisionOf(suite.project)]);

    const results: CheckedRelation[] = [];
    const started = performance.now();
    const reasonToStop = (next: string): CheckReport['leftOut'][0]['reason'] | undefined => {
      if (bail && results.some(({ outcome }) => hasFailed(outcome))) return 'bail';
      if (results.length >= top) return 'top';
      const usualMs = known?.order.find(({ relation }) => relation === next)?.timeMs ?? 0;
      return results.length > 0 && performance.now() - started + usualMs > budgetMs ? 'budget' : undefined;
    };
    let reason: ReturnType<typeof reasonToStop>;
    while (queue.length > 0 && !(reason = reasonToStop(queue[0]))) {
      const [relation, began] = [queue.shift()!, performance.now()];
      const bySet: CheckedRelation['sources'] = [];
      for (const set of sets) bySet.push(await checkOn(suite, relation, set, input && input - 1));
      const outcome = combinedOutcome(bySet.map((result) => result.outcome));
      results.push({ relation, outcome, timeMs: performance.now() - began, sources: bySet });
      options.onResult?.(results.at(-1)!);
    }
    return {
      subject: suite.name,
      revision,
      orderFrom: from,
      passed: !results.some(({ outcome }) => hasFailed(outcome)),
      results,
      leftOut: [
        ...queue.map((relation) => ({ relation, reason: reason! })),
        ...followed.leftOut.map((relation) => ({ relation, reason: 'order' as const })),
      ],
      risk: options.relations ? null : riskOf(known, results),
    };
  } finally {
    suite.pool.close();
  }
}
