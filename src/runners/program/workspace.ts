// The temporary folder of one command, and the promise that neither it nor any process outlives that command.
import { spawn } from 'node:child_process';
import { chmodSync, lstatSync, mkdtempSync, readdirSync, readlinkSync, realpathSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest } from '../../model/digest.js';
import { messageOf, UserError } from '../../model/user-error.js';
import { CAN_LIST_PROCESSES, endProcesses } from './processes.js';

const JANITOR = fileURLToPath(new URL('janitor.js', import.meta.url));

/** A process's number means something only on its machine and in its container, and these may share a folder. */
const prefix = (): string =>
  `morphrank-${digest(hostname(), CAN_LIST_PROCESSES && readlinkSync('/proc/self/ns/pid')).slice(0, 6)}-`;

/** The variable that every process of a workspace has in its environment. */
export const variableOf = (folder: string): string => basename(folder).replaceAll('-', '_').toUpperCase();

export function noRoom(error: unknown): UserError {
  return new UserError(`cannot write a temporary file: ${messageOf(error)}`, {
    file: tmpdir(),
    cure: 'Free some disk space, or name another folder in TMPDIR.',
  });
}

function unlock(path: string): void {
  if (!lstatSync(path).isDirectory()) return;
  chmodSync(path, 0o700);
  for (const name of readdirSync(path)) unlock(join(path, name));
}

/** Also where a program has taken away the right to write. */
export function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    unlock(path);
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function clearAway(folder: string): void {
  endProcesses({ mark: `${variableOf(folder)}=` });
  remove(folder);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Those of commands that were killed together with their janitors. */
function clearAbandoned(parent: string): void {
  const pattern = new RegExp(`^${prefix()}(\\d+)-\\w{6}$`);
  for (const name of readdirSync(parent)) {
    const owner = pattern.exec(name)?.[1];
    if (!owner || isRunning(Number(owner))) continue;
    try {
      const stats = lstatSync(join(parent, name));
      if (stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid)) clearAway(join(parent, name));
    } catch {
      // Its janitor, or another command, is at it too.
    }
  }
}

export class Workspace {
  readonly folder: string;
  isClosed = false;
  private readonly janitor;
  private readonly endings = new Set<() => void>();

  constructor() {
    try {
      const parent = realpathSync(tmpdir());
      clearAbandoned(parent);
      this.folder = mkdtempSync(join(parent, `${prefix()}${process.pid}-`));
    } catch (error) {
      throw noRoom(error);
    }
    this.janitor = spawn(process.execPath, [JANITOR, this.folder], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      windowsHide: true,
    });
    process.on('exit', this.close);
  }

  /** Runs `end` when the workspace closes, unless the returned function is called first. */
  onClose(end: () => void): () => void {
    this.endings.add(end);
    return () => this.endings.delete(end);
  }

  readonly close = (): void => {
    this.isClosed = true;
    process.off('exit', this.close);
    this.endings.forEach((end) => end());
    clearAway(this.folder);
    this.janitor.kill('SIGKILL');
  };
}
