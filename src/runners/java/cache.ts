// The user's cache folder, which holds our compiled Java and the places of fetched jars.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

let temporary: string | undefined;

/** Where the home folder cannot be written, the cache lasts as long as the process. */
function cacheFolder(): string {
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

/** The folder of that name. `fill` makes it aside, so that shards which start together never see half of one. */
export async function cached(
  name: string,
  fill: (folder: string) => Promise<void>,
  isValid: (folder: string) => boolean = () => true,
): Promise<string> {
  const folder = join(cacheFolder(), name);
  if (existsSync(folder) && isValid(folder)) return folder;
  rmSync(folder, { recursive: true, force: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  try {
    await fill(draft);
    try {
      renameSync(draft, folder);
    } catch (error) {
      if (!existsSync(folder)) throw error;
    }
    return folder;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
