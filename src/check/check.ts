// Runs a suite's relations on the unmutated subject, best first.
import type { CheckedRelation, CheckReport } from '../model/check-report.js';
import { chooseFrom } from '../model/choose-from.js';
import { digest } from '../model/digest.js';
import { combinedOutcome, hasFailed } from '../model/outcome.js';
import { openRunner } from '../runners/open-runner.js';
import type { RunnerOptions, Signatures } from '../runners/runner.js';
import { findOrder, type OrderOptions, type StoreReader } from './find-order.js';
import { followOrder, type FollowedOrder, type KnownOrder } from './follow-order.js';

export interface CheckOptions extends OrderOptions, Partial<Omit<RunnerOptions, 'purpose'>> {
  /** So many of the ranked relations run. */
  top?: number;
  /** No relation starts unless its usual time still fits, but for the first and the best that is ranked. */
  budgetMs?: number;
  /** Stops after the first relation that fails. */
  bail?: boolean;
  relations?: string[];
  /** Only this source input, from 1. */
  input?: number;
  onResult?: (result: CheckedRelation) => void;
}

/** Exact for a start of the order. Where relations have been dropped from the suite, it errs on the high side. */
function riskOf(
  known: KnownOrder | undefined,
  { entries, nearFaults }: FollowedOrder,
  results: CheckedRelation[],
): CheckReport['risk'] {
  const ran = new Set(results.map(({ relation }) => relation));
  if (nearFaults?.length) {
    return {
      faults: nearFaults.length,
      missed: nearFaults.filter((killers) => !killers.some((name) => ran.has(name))).length,
      near: true,
    };
  }
  if (!known?.faults) return null;
  const missed = entries.reduce((left, { relation, faults }) => left - (ran.has(relation) ? faults : 0), known.faults);
  return { faults: known.faults, missed };
}

export interface Checked {
  report: CheckReport;
  /** Of the code that ran. A seed that was given changes the inputs, so it counts as part of the harness. */
  signatures: Signatures;
}

/** Reads the store only for want of an order file, and writes nothing to it. */
export async function checkSuite(
  readStore: StoreReader,
  suiteFile: string,
  options: CheckOptions = {},
): Promise<Checked> {
  const { budgetMs = Infinity, bail, input, seed } = options;
  const runner = await openRunner(suiteFile, { concurrency: 1, ...options, purpose: 'check' });
  try {
    const { name: subject, file, folder, sets } = runner.subject;
    const names = runner.subject.relations.map(({ name }) => name);
    const sources = chooseFrom(file, 'source set', sets, options.sources);
    const only = chooseFrom(file, 'relation', names, options.relations);
    const signatures = await runner.signatures();
    const relations = new Map(names.map((name) => [name, signatures.relations.get(name) ?? null]));
    const { from, order: known } = await findOrder(readStore, { subject, relations, sources }, options);
    const followed = followOrder(names, known, { ...options, folder, signatures: relations, only });
    // A relation that is asked for by name runs even if the order file cut it off.
    const queue = [...followed.run, ...(options.relations ? followed.leftOut.splice(0) : [])];
    const [check, revision] = await Promise.all([runner.checker(sources, input), runner.revision()]);

    const results: CheckedRelation[] = [];
    const stopped: CheckReport['leftOut'] = [];
    const started = performance.now();
    const reasonToStop = (next: string): 'bail' | 'budget' | undefined => {
      if (bail && results.some(({ outcome }) => hasFailed(outcome))) return 'bail';
      if (results.length === 0 || next === followed.best) return undefined;
      const usualMs = followed.entries.find(({ relation }) => relation === next)?.timeMs ?? 0;
      return stopped.length > 0 || performance.now() - started + usualMs > budgetMs ? 'budget' : undefined;
    };
    const timed = async (relation: string): Promise<CheckedRelation> => {
      const began = performance.now();
      const bySet = await check(relation);
      const outcome = combinedOutcome(bySet.map((result) => result.outcome));
      return { relation, outcome, timeMs: performance.now() - began, sources: bySet };
    };
    // Relations overlap unless one's result or time decides whether the next starts.
    const ahead = bail || budgetMs < Infinity ? 1 : (options.concurrency ?? 1);
    const running: Promise<CheckedRelation>[] = [];
    for (const [i, relation] of queue.entries()) {
      const reason = reasonToStop(relation);
      if (reason) {
        stopped.push({ relation, reason });
        continue;
      }
      for (let next = i; next < Math.min(i + ahead, queue.length); next++) {
        // An error is thrown when its relation's turn comes.
        (running[next] ??= timed(queue[next])).catch(() => {});
      }
      results.push(await running[i]);
      options.onResult?.(results.at(-1)!);
    }
    const { unranked, renamed, change } = followed;
    const report: CheckReport = {
      subject,
      revision,
      orderFrom: from,
      passed: !results.some(({ outcome }) => hasFailed(outcome)),
      results,
      leftOut: [
        ...stopped,
        ...followed.beyondTop.map((relation) => ({ relation, reason: 'top' as const })),
        ...followed.leftOut.map((relation) => ({ relation, reason: 'order' as const })),
      ],
      unranked,
      renamed,
      ...(change && { change }),
      risk: options.relations ? null : riskOf(known, followed, results),
    };
    const harness = seed === undefined ? signatures.harness : digest(signatures.harness, seed);
    return { report, signatures: { ...signatures, harness } };
  } finally {
    await runner.close();
  }
}
