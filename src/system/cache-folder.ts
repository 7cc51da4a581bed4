// The user's cache folder. Deleting it costs only time.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

let temporary: string | undefined;

/** Where the home folder cannot be written, the cache lasts as long as the process. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  try {
    const folder = resolve(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'morphrank');
    mkdirSync(folder, { recursive: true });
    rmSync(mkdtempSync(join(folder, 'trial-')), { recursive: true });
    return folder;
  } catch {
    if (!temporary) process.once('exit', () => rmSync(temporary!, { recursive: true, force: true }));
    return (temporary ??= mkdtempSync(join(tmpdir(), 'morphrank-cache-')));
  }
}
