// A thread that ends its worker, however busy, when the parent is gone or memory outside the heap runs away.
import { rmSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

const { parent, mostBytes, folder } = workerData as { parent: number; mostBytes: number; folder?: string };

function isParentGone(): boolean {
  try {
    process.kill(parent, 0);
    return process.ppid !== parent;
  } catch {
    return true;
  }
}

setInterval(() => {
  if (!isParentGone() && process.memoryUsage.rss() <= mostBytes) return;
  if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  // A worker leads its own process group, which also holds whatever the subject started.
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}, 50);
