// `morphrank`: what a suite needs. Loads neither SQLite nor Stryker.
export { defineSuite, type Limits, type Relation, type RelationContext, type Suite } from './suite/suite.js';
export type { Random } from './suite/random.js';
