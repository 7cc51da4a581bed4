import { UserError } from '../../model/user-error.js';

import type { Runner, RunnerOptions } from '../runner.js';

export class JavaRunner {
  static async open(file: string, options: RunnerOptions): Promise<Runner> {
    throw new UserError(`there is no ${options.purpose} for this kind of subject`, { file });
  }
}
