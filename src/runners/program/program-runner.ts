import { UserError } from '../../model/user-error.js';
import type { OpenSuite } from '../node/open-suite.js';
import type { Runner, RunnerOptions } from '../runner.js';

export class ProgramRunner {
  static async open({ file }: OpenSuite, options: RunnerOptions): Promise<Runner> {
    throw new UserError(`there is no ${options.purpose} for this kind of subject`, { file });
  }
}
