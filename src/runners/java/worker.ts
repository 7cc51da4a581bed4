// The requests of Worker.java, the JVM that runs the relations of one module.
import { mkdirSync } from 'node:fs';
import type { Outcome } from '../../model/outcome.js';
import { UserError } from '../../model/user-error.js';
import type { RunnerOptions } from '../runner.js';
import { Jvm, JvmEnded } from './jvm.js';
import { SHARED_PACKAGES, type Module, type Toolchain } from './modules.js';
import type { Framework } from './own-classes.js';
import type { Classes } from './tools.js';

/** For the unmutated subject, of whose usual time nothing is known yet. */
export const FIRST_LIMIT_MS = 120_000;
/** With the JVM's own memory, a worker stays under 1 GB. Surefire's argLine overrides it. */
export const HEAP_MB = 512;
/** The worker gives up by itself at 6 times the limit. This is for a JVM that no longer answers at all. */
const FROZEN_FACTOR = 10;

export interface Test {
  framework: Framework;
  className: string;
  method: string;
  ids: string[];
}

/** What is left out is not limited. Steps are backward jumps, in the subject and in other code. */
export interface Limits {
  ms?: number;
  subjectSteps?: number;
  otherSteps?: number;
  /** By how much a loop may make the live heap grow. */
  bytes?: number;
}

export interface Execution {
  test: Test;
  set: string;
  limits: Limits;
  /** Counts steps, which their limits need. */
  counted?: boolean;
  /** Asks for the warm world, in which these classes are initialised ahead. Otherwise the classes are loaded anew. */
  ahead?: string[];
  /** In place of the subject's own. */
  classes?: Classes;
  /** Asks for the stack trace of a failure. */
  explain?: boolean;
  /** Asks for the fields of `Trace`, which takes a probe on each line. */
  describe?: boolean;
}

/** By class: lines, and methods as name and descriptor. */
export type Hits = Record<string, (number | string)[]>;

export interface Trace {
  hits: Hits;
  subjectSteps: number;
  otherSteps: number;
  /** Allocated. */
  bytes: number;
  /** Those of the subject's steps that static initialisers took. */
  initialiserSteps: number;
  /** Of a new world whose state could be restored: the classes that have static state, in their order. */
  stateful?: string[];
  /** Of the warm world. */
  initialisersHits?: Hits;
}

export interface Result extends Partial<Trace> {
  outcome: Outcome | 'nonviable';
  ms: number;
  trace?: string;
  warm?: boolean;
  /** Whether the mutant's change ran. */
  reached?: boolean;
  /** The classes of the subject that may have run unmutated: under another class loader, or in another JVM. */
  escaped?: string[];
  /** JaCoCo's, in Base64. */
  probes?: Classes;
  /** Why the JVM could not go on. */
  ended?: 'exit' | 'memory' | 'death';
  /** The JVM must not be used again. */
  spent?: boolean;
}

const NONE: Classes = {};

export class Worker {
  /** Whether any of the user's code has run in it. */
  isUsed = false;
  private readonly jvm: Jvm;
  private readonly ready: Promise<unknown>;
  private readonly ahead = new Map<string, string[]>();
  private classes = NONE;

  constructor(
    { file, jdk }: Toolchain,
    { launch, code, programRoots, frameworks, agent, added }: Module,
    private readonly options: RunnerOptions,
  ) {
    const showOutput = options.purpose === 'check';
    const hasHeap = showOutput || launch.jvmArguments.some((word) => /^-Xm[sx]/.test(word));
    const jvmArguments = [
      ...(hasHeap ? [] : [`-Xmx${HEAP_MB}m`, '-Xms128m']),
      // Each world leaves classes behind, and the default would collect all garbage for every few of them.
      '-XX:MetaspaceSize=96m',
      ...launch.jvmArguments,
      ...(options.seed === undefined ? [] : [`-Dmorphrank.seed=${options.seed}`]),
      `-javaagent:${agent}`,
    ];
    mkdirSync(launch.folder, { recursive: true });
    const classpath = [...launch.classpath, ...added];
    this.jvm = new Jvm(jdk, { ...launch, classpath, jvmArguments }, ['morphrank.worker.Worker'], showOutput);
    const setup = { ...code, programRoots, frameworks, showOutput, shared: SHARED_PACKAGES };
    this.ready = this.jvm.request('setUp', setup).catch((error: Error) => {
      const cause = `the JVM of the tests does not start:\n${error.message.split('\n').slice(0, 8).join('\n')}\n`;
      throw new UserError(cause, { file, cure: "Check Surefire's argLine, and that JUnit's jars are of one version." });
    });
  }

  discover(classes: string[], set: string): Promise<Result & { tests?: Test[] }> {
    return this.execute('discover', { classes, set, explain: true, limits: { ms: FIRST_LIMIT_MS } });
  }

  async run({ ahead, classes = NONE, ...execution }: Execution): Promise<Result> {
    const { set, counted } = execution;
    const preparations: [string, object][] = [];
    if (ahead && this.ahead.get(set) !== ahead) preparations.push(['initialiseAhead', { set, classes: ahead }]);
    if (classes !== this.classes) preparations.push(['replace', { classes, counted }]);
    if (ahead) this.ahead.set(set, ahead);
    this.classes = classes;
    return this.execute('run', { ...execution, warm: Boolean(ahead), aheadMs: FIRST_LIMIT_MS }, preparations);
  }

  private async execute<Fields extends { limits: Limits }>(
    command: string,
    fields: Fields,
    preparations: [string, object][] = [],
  ): Promise<Result> {
    await this.ready;
    this.isUsed = true;
    const { ms } = fields.limits;
    let isFrozen = false;
    const giveUp = (): void => void ((isFrozen = true), this.close());
    const timer = ms === undefined ? undefined : setTimeout(giveUp, FIRST_LIMIT_MS + FROZEN_FACTOR * ms);
    try {
      for (const [name, content] of preparations) await this.jvm.request(name, content);
      return await this.jvm.request(command, { ...fields, namesSet: this.options.sources !== undefined });
    } catch (error) {
      if (!(error instanceof JvmEnded)) throw error;
      if (isFrozen) return { outcome: 'timeout', ms: ms!, spent: true };
      return { outcome: 'crashed', ms: 0, trace: error.message, ended: 'death', spent: true };
    } finally {
      clearTimeout(timer);
    }
  }

  close(): Promise<void> {
    return this.jvm.close();
  }
}
