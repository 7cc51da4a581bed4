// Loads a suite into a process of another runner.
import type { Suite } from '../../../suite/suite.js';
import type { Context } from '../protocol.js';
import type { Names } from '../values/packed-format.js';
import { Subject } from './subject.js';

/** Call it once a process. `names` serves `pack` and `unpack`. */
export async function importSuite(context: Context): Promise<{ suite: Suite; names: Names }> {
  return new Subject(context).instance();
}
