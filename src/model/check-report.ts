// What `check` found.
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
  /** How many known faults there are, and how many of them only left-out relations catch. Null when none are known. */
  risk: { faults: number; missed: number } | null;
}
