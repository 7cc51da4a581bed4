// What `check` found.
import type { ChangeAdvice } from './change-advice.js';
import type { Outcome } from './outcome.js';

export interface CheckedRelation {
  relation: string;
  /** The first outcome that is neither `held` nor `skipped`, if there is one. */
  outcome: Outcome;
  /** On the clock, over all source sets. */
  timeMs: number;
  /** `timeMs` here is the time inside the subject. `input` counts from 1. */
  sources: {
    sources: string;
    outcome: Outcome;
    timeMs: number;
    failure?: { input: number; message: string; text: string; replay: string };
  }[];
}

export interface CheckReport {
  subject: string;
  revision: string;
  /** An order file, the store, or the suite's own order. */
  orderFrom: 'file' | 'store' | 'suite';
  passed: boolean;
  results: CheckedRelation[];
  leftOut: { relation: string; reason: 'top' | 'budget' | 'bail' | 'order' }[];
  /** Relations that the order does not know. They run first, and beside `top`. */
  unranked: string[];
  /** Relations that the order knows under a former name. */
  renamed: { relation: string; formerName: string }[];
  /** Set when the order is that for a change. */
  change?: ChangeAdvice;
  /**
   * How many known faults there are, and how many of them only left-out relations catch. Null when none are known. With
   * `near`, these are the faults nearest to the change.
   */
  risk: { faults: number; missed: number; near?: boolean } | null;
}

/** What one relation did on one source set of the unmutated subject. Signatures are null where they are not known. */
export interface Observation {
  relation: string;
  sources: string;
  outcome: Outcome;
  /** Of the relation's own code, of what all relations share, and of the code under test. */
  signature: string | null;
  harness: string | null;
  subject: string | null;
  /** Equal for failures with the same input and outputs. */
  symptom: string | null;
}
