// Runs a subject's campaigns: plan, open them in the store, reuse what is known, and judge the rest.
import { availableParallelism } from 'node:os';
import type { CampaignSummary } from '../model/campaign.js';
import { digest } from '../model/digest.js';
import { WHOLE, type Shard } from '../model/shard.js';
import { openRunner } from '../runners/open-runner.js';
import { Doubt, type Runner, type RunnerOptions } from '../runners/runner.js';
import { getCampaign, summarize } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { doubtAbout, recordDoubt } from '../store/doubts.js';
import { lockRun } from '../store/run-lock.js';
import { completeIfDone } from '../store/runs.js';
import { openCampaigns } from './open-campaigns.js';
import type { OpenMutant } from './open-cells.js';
import { fingerprintsOf, planCampaigns, type PlanOptions } from './planning.js';

export interface RunOptions extends PlanOptions, Partial<Omit<RunnerOptions, 'purpose'>> {
  shard?: Shard;
  /** Reuses no cell of an earlier run. */
  fresh?: boolean;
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

/** Returns the time spent inside the subject. */
async function judgeAll(runner: Runner, open: OpenMutant[], workers: number, options: RunOptions): Promise<number> {
  const { onProgress = () => {} } = options;
  const judge = await runner.judge(
    open.map(({ mutant }) => mutant),
    { isolated: options.isolation !== undefined },
  );
  const queue = open.values();
  let [done, isOver] = [0, false];
  onProgress(done, open.length);
  const lane = async (): Promise<void> => {
    for (const { mutant, cells, finish } of queue) {
      const found = await judge.cells(mutant, cells);
      if (isOver) return;
      finish(found);
      onProgress(++done, open.length);
    }
  };
  // Twice as many as workers, so that a worker's next mutant is compiled by the time it is free.
  await Promise.all(Array.from({ length: 2 * workers }, lane)).finally(() => (isOver = true));
  await judge.finish?.();
  return judge.subjectMs;
}

async function runOnce(db: Db, suiteFile: string, options: RunOptions, started: number): Promise<RunResult> {
  const { concurrency = availableParallelism(), shard = WHOLE, fresh = false } = options;
  const runner = await openRunner(suiteFile, { ...options, concurrency, purpose: 'campaign' });
  let unlock: (() => void) | undefined;
  try {
    unlock = lockRun(db, digest(runner.subject.name, shard, options.engines, options.sources));
    const planned = await planCampaigns(db, runner, options);
    const doubt = doubtAbout(db, fingerprintsOf(planned));
    if (doubt !== undefined) throw new Doubt(doubt);
    const { stored, open } = await openCampaigns(db, runner, planned, { ...options, shard, fresh });
    const forget = (error: unknown): never => {
      if (error instanceof Doubt)
        recordDoubt(
          db,
          fingerprintsOf(planned),
          error.message,
          stored.map(({ id }) => id),
        );
      throw error;
    };
    const subjectMs = open.length > 0 ? await judgeAll(runner, open, concurrency, options).catch(forget) : 0;
    db.transaction(() => stored.forEach(({ id }) => completeIfDone(db, id))).immediate();

    const cells = stored.reduce((sum, { own }) => sum + own.length * runner.subject.relations.length, 0);
    return {
      campaigns: stored.map(({ id }) => summarize(db, getCampaign(db, id))),
      reuse: { cells, reused: open.reduce((left, mutant) => left - mutant.cells.length, cells) },
      time: { wallMs: performance.now() - started, subjectMs, workers: concurrency },
    };
  } finally {
    await runner.close();
    unlock?.();
  }
}

/** Each finished mutant is committed at once, so after any interruption the same call carries on. */
export async function runCampaigns(db: Db, suiteFile: string, options: RunOptions = {}): Promise<RunResult> {
  const started = performance.now();
  try {
    return await runOnce(db, suiteFile, options, started);
  } catch (error) {
    if (!(error instanceof Doubt) || options.isolation) throw error;
    options.onNote?.(
      `Slowed down: an audit found that ${error.message}, so every cell is judged again in a new process.`,
    );
    return runOnce(db, suiteFile, { ...options, isolation: 'process' }, started);
  }
}
