// All that is known of one subject: what the HTML report shows, and what `run` ends with.
import type { Occasion, RelationHistoryEntry } from '../model/answers.js';
import type { Matrix } from '../model/campaign.js';
import type { CampaignSource } from '../model/source-place.js';
import type { Tally } from './blind-spots.js';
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
  /** Those that the store holds for the matrices. Null when code was asked to be left out. */
  sources: CampaignSource[] | null;
  prioritization: Prioritization | Missing;
  evaluation: Evaluation | Missing;
  rates: KillRates | Missing;
  trends: Trend[];
  /** What would give the relations' times, and their coverage. */
  cures: { times: string; coverage: string };
}

export interface BlindFunction {
  file: string;
  /** Null for the code outside named functions. */
  function: string | null;
  escaped: number;
  caught: number;
  /** The key and line of its first escaped mutant. */
  mutant: string;
  line: number | null;
}

export interface NextSteps {
  tally: Tally;
  blindest: BlindFunction[];
  /** Each as the words after `morphrank`, without `--db`. */
  commands: { words: string[]; purpose: string }[];
}
