// Finds and ends the processes that descend from a worker, also those that have left its session or lost their parent.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** Elsewhere there is only the worker's process group, which ends with the worker. */
export const CAN_LIST_PROCESSES = existsSync('/proc/self/stat');

/** Whose processes are meant. */
export interface Family {
  /** Starts an entry of their environment. */
  mark: string;
  /** The worker, which leads a session of its own. */
  leader?: number;
}

const LONGEST_WAIT_MS = 2000;

/** Empty once the process has gone, or if it is another user's. */
function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'latin1');
  } catch {
    return '';
  }
}

function statusOf(pid: number): { parent: number; session: number } | undefined {
  const text = readProc(`${pid}/stat`);
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  // A process whose first thread has ended looks dead while its other threads run.
  const isDead = text === '' || (/[ZX]/.test(fields[0]) && Number(fields[17]) <= 1);
  return isDead ? undefined : { parent: Number(fields[1]), session: Number(fields[3]) };
}

export function allProcesses(): Set<number> {
  return new Set(CAN_LIST_PROCESSES ? readdirSync('/proc').map(Number).filter(Boolean) : []);
}

function membersAmong(pids: Iterable<number>, { mark, leader }: Family): number[] {
  const living = [...pids].flatMap((pid) => {
    const status = pid !== process.pid && statusOf(pid);
    return status ? { pid, ...status } : [];
  });
  const members = new Set<number>();
  const isMember = (pid: number): boolean => pid === leader || members.has(pid);
  for (const { pid, session } of living) {
    if (session === leader || `\0${readProc(`${pid}/environ`)}`.includes(`\0${mark}`)) members.add(pid);
  }
  for (let known = -1; known < members.size;) {
    known = members.size;
    for (const { pid, parent, session } of living) if (isMember(parent) || isMember(session)) members.add(pid);
  }
  return [...members];
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // It has ended by itself.
  }
}

/** Ends all members but the caller and the spared, and waits for that. Says whether there were any. */
export function endProcesses(family: Family, spared = new Set<number>()): boolean {
  const stopped = new Set<number>();
  // They are stopped first, so that none starts another meanwhile, and none loses the parent that gives it away.
  for (let known = -1; known < stopped.size;) {
    known = stopped.size;
    const candidates = [...allProcesses()].filter((pid) => !spared.has(pid));
    for (const pid of membersAmong(candidates, family)) {
      signal(pid, 'SIGSTOP');
      stopped.add(pid);
    }
  }
  stopped.forEach((pid) => signal(pid, 'SIGKILL'));
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while ([...stopped].some(statusOf) && performance.now() < deadline)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
  return stopped.size > 0;
}

/** Ends a worker and all that it started. */
export function endWorker(family: Required<Family>): void {
  if (CAN_LIST_PROCESSES) endProcesses(family);
  else if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(family.leader), '/t', '/f']);
  else signal(-family.leader, 'SIGKILL');
}

/** By thread, how long the members have stood in the queue for a processor. Empty where the system does not say. */
export function queuedMs(family: Family): Map<string, number> {
  const waits = new Map<string, number>();
  for (const pid of membersAmong(allProcesses(), family)) {
    try {
      for (const thread of readdirSync(`/proc/${pid}/task`))
        waits.set(thread, Number(readProc(`${pid}/task/${thread}/schedstat`).split(' ')[1] ?? 0) / 1e6);
    } catch {
      // It has ended meanwhile.
    }
  }
  return waits;
}
