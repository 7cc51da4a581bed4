import type { CoverageKind } from '../../model/campaign.js';

/** A rule for the greedy choice of the next relation. */
export interface Strategy {
  name: string;
  /** The items that a relation gains. */
  learnsFrom: 'kills' | CoverageKind;
  /** Their name, in the plural. */
  unit: string;
  /** What a relation's gain is divided by. A strategy with a cost needs every relation's time. */
  cost?: (timeMs: number) => number;
}
