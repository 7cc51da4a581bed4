// A place where one job runs at a time: a worker, replaced whenever it ends, and a copy of the program for mutants.
import { EXIT, UserError } from '../../model/user-error.js';
import { PREPARING_MS } from '../node/limits.js';
import type { OpenSuite } from '../node/open-suite.js';
import type { Allowance, ExecutionCache, Step } from './executions.js';
import type { ProgramCopy } from './program-copy.js';
import type { CheckJob, CheckResult, Job, Results } from './protocol.js';
import { WorkerProcess, type WorkerOptions } from './worker-process.js';
import type { Workspace } from './workspace.js';

export interface Checked extends CheckResult {
  steps: Step[];
}

export class Station {
  private worker?: WorkerProcess;
  /** The source sets that the present worker has made. */
  private made = new Map<string, Results['sources']>();

  constructor(
    private readonly suite: OpenSuite,
    private readonly workspace: Workspace,
    private readonly options: WorkerOptions,
    readonly copy: ProgramCopy,
  ) {}

  /** For a job that involves no mutant and no relation, so that its failure is the suite's fault. */
  private async prepare<Kind extends 'load' | 'sources'>(job: Job & { kind: Kind }): Promise<Results[Kind]> {
    const ending = await this.worker!.perform<Kind>(job, PREPARING_MS);
    if ('result' in ending) return ending.result;
    const what = 'set' in job ? `source set "${job.set}" cannot be made` : 'the suite cannot be loaded';
    throw new UserError(`${what}: ${ending.message}`, { file: this.suite.file });
  }

  private async ready(): Promise<WorkerProcess> {
    if (this.workspace.isClosed) return new Promise(() => {});
    if (!this.worker?.isUsable) {
      this.worker = new WorkerProcess(this.workspace, this.options);
      this.made = new Map();
      await this.prepare({ kind: 'load', context: this.suite.context });
    }
    return this.worker;
  }

  async sources(set: string): Promise<Results['sources']> {
    await this.ready();
    if (!this.made.has(set))
      this.made.set(set, await this.prepare({ kind: 'sources', set, folder: this.suite.project.folder }));
    return this.made.get(set)!;
  }

  /** Nothing to do, and so no failure, if the suite has no `build`. */
  async build(program: string, budgetMs: number): Promise<Results['build'] & { isLate?: boolean }> {
    const command = this.suite.program!.build;
    if (!command) return {};
    const ending = await (await this.ready()).perform({ kind: 'build', program, command }, budgetMs);
    if ('result' in ending) return ending.result;
    return { failure: ending.message, isLate: ending.halt === 'timeout' };
  }

  /** `inputKey` is what the source input must be, in a campaign. */
  async check(
    job: Omit<CheckJob, 'kind' | 'program'>,
    cache: ExecutionCache,
    allowance: Allowance,
    inputKey?: string,
  ): Promise<Checked> {
    const { inputs } = await this.sources(job.set);
    if (inputKey !== undefined && inputs[job.position]?.key !== inputKey) {
      throw new UserError(`source set "${job.set}" differs each time it is made`, {
        file: this.suite.file,
        cure: 'Draw from the `random` that its function gets, and keep temporary paths out of it.',
        exitCode: EXIT.baseline,
      });
    }
    const steps: Step[] = [];
    const whole = { ...job, kind: 'check' as const, program: cache.program };
    const ending = await this.worker!.perform(whole, allowance.ownMs, cache.serving(steps, allowance));
    if ('result' in ending) return { ...ending.result, steps };
    const failure = { message: ending.message, executions: [], omitted: 0 };
    return { outcome: ending.halt, ownMs: 0, dataFiles: [], failure, steps };
  }
}

/** Lends out stations, in the order of the calls. */
export class Stations {
  private readonly waiting: ((station: Station) => void)[] = [];

  constructor(private readonly idle: Station[]) {}

  async lend<T>(work: (station: Station) => Promise<T>): Promise<T> {
    const station = this.idle.pop() ?? (await new Promise<Station>((resolve) => this.waiting.push(resolve)));
    try {
      return await work(station);
    } finally {
      const next = this.waiting.shift();
      if (next) next(station);
      else this.idle.push(station);
    }
  }
}
