// The parent's hold on one worker: sends it jobs, watches its clock, and tells what it was doing when it died.
import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, UserError } from '../../model/user-error.js';
import type { Context, Job, JournalEntry, Reply, Results, WorkerSettings } from './protocol.js';
import { usersStack } from './users-stack.js';

export interface WorkerOptions {
  /** Unlimited when left out. */
  heapMb?: number;
  /** Passes on what the subject prints, to standard error. */
  showOutput?: boolean;
  conditions: string[];
  /** Does one job, the plain way. */
  isPlain?: boolean;
}

/** A warm worker cannot give what a new process would. The message says why. */
export class Unfit extends Error {}

export class WorkerDeath extends Error {
  constructor(
    /** `killed` is a signal from outside, or from the worker's own watch on its memory. */
    readonly reason: 'timeout' | 'crashed' | 'killed',
    readonly entry: JournalEntry | undefined,
    /** How long the last execution had been running. */
    readonly stalledMs: number,
    message: string,
  ) {
    super(message);
  }
}

const POLL_MS = 100;
const JOURNAL_BYTES = 2 ** 16;
const MAIN = fileURLToPath(new URL('worker/main.js', import.meta.url));
const FLAGS = [
  '--experimental-vm-modules',
  '--experimental-import-meta-resolve',
  '--disable-warning=ExperimentalWarning',
  '--max-semi-space-size=16',
];
const hasGroups = process.platform !== 'win32';

const alive = new Set<WorkerProcess>();
process.on('exit', () => alive.forEach((worker) => worker.stop()));

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

/** The journal's room is taken at once, so that a full disk cannot cut an entry short. */
function openFolder(isNeeded: boolean): { journal: number; folder: string } {
  try {
    const folder = mkdtempSync(join(tmpdir(), 'morphrank-'));
    const journal = openSync(join(folder, 'journal'), 'w+');
    writeSync(journal, Buffer.alloc(JOURNAL_BYTES));
    // Without a name, not even `kill -9` leaves it behind.
    if (hasGroups && !isNeeded) remove(folder);
    return { journal, folder };
  } catch (error) {
    throw new UserError(`cannot write a temporary file: ${messageOf(error)}`, {
      file: tmpdir(),
      cure: 'Free some disk space, or name another folder in TMPDIR.',
    });
  }
}

function refusal(
  { message, stack, isWorded }: Extract<Reply, { error: unknown }>['error'],
  { program }: Context,
): UserError {
  const file = program.entry;
  if (isWorded) return new UserError(message, { file });
  const cure =
    /Cannot find (module|package)|is not (exported|defined by "exports")|No "exports" main|Package import specifier/.test(
      message,
    )
      ? 'Install it or mend its name. If a bundler finds it, repeat that setting as `alias` or `conditions` in the suite.'
      : 'Mend that, and repeat the command.';
  return new UserError(`${[message, ...usersStack(stack, program)].join('\n')}\n`, { file, cure });
}

export class WorkerProcess {
  /** False once it has died or should be replaced. */
  isUsable = true;
  private readonly journal: number;
  private readonly folder: string;
  private readonly child: ChildProcess;
  private context?: Context;

  constructor({ heapMb, showOutput, conditions, isPlain = false }: WorkerOptions) {
    ({ journal: this.journal, folder: this.folder } = openFolder(isPlain));
    const flags = [...FLAGS, ...conditions.map((name) => `--conditions=${name}`)];
    if (heapMb) flags.push(`--max-old-space-size=${Math.ceil(heapMb)}`);
    const settings: WorkerSettings = { parent: process.pid, heapMb, folder: isPlain ? this.folder : undefined };
    const output = showOutput ? 2 : 'ignore';
    this.child = spawn(process.execPath, [...flags, MAIN, JSON.stringify(settings)], {
      stdio: ['ignore', output, output, this.journal, 'ipc'],
      serialization: 'advanced',
      detached: hasGroups,
    });
    alive.add(this);
    for (const event of ['exit', 'error']) this.child.on(event, () => (this.isUsable = false));
  }

