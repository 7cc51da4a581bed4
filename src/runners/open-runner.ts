// Chooses the runner for a subject. Each is loaded on demand.
import { UserError } from '../model/user-error.js';
import type { Runner, RunnerOptions } from './runner.js';

function refuseFlags(file: string, options: RunnerOptions, flags: (keyof RunnerOptions)[], subjects: string): void {
  const flag = flags.find((name) => options[name] !== undefined);
  if (flag) throw new UserError(`--${flag} is for ${subjects}`, { file, cure: 'Leave it out.' });
}

/** `file` comes from `findSuite`. */
export async function openRunner(file: string, options: RunnerOptions): Promise<Runner> {
  const PROGRAMS = 'a suite with `program`';
  if (options.classpath !== undefined || file.endsWith('.xml')) {
    refuseFlags(file, options, ['screen'], PROGRAMS);
    return (await import('./java/java-runner.js')).JavaRunner.open(file, options);
  }
  refuseFlags(file, options, ['tests', 'classes'], 'Java projects');
  const suite = await (await import('./node/open-suite.js')).openSuite(file, options);
  try {
    if (suite.program) {
      suite.pool.close();
      return await (await import('./program/program-runner.js')).ProgramRunner.open(suite, options);
    }
    refuseFlags(file, options, ['screen'], PROGRAMS);
    return await (await import('./node/node-runner.js')).NodeRunner.open(suite, options);
  } catch (error) {
    suite.pool.close();
    throw error;
  }
}
