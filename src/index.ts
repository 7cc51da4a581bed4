// `morphrank`: what a suite needs. Loads neither SQLite nor Stryker.
export { assertClose, assertSameMembers, assertSubset, type Tolerance } from './suite/comparisons.js';
export {
  defineSuite,
  type Limits,
  type ProgramContext,
  type ProgramSuite,
  type Relation,
  type RelationContext,
  type Suite,
} from './suite/suite.js';
export type { Random } from './suite/random.js';
