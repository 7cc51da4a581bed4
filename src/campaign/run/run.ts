// Runs a suite's campaigns: plan, open them in the store, reuse what is known, and judge the rest.
import { availableParallelism } from 'node:os';
import { openSuite, type OpenSuite } from '../../execution/open-suite.js';
import type { CampaignSummary, Coverage } from '../../model/campaign.js';
import { digest } from '../../model/digest.js';
import { WHOLE, type Shard } from '../../model/shard.js';
import { messageOf } from '../../model/user-error.js';
import { getCampaign, summarize } from '../../store/campaigns.js';
import type { Db } from '../../store/database.js';
import { lockRun } from '../../store/run-lock.js';
import { completeIfDone } from '../../store/runs.js';
import { settleByReuse, type Chore } from './backlog.js';
import { findCampaigns, openEntries, type LedgerOptions } from './ledger.js';
import { planCampaigns, type Planned, type PlanOptions } from './planning.js';
import { executorFor, mutatedFile } from './probing.js';

export interface RunOptions extends PlanOptions {
  /** The number of workers. Default: one a core. */
  concurrency?: number;
  /** Replaces the suite's seed. */
  seed?: number;
  shard?: Shard;
  /** Reuses no cell of an earlier run. */
  fresh?: boolean;
  onWarning?: (message: string) => void;
  /** Called before the first mutant, and after each. */
  onProgress?: (done: number, total: number) => void;
}

export interface RunResult {
  campaigns: CampaignSummary[];
  /** Of the cells that this run was to fill, how many the store already held. */
  reuse: { cells: number; reused: number };
  /** `subjectMs` is the time that mutants spent inside the subject, summed over the workers. */
  time: { wallMs: number; subjectMs: number; workers: number };
}

/** By source set, for the sets that get a new campaign. */
async function coverageFor(
  db: Db,
  suite: OpenSuite,
  { plans, baselines, mutated, warnings }: Planned,
  options: LedgerOptions,
): Promise<Map<string, Coverage[]>> {
  const found = findCampaigns(db, plans, options);
  const needed = baselines.filter(({ set }) => plans.some(({ sources }, i) => sources === set && !found[i]));
  const bySet = new Map<string, Coverage[]>();
  if (needed.length === 0) return bySet;
  const { addCounters, measureCoverage } = await import('../../execution/coverage.js');
  const counted = await addCounters(suite, mutated).catch((error: unknown) => {
    warnings.push(`There is no coverage, because Istanbul cannot read the subject: ${messageOf(error).split('\n')[0]}`);
  });
  if (!counted) return bySet;
  const measured = await Promise.all(needed.map((baseline) => measureCoverage(suite, baseline, counted)));
  needed.forEach(({ set }, i) => {
    if (measured[i]) bySet.set(set, measured[i]);
    else warnings.push(`There is no coverage for "${set}": with counters in it, the subject behaves differently.`);
  });
  return bySet;
}

/** Returns the time spent inside the subject. */
async function judgeAll(
  suite: OpenSuite,
  { baselines }: Planned,
  chores: Chore[],
  options: RunOptions,
): Promise<number> {
  const { onWarning = () => {}, onProgress = () => {} } = options;
  const mutants = chores.map(({ mutant }) => mutant);
  const executor = await executorFor(suite, baselines, mutants, onWarning);
  const queue = chores.entries();
  let done = 0;
  onProgress(done, chores.length);
  const lane = async (): Promise<void> => {
    for (const [probe, { mutant, cells, finish }] of queue) {
      finish(await executor.judge(mutatedFile(suite, mutant, probe), cells));
      onProgress(++done, chores.length);
    }
  };
  // Twice as many as workers, so that a worker's next mutant is compiled by the time it is free.
  await Promise.all(Array.from({ length: 2 * suite.pool.size }, lane));
  return executor.subjectMs;
}

/** Each finished mutant is committed at once, so after any interruption the same call carries on. */
export async function runCampaigns(db: Db, suiteFile: string, options: RunOptions = {}): Promise<RunResult> {
  const started = performance.now();
  const { concurrency = availableParallelism(), seed, shard = WHOLE, fresh = false } = options;
  const suite = await openSuite(suiteFile, { concurrency, seed, limitMemory: true });
  let unlock: (() => void) | undefined;
  try {
    unlock = lockRun(db, digest(suite.name, shard, options.engines, options.sources));
    const planned = await planCampaigns(suite, options);
    const coverage = await coverageFor(db, suite, planned, { shard, fresh });
    for (const warning of planned.warnings) options.onWarning?.(warning);
    const entries = openEntries(db, planned.plans, coverage, { shard, fresh });
    const chores = settleByReuse(db, entries, fresh);
    const subjectMs = chores.length > 0 ? await judgeAll(suite, planned, chores, options) : 0;
    db.transaction(() => entries.forEach(({ id }) => completeIfDone(db, id))).immediate();

    const cells = entries.reduce((sum, { own }) => sum + own.length * suite.relations.length, 0);
    return {
      campaigns: entries.map(({ id }) => summarize(db, getCampaign(db, id))),
      reuse: { cells, reused: chores.reduce((left, chore) => left - chore.cells.length, cells) },
      time: { wallMs: performance.now() - started, subjectMs, workers: concurrency },
    };
  } finally {
    suite.pool.close();
    unlock?.();
  }
}
