// Runs a suite's relations on the unmutated subject, best first.
import type { CheckedRelation, CheckReport } from '../model/check-report.js';
import { chooseFrom } from '../model/choose-from.js';
import type { OrderFile } from '../model/order-file.js';
import { combinedOutcome, hasFailed } from '../model/outcome.js';
import { openRunner } from '../runners/open-runner.js';
import type { RunnerOptions } from '../runners/runner.js';
import type { Db } from '../store/database.js';
import { findOrder, type OrderOptions } from './find-order.js';
import { followOrder } from './follow-order.js';

export interface CheckOptions extends OrderOptions, Partial<Omit<RunnerOptions, 'purpose'>> {
  top?: number;
  /** No relation after the first starts unless its usual time still fits. */
  budgetMs?: number;
  /** Stops after the first relation that fails. */
  bail?: boolean;
  relations?: string[];
  /** Only this source input, from 1. */
  input?: number;
  onResult?: (result: CheckedRelation) => void;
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
  const { top = Infinity, budgetMs = Infinity, bail, input } = options;
  const runner = await openRunner(suiteFile, { concurrency: 1, ...options, purpose: 'check' });
  try {
    const { name: subject, file, sets } = runner.subject;
    const names = runner.subject.relations.map(({ name }) => name);
    const sources = chooseFrom(file, 'source set', sets, options.sources);
    const relations = chooseFrom(file, 'relation', names, options.relations);
    const { from, order: known } = findOrder(db, { subject, relations: names, sources }, options);
    const followed = followOrder(relations, known);
    // A relation that is asked for by name runs even if the order file cut it off.
    const queue = [...followed.order, ...(options.relations ? followed.leftOut.splice(0) : [])];
    const [check, revision] = await Promise.all([runner.checker(sources, input), runner.revision()]);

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
      const bySet = await check(relation);
      const outcome = combinedOutcome(bySet.map((result) => result.outcome));
      results.push({ relation, outcome, timeMs: performance.now() - began, sources: bySet });
      options.onResult?.(results.at(-1)!);
    }
    return {
      subject,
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
    await runner.close();
  }
}
