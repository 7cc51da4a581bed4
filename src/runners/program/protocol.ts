// What the runner of programs and its workers tell each other.
import type { Outcome } from '../../model/outcome.js';
import type { Context } from '../node/protocol.js';
import type { Packed } from '../node/values/packed-format.js';
import type { Shown } from '../runner.js';

/** How an execution ended by itself. */
export interface Finished {
  threw: boolean;
  /** The output, or what was thrown. */
  packed: Packed;
  /** Equal for equal results. Left out where part of one cannot be read. */
  key?: string;
  timeMs: number;
}

/** An execution, or a relation's own code, that ran out of time or took its worker with it. */
export interface Halted {
  halt: 'timeout' | 'crashed';
  message: string;
}

export type Execution = Finished | Halted;

/** Applies a relation to a source input. Without a relation, it only executes that input. */
export interface CheckJob {
  kind: 'check';
  program: string;
  set: string;
  position: number;
  relation?: string;
  /** On the unmutated program: words a failure, and notes the files that are read. */
  isOriginal?: boolean;
  /** Shows the last execution in full. */
  show?: boolean;
}

export type Job =
  | { kind: 'load'; context: Context }
  | { kind: 'build'; program: string; command: readonly string[] }
  | { kind: 'sources'; set: string; folder: string }
  | CheckJob;

export interface CheckFailure {
  message: string;
  stack?: string;
  executions: { input: string; result: string }[];
  omitted: number;
}

export interface CheckResult {
  outcome: Outcome;
  /** The time of the relation's own code. */
  ownMs: number;
  dataFiles: string[];
  failure?: CheckFailure;
  shown?: { input: Shown; result: Shown };
}

export interface Results {
  load: null;
  /** Why it failed, if it did. */
  build: { failure?: string; isMissing?: boolean };
  sources: { inputs: { key: string; size: number }[]; dataFiles: string[] };
  check: CheckResult;
}

export type FromWorker =
  /** Answered with a `Permit`. */
  | { kind: 'ask'; key: string }
  | { kind: 'ran'; execution: Finished }
  /** `isSpent` asks for the worker to be replaced. */
  | { kind: 'done'; result: Results[Job['kind']]; isSpent: boolean }
  /** What the user's code threw outside any check or execution. */
  | { kind: 'failed'; message: string }
  /** The job itself could not be done, as on a full disk. That is no verdict on a mutant. */
  | { kind: 'unable'; message: string };

/** Without `known`, the worker executes the input itself. */
export interface Permit {
  kind: 'permit';
  known?: Execution;
}
