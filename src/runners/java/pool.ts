// Shares out the workers, and replaces those that are spent.
import type { RunnerOptions } from '../runner.js';
import type { Module, Toolchain } from './modules.js';
import { Worker, type Execution, type Result } from './worker.js';

/** A mutant is often reached from several modules. The JVMs of the others wait meanwhile. */
const JVMS_A_SEAT = 3;

/** The right to keep one JVM busy. */
export class Seat {
  /** From the one that has waited longest. */
  private readonly workers = new Map<Module, Worker>();

  constructor(private readonly start: (module: Module) => Worker) {}

  async with<T extends Result>(module: Module, work: (worker: Worker) => Promise<T>): Promise<T> {
    const worker = this.workers.get(module) ?? this.start(module);
    this.workers.delete(module);
    this.workers.set(module, worker);
    if (this.workers.size > JVMS_A_SEAT) await this.end([...this.workers.keys()][0]);
    const wasUsed = worker.isUsed;
    const result = await work(worker);
    if (result.spent) await this.end(module);
    // What an earlier cell left behind may have ended the JVM, or filled its memory. So may a signal from outside.
    return wasUsed && result.ended && result.ended !== 'exit' ? this.with(module, work) : result;
  }

  /** `isolated` gives the execution a JVM to itself. */
  async run(module: Module, execution: Execution, isolated = false): Promise<Result> {
    if (isolated && this.workers.get(module)?.isUsed) await this.end(module);
    const result = await this.with(module, (worker) => worker.run(execution));
    if (isolated) await this.end(module);
    return result;
  }

  private async end(module: Module): Promise<void> {
    const worker = this.workers.get(module);
    this.workers.delete(module);
    await worker?.close();
  }

  async close(): Promise<void> {
    await Promise.all([...this.workers.keys()].map((module) => this.end(module)));
  }
}

export class Pool {
  private readonly seats: Seat[];
  private readonly free: Seat[];
  private readonly queue: ((seat: Seat) => void)[] = [];
  private isClosed = false;

  constructor(toolchain: Toolchain, options: RunnerOptions) {
    const start = (module: Module): Worker => {
      if (this.isClosed) throw new Error('the runner is closed');
      return new Worker(toolchain, module, options);
    };
    this.seats = Array.from({ length: options.concurrency }, () => new Seat(start));
    this.free = [...this.seats];
  }

  /** The seat that was free last is taken first, so that work which comes singly stays in one warm JVM. */
  async use<T>(work: (seat: Seat) => Promise<T>): Promise<T> {
    const seat = this.free.pop() ?? (await new Promise<Seat>((resolve) => this.queue.push(resolve)));
    try {
      const value = await work(seat);
      // A JVM that was ended by `close` has not crashed.
      if (this.isClosed) throw new Error('the runner is closed');
      return value;
    } finally {
      const next = this.queue.shift();
      if (next) next(seat);
      else this.free.push(seat);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.seats.map((seat) => seat.close()));
  }
}
