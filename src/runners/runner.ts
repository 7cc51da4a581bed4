// The seam between what is written once (campaigns and `check`) and what knows a kind of subject.
import type { Coverage, Mutant, TestName } from '../model/campaign.js';
import type { CheckedRelation } from '../model/check-report.js';
import type { Outcome } from '../model/outcome.js';

export interface RunnerOptions {
  /** A campaign holds workers to their limits and hides what the subject prints. A check does neither. */
  purpose: 'campaign' | 'check';
  /** The most workers at a time. */
  concurrency: number;
  /** Replaces the suite's seed. */
  seed?: number;
  /** The source sets that were asked for. */
  sources?: string[];
  /** The engines that were asked for. */
  engines?: string[];
  /** Says what is being waited for, in a few words. */
  onStage?: (stage: string) => void;
  onNote?: (message: string) => void;
  onWarning?: (message: string) => void;
}

export interface Subject {
  name: string;
  /** The suite or build file, as messages name it. */
  file: string;
  /** Where git is asked about it. */
  folder: string;
  seed: number;
  relations: { name: string; tests: TestName[] }[];
  sets: string[];
  /** All of them run unless some are named. */
  engines: string[];
}

/** What the unmutated subject does on one source set. */
export interface Baseline {
  set: string;
  /** In the order of the subject's relations. A fingerprint names all that a cell depends on, apart from its mutant. */
  relations: { timeMs: number; fingerprint: string }[];
  /** Asked for only when a new campaign is stored. Empty when it cannot be measured. */
  coverage(): Promise<Coverage[]>;
}

export interface CellName {
  set: string;
  relation: string;
}

export interface Cell {
  outcome: Outcome;
  /** Whether an output differed from the original's. Left out when outputs could not be compared. */
  changed?: boolean;
}

export interface Judge<M> {
  /** One cell a name, or nothing if the mutant does not build. Twice as many calls as workers are under way at a time. */
  cells(mutant: M, names: CellName[]): Promise<Cell[] | undefined>;
  /** The time that mutants have spent inside the subject, summed over the workers. */
  readonly subjectMs: number;
}

/** Applies one relation to the unmutated subject, on each chosen source set. Calls may overlap. */
export type Checker = (relation: string) => Promise<CheckedRelation['sources']>;

/** A file of the subject as the runner read it. */
export interface SourceText {
  /** Absolute. Left out for source that lies in an archive. */
  path?: string;
  text: string;
}

/** One kind of subject. A method that meets a user's mistake throws a `UserError`. */
export interface Runner<M extends Mutant = Mutant> {
  readonly subject: Subject;
  /** The name of the code as it is now; see `revisionOf`. */
  revision(): Promise<string>;
  /** `input` chooses one source input, from 1. */
  checker(sets: string[], input?: number): Promise<Checker>;
  /** Refuses, with `EXIT.baseline`, a subject that fails a relation or does not repeat itself. */
  baselines(sets: string[]): Promise<Baseline[]>;
  /** In a fixed order. May be under way beside `baselines`. */
  mutants(engine: string): Promise<M[]>;
  /** By a mutant's `file`, once `mutants` has given it. */
  sourceOf(file: string): SourceText | undefined;
  /** Readies the runner for these mutants. Follows `baselines`. */
  judge(mutants: M[]): Promise<Judge<M>>;
  /** Ends every process that it started. */
  close(): void | Promise<void>;
}
