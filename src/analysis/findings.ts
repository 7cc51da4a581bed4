// All that is known of one subject: what the HTML report shows.
import type { Occasion, RelationHistoryEntry } from '../model/answers.js';
import type { Matrix } from '../model/campaign.js';
import type { Evaluation, KillStatistics, Prioritization } from './results.js';

/** In place of a result that the store has no data for: why not, and what would give it. */
export interface Missing {
  missing: string;
}

export type TrendMeasure = keyof Pick<RelationHistoryEntry, 'killRate' | 'uniqueKills' | 'timeMs' | 'rank'>;

/** One engine and source set over revisions. */
export interface Trend {
  /** One a revision, oldest first. */
  occasions: Occasion[];
  /** Each measure has a value for each occasion. */
  relations: ({ relation: string } & Record<TrendMeasure, (number | null)[]>)[];
}

export interface KillRates {
  all: KillStatistics;
  engines: ({ engine: string } & Pick<KillStatistics, 'mutants' | 'relations'>)[];
}

export interface Findings {
  subject: string;
  matrices: Matrix[];
  prioritization: Prioritization | Missing;
  evaluation: Evaluation | Missing;
  rates: KillRates | Missing;
  trends: Trend[];
  /** What would give the relations' times, and their coverage. */
  cures: { times: string; coverage: string };
}
