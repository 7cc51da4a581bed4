// What `explain` finds out about one mutant.
import type { ListedMutant } from './answers.js';
import type { Campaign } from './campaign.js';
import type { Outcome } from './outcome.js';

/** What one relation made of a mutant on one source set. */
export interface MutantCell {
  campaign: number;
  sources: string;
  relation: string;
  outcome: Outcome;
}

/** The lines around a mutant. */
export interface Context {
  /** The number of the first of them. */
  line: number;
  before: string[];
  original: string[];
  /** Null where the engine tells the change only in words. */
  mutated: string[] | null;
  after: string[];
}

/** The smallest source input whose output a mutant changes. Each value is fit for JSON, and each text for people. */
export interface Example extends Record<'input' | 'original' | 'mutated', { value: unknown; text: string }> {
  set: string;
  /** From 1. */
  position: number;
}

export interface Explanation {
  mutant: ListedMutant;
  /** The newest that hold it, one a source set. */
  campaigns: Campaign[];
  cells: MutantCell[];
  /** Null when its source is not known. */
  context: Context | null;
  /** Whether today's code differs from the campaign's. Null when there is nothing to compare. */
  movedOn: boolean | null;
  example: Example | null;
  /** Why there is no example, or how to read it. */
  notes: string[];
}