  private readJournal(): string {
    for (let size = 4096; ; size *= 8) {
      const bytes = Buffer.allocUnsafe(size);
      const length = readSync(this.journal, bytes, 0, size, 0);
      const end = bytes.subarray(0, length).indexOf('\n');
      if (end >= 0 || length < size) return bytes.toString('utf8', 0, Math.max(end, 0));
    }
  }

  /** Rejects with a `WorkerDeath` or an `Unfit`, after which the worker is of no more use. */
  async perform<Kind extends Job['kind']>(context: Context, job: Job & { kind: Kind }): Promise<Results[Kind]> {
    writeSync(this.journal, '\n', 0);
    // Time is counted in polls: a suspended machine or a busy parent then makes no timeout.
    const seen = { text: '', stretch: 0, stretchMs: 0, stalledMs: 0, isLate: false };
    const clock = setInterval(() => {
      if (!alive.has(this)) return;
      const text = this.readJournal();
      const entry = parseEntry(text);
      if (!entry) return;
      seen.stalledMs = text === seen.text ? seen.stalledMs + POLL_MS : 0;
      seen.stretchMs = entry.stretch === seen.stretch ? seen.stretchMs + POLL_MS : 0;
      Object.assign(seen, { text, stretch: entry.stretch });
      if (seen.stretchMs <= entry.allowedMs) return;
      seen.isLate = true;
      this.kill();
    }, POLL_MS);
    const reply = await new Promise<Reply | undefined>((resolve) => {
      const end = (message?: unknown): void => {
        this.child.off('message', end).off('exit', died).off('error', died);
        resolve(message as Reply | undefined);
      };
      const died = (): void => end();
      if (!this.isUsable) return died();
      this.child.on('message', end).on('exit', died).on('error', died);
      this.child.send({ job, context: context === this.context ? undefined : context }, () => {});
      this.context = context;
    }).finally(() => clearInterval(clock));
    if (!reply) throw this.death(seen);
    if ('result' in reply) {
      if (reply.worn || seen.isLate) this.stop();
      return reply.result as Results[Kind];
    }
    // A load that failed half-way may have left anything behind.
    this.stop();
    if ('unfit' in reply) throw new Unfit(reply.unfit);
    const { message, stack, isUsers } = reply.error;
    throw isUsers ? refusal(reply.error, context) : Object.assign(new Error(message), { stack });
  }

  private death(seen: { stretch: number; stalledMs: number; isLate: boolean }): WorkerDeath {
    const entry = alive.has(this) ? parseEntry(this.readJournal()) : undefined;
    this.stop();
    const { signalCode, exitCode } = this.child;
    // The worker may have moved on to its next cell just as it was found late.
    if (seen.isLate && entry?.stretch === seen.stretch) {
      return new WorkerDeath('timeout', entry, seen.stalledMs, `it did not finish in ${entry.allowedMs / 1000} s`);
    }
    const isKilled = /^SIG(KILL|TERM|HUP|INT)$/.test(signalCode ?? '');
    const hint = /^SIG(ABRT|KILL|TRAP)$/.test(signalCode ?? '') ? ', probably for lack of memory' : '';
    const message = `its process ended with ${signalCode ?? `code ${exitCode}`}${hint}`;
    return new WorkerDeath(isKilled ? 'killed' : 'crashed', entry, 0, message);
  }

  private kill(): void {
    try {
      process.kill(hasGroups ? -this.child.pid! : this.child.pid!, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  }

  stop(): void {
    this.isUsable = false;
    if (!alive.delete(this)) return;
    this.kill();
    closeSync(this.journal);
    remove(this.folder);
  }
}

function parseEntry(text: string): JournalEntry | undefined {
  try {
    return JSON.parse(text) as JournalEntry;
  } catch {
    // Nothing is written yet, or the worker is writing just now.
    return undefined;
  }
}
