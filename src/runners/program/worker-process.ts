// One worker, as the runner sees it: it performs one job at a time against the clock, and ends with all that it started.
import { fork, type ChildProcess } from 'node:child_process';
import { mkdirSync, openSync, closeSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Clock } from './clock.js';
import { CAN_LIST_PROCESSES, endWorker, type Family } from './processes.js';
import type { Execution, Finished, FromWorker, Halted, Job, Results } from './protocol.js';
import { noRoom, remove, variableOf, type Workspace } from './workspace.js';

const MAIN = fileURLToPath(new URL('worker/main.js', import.meta.url));

export interface WorkerOptions {
  heapMb?: number;
  showOutput: boolean;
}

/** The runner's part in the executions of a check. */
export interface Executions {
  /** What is known of an input, or else how long the worker may take to execute it. */
  ask(key: string): Promise<Execution | number>;
  /** Follows each `ask` that gave a time. */
  settle(execution: Execution): void;
}

let started = 0;

export class WorkerProcess {
  isUsable = true;
  /** Its scratch folders, and the temporary files of what it starts, lie here. */
  private readonly folder: string;
  private readonly child: ChildProcess;
  private readonly family: Required<Family>;
  private readonly forget: () => void;
  private clock?: Clock;
  private onMessage: (message: FromWorker) => void = () => this.end();

  constructor(workspace: Workspace, { heapMb, showOutput }: WorkerOptions) {
    const name = `w${++started}`;
    this.folder = join(workspace.folder, name);
    try {
      mkdirSync(this.folder);
    } catch (error) {
      throw noRoom(error);
    }
    const variable = variableOf(workspace.folder);
    const mark = `${variable}=${name}.`;
    const output = showOutput ? 2 : 'ignore';
    const journal = openSync(devNull, 'w');
    this.child = fork(MAIN, [this.folder, mark], {
      execArgv: [
        '--experimental-import-meta-resolve',
        ...(heapMb ? [`--max-old-space-size=${Math.ceil(heapMb)}`] : []),
      ],
      env: { ...process.env, [variable]: `${name}.`, TMPDIR: this.folder },
      stdio: ['ignore', output, output, journal, 'ipc'],
      serialization: 'advanced',
      detached: process.platform !== 'win32',
    });
    closeSync(journal);
    this.family = { mark, leader: this.child.pid! };
    this.forget = workspace.onClose(() => this.end());
    const lost = (message: string): void => void (this.isUsable && this.onMessage({ kind: 'failed', message }));
    this.child
      .on('message', (message: FromWorker) => this.isUsable && this.onMessage(message))
      .on('error', ({ message }) => lost(message))
      .on('exit', (code, signal) => lost(`the process that runs the suite ended with ${signal ?? `code ${code}`}`));
  }

  /** `budgetMs` is for the job's own code, between executions. A job that is halted ends the worker. */
  perform<Kind extends Job['kind']>(
    job: Job & { kind: Kind },
    budgetMs: number,
    executions?: Executions,
  ): Promise<{ result: Results[Kind] } | Halted> {
    return new Promise((resolve, reject) => {
      let isExecuting = false;
      let asking: Promise<void> | undefined;
      const finish = (ending: { result: Results[Kind] } | Halted, isSpent: boolean): void => {
        clock.stop();
        this.onMessage = () => this.end();
        if (isSpent) this.end();
        resolve(ending);
      };
      const halt = async (halted: Halted): Promise<void> => {
        this.end();
        await asking;
        if (isExecuting) executions!.settle(halted);
        finish(halted, false);
      };
      const clock = new Clock(this.family, (ms) => {
        const what = isExecuting ? 'an execution' : 'it';
        void halt({
          halt: 'timeout',
          message: `${what} took over ${Math.round(ms)} ms; \`timeoutMs\` in \`limits\` allows more`,
        });
      });
      this.clock = clock;
      const permit = async (key: string): Promise<void> => {
        clock.stop();
        const answer = await executions!.ask(key);
        isExecuting = typeof answer === 'number';
        if (!this.isUsable) return;
        clock.start(typeof answer === 'number' ? answer : budgetMs);
        this.child.send({ kind: 'permit', known: isExecuting ? undefined : answer });
      };
      const ran = (execution: Finished): void => {
        isExecuting = false;
        executions!.settle(execution);
        clock.start(budgetMs);
      };
      this.onMessage = (message) => {
        if (message.kind === 'ask') asking = permit(message.key);
        else if (message.kind === 'ran') ran(message.execution);
        else if (message.kind === 'unable' && (job.kind === 'check' || job.kind === 'build')) {
          this.end();
          reject(noRoom(message.message));
        } else if (message.kind !== 'done') void halt({ halt: 'crashed', message: message.message });
        else {
          const result = message.result as Results[Kind];
          // Where processes cannot be listed, those of a failed execution end with their worker.
          const mayHaveStrays = !CAN_LIST_PROCESSES && (result as Results['check'] | null)?.outcome === 'crashed';
          finish({ result }, message.isSpent || mayHaveStrays);
        }
      };
      clock.start(budgetMs);
      this.child.send(job);
    });
  }

  end(): void {
    if (!this.isUsable) return;
    this.isUsable = false;
    this.clock?.stop();
    this.forget();
    if (this.child.pid) endWorker(this.family);
    remove(this.folder);
  }
}
