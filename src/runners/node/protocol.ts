// What a parent and its workers tell each other.
import type { Outcome } from '../../model/outcome.js';
import type { Limits, ProgramOptions } from '../../suite/suite.js';
import type { Cell, CellName, Shown } from '../runner.js';
import type { Timing } from '../timing.js';
import type { ResolutionSettings } from './compile/resolution-settings.js';
import type { Steps } from './limits.js';
import type { Modules, Program } from './program.js';
import type { Packed } from './values/packed-format.js';

export interface SuiteDescription extends ResolutionSettings {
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

/** One call of `run` on the unmutated subject. */
export interface Call {
  /** The input's key. */
  key: string;
  /** Stands for the output, or for what was thrown. */
  resultKey: string;
  /** False when part of the result could not be read, so that equal keys prove nothing. */
  comparable: boolean;
  steps: Steps;
  /** The probes that it passed, as a bit set. */
  marks?: Uint8Array;
  /** Kept where a copy is as good as the value itself, unless they are large. */
  input?: Packed;
  output?: Packed;
}

export interface CheckRecord {
  outcome: Outcome;
  calls: Call[];
  /** Of the relation's own code, and of what it calls without `run`. */
  steps: Steps;
  marks?: Uint8Array;
  /** Whether all was as after the load at each call and at the end, so that any call can be left out. */
  isPure: boolean;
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

/** One relation on the unmutated subject and one source set. */
export interface RelationRecord {
  outcome: Outcome;
  checks: CheckRecord[];
  /** Of its checks. */
  wallMs: number;
  /** Loading the modules and making the inputs. */
  setUp: { steps: Steps; wallMs: number; marks?: Uint8Array };
  failure?: Failure;
  /** Names the first state that it changed, or may have changed. */
  state?: string;
  freshModules: boolean;
  /** The user's modules that were loaded, and the other files that were read. */
  modules: string[];
  dataFiles: string[];
}

export interface RelationJob extends CellName {
  kind: 'relation';
  /** Only this source input. */
  position?: number;
  /** Gives each execution freshly loaded modules, for a relation that holds no other way. */
  freshModules?: boolean;
  /** Finds out which calls can be left out, and keeps up to so many bytes of their inputs and outputs. */
  keptBytes?: number;
}

/** What a worker needs in order to judge mutants on one source set. */
export interface Recording {
  /** Left out when they must be made in the load that uses them. */
  inputs?: Packed[];
  relations: Map<string, RelationRecord>;
}

/** What an earlier worker died of: by an input's key, or `LOAD`. */
export type Fatalities = Record<string, 'crashed' | 'timeout'>;
export const LOAD = 'load';

/** A mutant as the new body of one function of `Context.guarded`. */
export interface Swap {
  path: string;
  site: number;
  /** Gives the function when it is evaluated in its module. */
  code: string;
}

export interface MutantJob extends Pick<SuiteDescription, 'limits'> {
  kind: 'mutant';
  modules: Modules;
  /** The mutant's number among the probes. Without one, it may matter anywhere. */
  probe?: number;
  /** The same mutant, where it does not run before the relations do. */
  swap?: Swap;
  cells: CellName[];
  /** For a load of the modules, and for making the inputs. */
  loadBudget: Steps;
  /** Lets an execution be left out when its result is known. */
  mayShare: boolean;
  fatal: Fatalities;
}

/** The source inputs of a set, executed one after another. */
export interface OutputsJob extends Pick<SuiteDescription, 'limits'> {
  kind: 'outputs';
  set: string;
  modules?: Modules;
  budget?: Steps;
  allowedMs?: number;
  /** Only this input, which is then shown in full. */
  position?: number;
}

export interface Output {
  /** Of the input. */
  size: number;
  resultKey: string;
  steps: Steps;
  shown?: { input: Shown; output: Shown };
}

export type Job =
  | { kind: 'describe' }
  | { kind: 'sources'; set: string }
  | RelationJob
  | (Omit<RelationJob, 'kind'> & { kind: 'time' })
  | MutantJob
  | OutputsJob;

export interface Results {
  describe: SuiteDescription;
  sources: { inputs: Packed[]; isPure: boolean; dataFiles: string[] };
  relation: RelationRecord;
  time: Timing;
  /** Fewer cells than were asked for when the worker had to stop: it is spoiled, or `unfit` for the next. */
  mutant: { cells: Cell[]; subjectMs: number; unfit?: string; control?: { doubt?: string } };
  outputs: Output[];
}

/** What a worker keeps between jobs. It is sent along when the worker lacks it. */
export interface Context {
  program: Program;
  /** Replaces the suite's own. */
  seed?: number;
  /** How many probes the program's modules hold. */
  probes?: number;
  /** The inputs of the source sets that differ each time they are made. */
  pinned?: Record<string, Packed[]>;
  recordings?: Record<string, Recording>;
  /** The modules that have mutants, unmutated, with functions that can be swapped. */
  guarded?: Modules;
}

export interface Order {
  job: Job;
  context?: Context;
}

/** A worker's argument, as JSON. */
export interface WorkerSettings {
  parent: number;
  heapMb?: number;
  /** Set for a worker that does one job: a private folder. */
  folder?: string;
}

export type Reply =
  | { result: Results[Job['kind']]; worn: boolean }
  | { unfit: string }
  | { error: { message: string; stack?: string; isUsers: boolean; isWorded: boolean } };

/** What a worker is doing. It is kept in a file, since a worker that hangs or dies cannot be asked. */
export interface JournalEntry {
  /** Rises with each stretch of work that has its own time limit. */
  stretch: number;
  allowedMs: number;
  position?: number;
  /** The key of the running execution's input, or `LOAD`. */
  running?: string;
  /** The cells that are done. Left out while no mutant is at work. */
  cells?: Cell[];
}
