// Chooses the runner for a subject. Each is loaded on demand.
import type { Runner, RunnerOptions } from './runner.js';

/** `file` comes from `findSuite`. */
export async function openRunner(file: string, options: RunnerOptions): Promise<Runner> {
  return (await import('./node/node-runner.js')).NodeRunner.open(file, options);
}
