// Mutants of TypeScript and JavaScript source, as the engines hand them to a campaign.
import type { Mutant } from './campaign.js';

export interface SourceFile {
  /** Relative to the suite, with forward slashes. */
  file: string;
  text: string;
}

/** A mutant that can be applied. */
export interface SourceMutant extends Mutant {
  file: string;
  line: number;
  endLine: number;
  /** Putting `text` in place of the characters from `start` up to `end` gives the mutated file. */
  edit: { start: number; end: number; text: string };
}

/** The free variable, a Uint8Array with an element a mutant, through which probed source reports. */
export const PROBES = '__morphrankProbes';
