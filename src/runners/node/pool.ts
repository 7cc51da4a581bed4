// Lends out workers, and replaces those that die.
import type { Context, Job, Results } from './protocol.js';
import { WorkerProcess, type WorkerOptions } from './worker-process.js';

/** For `perform`: a new process, in which Node itself loads the modules. */
export const PLAIN: Partial<WorkerOptions> = { isPlain: true };

export class Pool {
  private readonly idle: WorkerProcess[] = [];
  private readonly busy = new Set<WorkerProcess>();
  private readonly waiting: (() => void)[] = [];
  private isClosed = false;

  constructor(
    readonly size: number,
    private readonly options: WorkerOptions,
  ) {}

  /** Starts workers ahead of their first jobs. */
  warm(count: number): this {
    while (this.idle.length + this.busy.size < Math.min(count, this.size))
      this.idle.push(new WorkerProcess(this.options));
    return this;
  }

  /**
   * Jobs start in the order of the calls. With `own` options, the job gets a worker to itself. Rejects with a `WorkerDeath`
   * or an `Unfit`.
   */
  async perform<Kind extends Job['kind']>(
    context: Context,
    job: Job & { kind: Kind },
    own?: Partial<WorkerOptions>,
  ): Promise<Results[Kind]> {
    while (this.busy.size >= this.size) await new Promise<void>((resolve) => this.waiting.push(resolve));
    if (this.isClosed) return new Promise(() => {});
    let worker = own ? undefined : this.idle.pop();
    if (!worker?.isUsable) {
      worker?.stop();
      worker = new WorkerProcess({ ...this.options, ...own });
    }
    this.busy.add(worker);
    try {
      return await worker.perform<Kind>(context, job);
    } finally {
      this.busy.delete(worker);
      if (own) worker.stop();
      else this.idle.push(worker);
      this.waiting.shift()?.();
    }
  }

  /** How many warm workers are waiting for a job. */
  get idleCount(): number {
    return this.idle.length;
  }

  /** Ends all workers. Jobs that have not started never do. */
  close(): void {
    this.isClosed = true;
    for (const worker of [...this.idle, ...this.busy]) worker.stop();
  }
}
