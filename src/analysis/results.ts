// What `prioritize` and `evaluate` return, and print with `--json`. Rates and detection are percentages, from 0 to 100.
import type { ChangeAdvice } from '../model/change-advice.js';
import type { Campaign, RunFacts, TestName } from '../model/campaign.js';

/** `violations` drops mutants that crash or time out; `any` keeps them, and takes a crash or timeout for a kill. */
export type Count = 'violations' | 'any';

/** Where a campaign's mutants went. The other fields add up to `generated`. */
export interface Funnel {
  generated: number;
  unreached: number;
  crashed: number;
  timedOut: number;
  /** No output changed, `--screen` set it aside, or the report calls it equivalent. */
  unchanged: number;
  /** It did not compile or load. */
  nonviable: number;
  /** No relation has a verdict on it, as when a sample did not draw it. */
  noVerdict: number;
  /** The same change is counted elsewhere. */
  duplicate: number;
  counted: number;
}

export interface CampaignFunnel extends Campaign {
  funnel: Funnel;
  /** False when its report says only that a test failed. Crashes then lie among the kills, not in `funnel.crashed`. */
  tellsCrashes: boolean;
  /** For a sample: the reached mutants that it was drawn from, and those that no relation reaches. */
  pool?: RunFacts['pool'] & { drawn: number };
  /** Of the unchanged mutants, those that `--screen` set aside. Left out when there are none. */
  setAside?: number;
}

export interface OrderEntry {
  relation: string;
  /** The faults, statements or branches (see `unit`) that it adds to those of earlier relations. */
  gain: number;
  cumulative: number;
  /** The known faults that it adds, whatever the strategy. */
  faults: number;
  cumulativeFaults: number;
  /** Over all source sets. */
  timeMs: number | null;
  /** Of the relations whose time is known. Null without any timings. */
  cumulativeTimeMs: number | null;
  /** From 1, and one more each time the strategy started afresh because nothing new was left. 0 without history. */
  round: number;
  /** Nothing is known of it yet, so it runs first. */
  noHistory: boolean;
  tests: TestName[];
}

export interface Prioritization {
  subject: string;
  strategy: string;
  /** What `gain` counts: `faults`, `statements` or `branches`. */
  unit: string;
  count: Count;
  seed: number;
  order: OrderEntry[];
  /** The rest of the order, cut off by `top` or `budgetMs`. */
  leftOut: OrderEntry[];
  /** Of all relations together, left out or not. */
  total: { gain: number; faults: number; timeMs: number | null };
  clock: Clock;
  /** For the `change` strategy. Null when git could not tell the change, and the order is that of `fault`. */
  change?: ChangeAdvice | null;
  /** The campaigns whose mutants were counted. */
  campaigns: CampaignFunnel[];
  /** The campaigns whose coverage was used. */
  coverageCampaigns: number[];
  /** The sum over `campaigns`. */
  funnel: Funnel;
  /** Violations that `check` saw. They count as faults beside the mutants. */
  realFaults: number;
  /** Cells of counted mutants that nobody found out. They are no kills. */
  unknownCells: number;
  /** How to read the result. */
  notes: string[];
  /** What may make it wrong. */
  warnings: string[];
}

export interface RelationStatistics {
  relation: string;
  kills: number;
  /** Of the counted mutants. */
  killRate: number;
  /** Mutants that no other relation kills. */
  uniqueKills: number;
  /** The relations that each kill all that this one kills. Empty when it kills nothing. */
  subsumedBy: string[];
  timeMs: number | null;
}

export interface KillStatistics {
  /** Counted mutants, each change once. */
  mutants: number;
  killable: number;
  relations: RelationStatistics[];
  /** `overlap[i][j]` is the number of mutants that relations i and j both kill. */
  overlap: number[][];
}

/** How an order, or the mean of several, does on F_v. */
export interface Score {
  /** `detection[i]` is the percentage of F_v that the first i + 1 relations kill. */
  detection: number[];
  /** `cumulativeTimeMs[i]` is the time of the first i + 1 relations. */
  cumulativeTimeMs: number[] | null;
  /** From 0 to 1, over the killable mutants. */
  apfd: number;
  effectiveSize: { '5': number; '2.5': number };
  meanTimeToDetectMs: number | null;
}

