// What a parent and its workers tell each other.
import type { Outcome } from '../../model/outcome.js';
import type { Limits, ProgramOptions } from '../../suite/suite.js';
import type { Cell } from '../runner.js';
import type { Steps } from './limits.js';
import type { Packed } from './values/packed-format.js';
import type { Modules, Program } from './program.js';

export interface SuiteDescription {
  name: string;
  mutate: string[];
  program?: ProgramOptions;
  sets: string[];
  relations: string[];
  seed: number;
  cache: boolean;
  limits: Required<Limits>;
  /** The files that loading it read, apart from the user's modules. */
  dataFiles: string[];
}

/** One distinct execution of the unmutated subject. Large inputs and outputs are not kept. */
export interface ExecutionRecord {
  /** The input's key. */
  key: string;
  input?: Packed;
  output?: Packed;
  threw: boolean;
  /** Stands for the output, or for what was thrown. */
  resultKey: string;
  /** False when part of the result could not be read, so that equal keys prove nothing. */
  comparable: boolean;
  steps: Steps;
  /** The numbers of the probes or coverage counters that it set off. */
  marks?: Marks;
}

/** Bit sets. For coverage, `strong` is empty. */
export interface Marks {
  reached: Uint8Array;
  /** The mutants that may have behaved differently. */
  strong: Uint8Array;
}

export interface CheckRecord {
  outcome: Outcome;
  /** Positions in the pass's executions, in the order of the calls. */
  executions: number[];
  /** Of the relation's own code, and of what it calls without `run`. */
  steps: Steps;
  marks?: Marks;
}

/** Why a check did not hold, ready to print. */
export interface Failure {
  position: number;
  message: string;
  stack?: string;
  executions: { input: string; result: string }[];
  /** How many executions came before those shown. */
  omitted: number;
}

export interface RelationRecord {
  outcome: Outcome;
  checks: CheckRecord[];
  /** Spent inside the subject. */
  timeMs: number;
  wallMs: number;
  failure?: Failure;
}

/** Relations applied to the unmutated subject. */
export interface Pass {
  relations: Map<string, RelationRecord>;
  executions: ExecutionRecord[];
  load: { steps: Steps; wallMs: number; marks?: Marks };
  /** The user's modules that were loaded, and the other files that were read. */
  modules: string[];
  dataFiles: string[];
}

/** Istanbul's counters for one file. */
export interface CounterLayout {
  path: string;
  statements: number;
  /** The number of arms of each branch point. */
  branches: number[];
}

export interface PassJob {
  kind: 'pass';
  inputs: Packed[];
  relations: string[];
  /** Only this source input. */
  position?: number;
  /** Keeps the executions' inputs and outputs, for replay. */
  keepValues?: boolean;
  /** Runs each distinct execution once, on these instrumented modules. */
  metered?: { modules: Modules; probes?: number; counters?: CounterLayout[] };
}

/** What a worker needs in order to judge mutants on one source set. */
export interface Recording {
  inputs: Packed[];
  pass: Pass;
}

export interface CellTask {
  set: string;
  relation: string;
  /** The checks whose relation code may itself behave differently, so that a replay cannot stand in for it. */
  live: number[] | 'all';
}

/** What an earlier worker died of: by an input's key, or `LOAD`. */
export type Fatalities = Record<string, 'crashed' | 'timeout'>;
export const LOAD = 'load';

export interface MutantJob extends Pick<SuiteDescription, 'limits' | 'cache'> {
  kind: 'mutant';
  modules: Modules;
  tasks: CellTask[];
  /** By set, a flag for each recorded execution that the mutant may change. Without it, all may change. */
  suspects: Record<string, Uint8Array | undefined>;
  fatal: Fatalities;
}

export type Job = { kind: 'describe' } | { kind: 'sources'; set: string } | PassJob | MutantJob;

export interface Results {
  describe: SuiteDescription;
  sources: { inputs: Packed[]; dataFiles: string[] };
  pass: Pass;
  mutant: { cells: Cell[]; subjectMs: number };
}

/** What a worker keeps between jobs. It is sent along when the worker lacks it. */
export interface Context {
  program: Program;
  /** Replaces the suite's own. */
  seed?: number;
  recordings?: Record<string, Recording>;
}

export interface Order {
  job: Job;
  context?: Context;
}

export type Reply =
  | { result: Results[Job['kind']]; worn: boolean }
  | { error: { message: string; stack?: string; isUsers: boolean; isWorded: boolean } };

/** What a worker is doing. It is kept in a file, since a worker that hangs or dies cannot be asked. */
export interface JournalEntry {
  /** Rises with each stretch of work that has its own time limit. */
  stretch: number;
  allowedMs: number;
  relation?: string;
  position?: number;
  /** The key of the running execution's input, or `LOAD`. */
  running?: string;
  cells: Cell[];
}
