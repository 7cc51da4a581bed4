// What Ctrl-C, `kill` and a closed terminal do to the command line. A program that uses the API keeps its own ways.
import { setImmediate } from 'node:timers/promises';
import { EXIT } from '../model/user-error.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Handlers of `exit` close the store, end child processes and remove scratch files. */
const exit = (): never => process.exit(EXIT.interrupted);

export function exitOnSignals(): void {
  for (const signal of SIGNALS) process.on(signal, exit);
}

/**
 * Runs synchronous work that may take long. No handler can run meanwhile, so a signal ends the process on the spot, and
 * the work must hold nothing that needs tidying. If it returns a promise, what follows its first `await` is not covered.
 */
export async function stoppable<T>(work: () => T): Promise<Awaited<T>> {
  if (!process.listeners('SIGINT').includes(exit)) return await work();
  // A signal that is caught but not yet handled would be lost with its handler. Two turns span a poll for it.
  await setImmediate();
  await setImmediate();
  for (const signal of SIGNALS) process.off(signal, exit);
  let result: T;
  try {
    result = work();
  } finally {
    exitOnSignals();
  }
  return await result;
}
