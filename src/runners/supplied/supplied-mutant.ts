// Mutants that another tool made, as `--mutants` hands them to a runner.
import type { Mutant } from '../../model/campaign.js';

export interface SuppliedMutant extends Mutant {
  /** The new content of each file that it changes, by its relative path with forward slashes. Null removes the file. */
  files(): Map<string, Uint8Array | null>;
}

export interface SuppliedMutants {
  /** The tool that made them, as far as the folder tells. `--engine` replaces it. */
  engine: string;
  mutants: SuppliedMutant[];
}
