// What the queries about past campaigns return. These are also the fields of their `--json`.
import type { Campaign, Mutant, Scope } from './campaign.js';
import type { Fate } from './fate.js';
import type { Outcome } from './outcome.js';

export const FACT_FIELDS = [
  'key',
  'label',
  'file',
  'className',
  'method',
  'line',
  'column',
  'operator',
  'original',
  'replacement',
  'description',
] as const;

/** A mutant's key, place and change, with null for what its engine does not tell. */
export type MutantFacts = { key: string } & {
  [Field in (typeof FACT_FIELDS)[number]]: NonNullable<Mutant[Field]> | null;
};

export function factsOf(mutant: Mutant): MutantFacts {
  const facts: Record<string, unknown> = {};
  for (const field of FACT_FIELDS) facts[field] = mutant[field] ?? null;
  return facts as MutantFacts;
}

export interface ListedMutant extends MutantFacts {
  engine: string;
  /** The campaigns that hold it, one a source set. It survives only if it survives in all of them. */
  campaigns: number[];
  outcome: Fate;
  /** Whether it changed an output; null when outputs were not seen. */
  changed: boolean | null;
  killers: string[];
}

/** Where and when an entry of a history was measured. */
export interface Occasion {
  campaign: number;
  engine: string;
  sources: string;
  revision: string;
  createdAt: string;
  scope: Scope;
  complete: boolean;
}

/** One relation in one campaign. A figure that a partial or incomplete campaign would distort is null. */
export interface RelationHistoryEntry extends Occasion {
  /** Its name in the newest run. */
  relation: string;
  /** Its name in this campaign, if that was another. */
  formerName?: string;
  /** The mutants that count. */
  mutants: number;
  kills: number;
  /** A percentage of `mutants`. */
  killRate: number | null;
  uniqueKills: number | null;
  timeMs: number | null;
  /** From 1, in the order that the `fault` strategy learns from this campaign alone. */
  rank: number | null;
}

export interface MutantHistory {
  /** As the newest campaign has it. */
  mutant: MutantFacts;
  /** `absent` means that the mutant did not exist at that revision. */
  history: (Occasion & { outcome: Fate | 'absent'; line: number | null; killers: string[] })[];
}

/** A kill that only one of two campaigns has. */
export interface KillChange extends MutantFacts {
  /** Null for a report that does not name the killer. */
  relation: string | null;
  /** The cell, the mutant's outcome where no relation is named, or `absent` where the campaign lacks the relation. */
  before: Outcome | Fate | 'absent';
  after: Outcome | Fate | 'absent';
  /** Whether some relation kills the mutant in both campaigns. */
  killedInBoth: boolean;
}

export interface CampaignDiff {
  from: Campaign;
  to: Campaign;
  /** The number of mutants that both hold. Kills are compared on those alone. */
  sharedMutants: number;
  killsLost: KillChange[];
  killsGained: KillChange[];
  /** Former kills that are now unknown, a crash or a timeout: neither confirmed nor lost. */
  killsUnconfirmed: KillChange[];
  mutantsAdded: (MutantFacts & { outcome: Fate })[];
  mutantsGone: (MutantFacts & { outcome: Fate })[];
  /** The number of mutants that lie outside a partial campaign, and so are neither added nor gone. */
  mutantsNotCompared: number;
  relationsAdded: string[];
  relationsGone: string[];
}