/** One F_p and one F_v. */
export interface Configuration {
  prioritizing: { campaign: number; mutants: number; funnel: Funnel };
  validation: {
    campaign: number;
    mutants: number;
    killable: number;
    /** False when the mutants hold nothing by which a change of F_p could be recognised. */
    matchable: boolean;
    duplicatesRemoved: number;
    /** Kept, though they may repeat a change in F_p. */
    possibleDuplicates: number;
    unknownCells: number;
    funnel: Funnel;
  };
  expectedRandom: number[];
  /** Left out above 20 relations. */
  bound?: number[];
  /** The strategies that the store has data for, then `optimal` and `random`. `random` has no order. */
  strategies: Record<string, Score & { order?: string[] }>;
}

export interface Comparison {
  strategy: string;
  against: string;
  size: number;
  /** (a − b) / b as a percentage, with the exact expectation for `random`. Null when b is 0. */
  improvement: number | null;
  p: number;
  /** By Holm's method, over the sizes of this pair. */
  pAdjusted: number;
}

/** What the `fault` strategy loses when it learns from less. */
export interface Sensitivity {
  /** The percentage of F_p taken away. */
  cut: number;
  /** Percentage points at each size. */
  detectionLost: number[];
  apfdLost: number;
}

/** How soon an order finds the killable mutants. */
export interface RankScore {
  /** Of the first relation that kills, from 1. */
  meanRank: number;
  apfd: number;
  /** `detection[i]` is the percentage of them that the first i + 1 relations kill. */
  detection: number[];
}

/** How the `change` strategy does when a held-out mutant's line is the change, beside `fault` learned and judged alike. */
export interface ChangeEvaluation {
  /** The killable mutants with a line that were judged, once for each pair of campaigns. */
  mutants: number;
  fault: RankScore;
  onePlace: RankScore;
  /** With two innocent lines that have changed as well. */
  threePlaces: RankScore;
}

/** What is known of the times, beyond each relation's. */
export interface Clock {
  /** What `check` spends before its first relation. Null when it was not measured. */
  startupMs: number | null;
  /** How far repeated timings lay apart, summed over the relations. Null when they were not repeated. */
  scatterMs: number | null;
  /** False when they scatter too much to claim a saving. */
  steady: boolean;
}

/** The answer for the `fault` strategy. */
export interface Verdict {
  /** The whole verdict in plain sentences. */
  text: string;
  /** Whether its APFD is above that of random orders, at α = 0.05. */
  beatsRandom: boolean;
  p: number;
  apfd: number;
  /** The exact mean over all orders. */
  randomApfd: number;
  /** How many relations to run: the effective size at 5 points, or more if that catches under 90% of the killable. */
  size: number;
  /** What they kill of F_v, and of its killable part, and what as many random relations kill of the latter. */
  detection: number;
  killableDetection: number;
  randomKillableDetection: number;
  /** `all` when the last relation still adds much, or when all take too little time to be worth choosing among. */
  advice: 'first' | 'all';
  /** The percentage of the time of all relations that running only those saves. Null unless times are known and steady. */
  timeSaved: number | null;
  /** The percentage by which the mean time to detect lies below that of random orders. Null likewise. */
  timeToDetectSaved: number | null;
  /** What a check of all relations takes, and of the first `size`: on all source sets, with start-up. Null without times. */
  time: (Clock & { allMs: number; firstMs: number; savedMs: number | null }) | null;
  /** Distinct killable mutants that were judged, and the lines that they lie on: the test's independent units. */
  mutants: number;
  effectiveMutants: number;
}

/** `given` is a pair of campaigns that the user named. */
export type SplitKind = 'engine' | 'revision' | 'location' | 'given';

export interface Evaluation {
  subject: string;
  verdict: Verdict;
  split: SplitKind;
  /** Null when the split was not stored. */
  splitId: number | null;
  /** How independent F_v is of F_p. */
  strength: 'strong' | 'moderate' | 'weak';
  /** The split and its strength, in sentences. */
  splitDescription: string;
  count: Count;
  seed: number;
  /** Funnels before any split, so without duplicates. */
  campaigns: CampaignFunnel[];
  /** The means over the configurations. Effective sizes are those of the mean curves. */
  average: { strategies: Record<string, Score>; expectedRandom: number[]; bound?: number[] };
  configurations: Configuration[];
  /** Null when the held-out mutants have no lines that can be compared with those of F_p. */
  change: ChangeEvaluation | null;
  comparisons: Comparison[];
  sensitivity: Sensitivity[];
  /** Over the judged campaigns, each change once. */
  relations: RelationStatistics[];
  notes: string[];
  warnings: string[];
}
