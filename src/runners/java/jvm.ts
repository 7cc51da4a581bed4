// A JVM that answers requests, as Channel.java does.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { QUICK_COMPILER, shortened, type Jdk } from './jdk.js';
import type { Launch } from './project.js';

const MARK = '@morphrank ';
const KEPT_OUTPUT = 2000;

/** The JVM ended before it answered. The message holds the last that it printed. */
export class JvmEnded extends Error {
  constructor(
    output: string,
    readonly signal: NodeJS.Signals | null,
  ) {
    super(output.trim());
  }
}

/** The flags that go before the user's, which so override them. The JVM refuses two collectors. */
function tuning(given: string[]): string[] {
  const { JAVA_TOOL_OPTIONS = '', JDK_JAVA_OPTIONS = '', _JAVA_OPTIONS = '' } = process.env;
  const hasCollector = /-XX:\+Use\w+GC\b/.test(
    [...given, JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS, _JAVA_OPTIONS].join(' '),
  );
  return [QUICK_COMPILER, '-XX:-UsePerfData', ...(hasCollector ? [] : ['-XX:+UseSerialGC'])];
}

export class Jvm {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly waiting = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private readonly closed: Promise<void>;
  private ended?: JvmEnded;
  private lastId = 0;

  constructor(jdk: Jdk, launch: Launch, main: string[], showOutput = false) {
    const scratch = mkdtempSync(join(tmpdir(), 'morphrank-jvm-'));
    const { folder, classpath, jvmArguments, environment } = launch;
    const crashLog = `-XX:ErrorFile=${join(scratch, 'crash.log')}`;
    const words = shortened(
      [...tuning(jvmArguments), crashLog, ...jvmArguments, '-cp', classpath.join(delimiter)],
      scratch,
    );
    // In a group of its own, Ctrl-C does not reach it and spoil a cell. It ends when its input does.
    const settings = { cwd: folder, env: { ...process.env, ...environment }, detached: process.platform !== 'win32' };
    this.child = spawn(jdk.tool('java'), [...words, ...main], settings);
    const removeScratch = (): void => rmSync(scratch, { recursive: true, force: true });
    process.setMaxListeners(process.getMaxListeners() + 1).once('exit', removeScratch);

    let output = '';
    const keep = (text: string): void => {
      output = (output + text).slice(-KEPT_OUTPUT);
      if (showOutput) process.stderr.write(text);
    };
    this.child.stderr.setEncoding('utf8').on('data', keep);
    this.child.stdin.on('error', () => {});
    createInterface({ input: this.child.stdout }).on('line', (line) => {
      if (line.startsWith(MARK)) this.receive(line.slice(MARK.length));
      else if (line) keep(`${line}\n`);
    });
    this.child.on('error', ({ message }) => keep(message));
    // A process that the subject started would hold the pipes open.
    this.child.on('exit', () => this.killGroup());
    this.closed = new Promise((resolve) =>
      this.child.on('close', (_, signal) => {
        this.ended = new JvmEnded(output, signal);
        for (const { reject } of this.waiting.values()) reject(this.ended);
        process.off('exit', removeScratch).setMaxListeners(process.getMaxListeners() - 1);
        resolve(removeScratch());
      }),
    );
  }

  request<T>(command: string, fields: object = {}): Promise<T> {
    if (this.ended) return Promise.reject(this.ended);
    const id = ++this.lastId;
    this.child.stdin.write(`${JSON.stringify({ ...fields, command, id })}\n`);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  private receive(text: string): void {
    const { id, value, error } = JSON.parse(text) as { id: number; value: never; error?: string };
    const request = this.waiting.get(id);
    this.waiting.delete(id);
    if (error === undefined) request?.resolve(value);
    else request?.reject(new Error(error));
  }

  private killGroup(): void {
    try {
      if (this.child.pid) process.kill(-this.child.pid, 'SIGKILL');
    } catch {
      this.child.kill('SIGKILL');
    }
  }

  close(): Promise<void> {
    if (!this.ended) this.killGroup();
    return this.closed;
  }
}
