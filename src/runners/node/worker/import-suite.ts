// Loads a suite into a process of another runner.
import type { Suite } from '../../../suite/suite.js';
import type { Context } from '../protocol.js';
import type { Names } from '../values/packed-format.js';
import { PlainHost } from './host.js';
import { stateOf, suiteOf } from './subject.js';

/** Call it once a process. `names` serves `pack` and `unpack`. */
export async function importSuite({ program, seed }: Context): Promise<{ suite: Suite; names: Names }> {
  const load = await new PlainHost().load(program);
  const suite = suiteOf(load.exports, seed);
  return { suite, names: stateOf(load, suite, program.root, 'not watched') };
}
