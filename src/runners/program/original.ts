// The unmutated program: its build, its source inputs, and whole relations on it.
import { join } from 'node:path';
import { combinedOutcome, hasFailed, type Outcome } from '../../model/outcome.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { shellWord } from '../../system/shell-words.js';
import type { FailedCheck } from '../node/failure-text.js';
import { firstClockBudget } from '../node/limits.js';
import type { OpenSuite } from '../node/open-suite.js';
import { ExecutionCache, type Allowance } from './executions.js';
import { ProgramCopy } from './program-copy.js';
import type { CheckJob, Results } from './protocol.js';
import type { Snapshot } from './snapshot.js';
import type { Checked, Stations } from './station.js';
import type { Workspace } from './workspace.js';

/** One relation on one source set. */
export interface Applied {
  outcome: Outcome;
  /** By position, up to the first that fails. */
  checks: Checked[];
  /** What it would take alone: its own code, and each of its executions whether or not that was shared. */
  timeMs: number;
  failure?: FailedCheck;
}

export interface Applying {
  cache: ExecutionCache;
  /** How many source inputs are checked at a time. */
  width: number;
  /** Default: all. */
  positions?: number[];
  /** Demands that every worker makes the same source inputs. */
  isStrict?: boolean;
}

export class Original {
  /** Of the latest build, with the copying before it. */
  buildMs = 0;
  /** Nothing is known yet of its usual times. */
  readonly allowance: Allowance;
  private readonly copy: ProgramCopy;
  private built?: Promise<string>;
  private readonly sets = new Map<string, Promise<Results['sources']>>();

  constructor(
    private readonly suite: OpenSuite,
    private readonly stations: Stations,
    snapshot: Snapshot,
    workspace: Workspace,
  ) {
    this.copy = new ProgramCopy(snapshot, join(workspace.folder, 'original'));
    const budgetMs = firstClockBudget(suite.limits);
    this.allowance = { ownMs: budgetMs, executionMs: () => budgetMs, executions: Infinity };
  }

  /** Builds it anew, at another path. The old one is gone. */
  rebuild(): Promise<string> {
    return (this.built = this.stations.lend(async (station) => {
      const started = performance.now();
      const { failure, isMissing } = await station.build(this.copy.reset().path, Infinity);
      this.buildMs = performance.now() - started;
      if (failure === undefined) return this.copy.path;
      const { file, program } = this.suite;
      const command = `\`${program!.build!.map(shellWord).join(' ')}\``;
      if (isMissing) {
        const cure = 'Install it, or write `build` as a command and its arguments, each a text of its own.';
        throw new UserError(`the build ${command} cannot be started: ${failure}`, { file, cure });
      }
      const cure = `It must work in a copy of ${program!.folder}, wherever that lies.`;
      const cause = `the unmutated program does not build with ${command}: ${failure.trimEnd()}\n`;
      throw new UserError(cause, { file, cure, exitCode: EXIT.baseline });
    }));
  }

  path(): Promise<string> {
    return this.built ?? this.rebuild();
  }

  async newCache(): Promise<ExecutionCache> {
    return new ExecutionCache(await this.path(), this.suite.cache);
  }

  sources(set: string): Promise<Results['sources']> {
    if (!this.sets.has(set))
      this.sets.set(
        set,
        this.stations.lend((station) => station.sources(set)),
      );
    return this.sets.get(set)!;
  }

  check(job: Omit<CheckJob, 'kind' | 'program'>, cache: ExecutionCache, inputKey?: string): Promise<Checked> {
    return this.stations.lend((station) =>
      station.check({ ...job, isOriginal: true }, cache, this.allowance, inputKey),
    );
  }

  /** Without a relation, executes the source inputs. */
  async apply(relation: string | undefined, set: string, options: Applying): Promise<Applied> {
    const { inputs } = await this.sources(set);
    const { cache, width, isStrict, positions = [...inputs.keys()] } = options;
    const results: Checked[] = [];
    const queue = positions.entries();
    let hasFailure = false;
    const lane = async (): Promise<void> => {
      for (const [i, position] of queue) {
        if (hasFailure) return;
        results[i] = await this.check({ relation, set, position }, cache, isStrict ? inputs[position].key : undefined);
        hasFailure ||= hasFailed(results[i].outcome);
      }
    };
    await Promise.all(Array.from({ length: width }, lane));

    const failing = results.findIndex(({ outcome }) => hasFailed(outcome));
    const checks = failing < 0 ? results : results.slice(0, failing + 1);
    const outcome = combinedOutcome(checks.map((check) => check.outcome));
    const times = checks.flatMap(({ ownMs, steps }) => [ownMs, ...steps.map(({ timeMs }) => timeMs)]);
    const applied = { outcome, checks, timeMs: times.reduce((sum, ms) => sum + ms, 0) };
    if (failing < 0) return applied;
    const place = { relation: relation ?? '', set, position: positions[failing] };
    return { ...applied, failure: { ...checks[failing].failure!, ...place, outcome } };
  }
}
