// The seam between what is written once (campaigns and `check`) and what knows a kind of subject.
import type { Coverage, Mutant, TestName } from '../model/campaign.js';
import type { CheckedRelation } from '../model/check-report.js';
import type { Outcome } from '../model/outcome.js';
import type { Timing } from './timing.js';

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
  /** A folder of mutants that another tool made. They replace the runner's engines, under the name in `engines`. */
  mutants?: string;
  /** Programs: sets aside a mutant that changes no output of a source input. Its cells are `unknown`, and unchanged. */
  screen?: boolean;
  /** Gives every cell a new process. */
  isolation?: 'process';
  /** Java: patterns of the tests that are relations, and of the classes to mutate. */
  tests?: string[];
  classes?: string[];
  /** Java: stands in for Maven. */
  classpath?: string;
  /** Says what is being waited for, in a few words, and how far that is. */
  onStage?: (stage: string, progress?: string) => void;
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

/** Hashes of code, equal under `check` and `run` and on every machine. They tell what was edited or renamed. */
export interface Signatures {
  /** Of the code under test. */
  subject: string;
  /** Of what the relations share: source inputs, helpers, and relations whose code cannot be told apart. */
  harness: string;
  /** Of each relation's own code, without its name. */
  relations: Map<string, string>;
}

export interface Measurements {
  /** In the order of the subject's relations, from `timeWarm`. */
  timings: Timing[];
  /** What `check` spends before its first relation, as far as the runner can tell. */
  startupMs: number;
  /** Empty when it cannot be measured. */
  coverage: Coverage[];
}

/** What the unmutated subject does on one source set. */
export interface Baseline {
  set: string;
  /** In the order of the subject's relations. Each names all that a cell depends on, apart from its mutant. */
  fingerprints: string[];
  /** Asked for only when a new campaign is stored: one set at a time, with nothing else under way. */
  measure(): Promise<Measurements>;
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
  /** Called after the last mutant. */
  finish?(): Promise<void>;
}

/**
 * A judge throws this when it finds that its short cuts gave another answer than a new process would. The cells that are
 * stored under the same fingerprints are then dropped, and a runner with `isolation` does them again.
 */
export class Doubt extends Error {}

/** Both outputs for one source input. Values are fit for JSON, and texts for people. */
export interface Difference {
  set: string;
  /** From 1. */
  position: number;
  input: Shown;
  original: Shown;
  /** Says so when the mutant throws or hangs. */
  mutated: Shown;
}

export interface Shown {
  value: unknown;
  text: string;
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
  signatures(): Promise<Signatures>;
  /** `input` chooses one source input, from 1. */
  checker(sets: string[], input?: number): Promise<Checker>;
  /** Refuses, with `EXIT.baseline`, a subject that fails a relation or does not repeat itself. */
  baselines(sets: string[]): Promise<Baseline[]>;
  /** In a fixed order. May be under way beside `baselines`. */
  mutants(engine: string): Promise<M[]>;
  /** By a mutant's `file`, once `mutants` has given it. */
  sourceOf(file: string): SourceText | undefined;
  /** Those that some relation reaches, for a sample to draw from. Follows `baselines`. Without it, all may be reached. */
  reached?(mutants: M[]): Promise<M[]>;
  /** Readies the runner for these mutants. Follows `baselines`. `isolated` is set under `isolation`. */
  judge(mutants: M[], options: { isolated: boolean }): Promise<Judge<M>>;
  /** For the smallest source input whose output the mutant changes, if there is one. Needs no `baselines`. */
  difference?(mutant: M, sets: string[]): Promise<Difference | undefined>;
  /** Ends every process that it started. */
  close(): void | Promise<void>;
}
