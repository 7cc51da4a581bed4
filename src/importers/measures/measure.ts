// What every reader of coverage or timings yields.
import type { ReportedTest } from '../test-name.js';

/** What one test, or one run of a relation, covered or cost. */
export interface Measure {
  /** Left out where the format names no test, so that the file's name has to tell. */
  test?: ReportedTest;
  /** What the file calls its run, which may be a relation's name. */
  titles?: string[];
  statement?: Set<string>;
  /** Lines that could have run and did not, named as in `statement`. */
  missed?: Set<string>;
  branch?: Set<string>;
  timeMs?: number;
}
