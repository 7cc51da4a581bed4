// Decides when an execution has run out of time, in a way that a busy or suspended machine hardly changes.
import { queuedMs, type Family } from './processes.js';

const POLL_MS = 100;
/** A program that keeps all processors busy queues behind itself, and must still run out of time. */
const LEAST_STEP_MS = POLL_MS / 5;

export class Clock {
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly family: Family,
    private readonly onTimeout: (budgetMs: number) => void,
  ) {}

  /** Time is counted in polls. In the second half of the budget, what is spent waiting for a processor is free. */
  start(budgetMs: number): void {
    this.stop();
    let spentMs = 0;
    let before: Map<string, number> | undefined;
    this.timer = setInterval(() => {
      const now = spentMs >= budgetMs / 2 ? queuedMs(this.family) : undefined;
      let waitedMs = 0;
      if (before) for (const [thread, ms] of now!) waitedMs = Math.max(waitedMs, ms - (before.get(thread) ?? 0));
      before = now;
      spentMs += Math.max(LEAST_STEP_MS, POLL_MS - waitedMs);
      if (spentMs <= budgetMs) return;
      this.stop();
      this.onTimeout(budgetMs);
    }, POLL_MS);
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
