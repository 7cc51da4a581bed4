// Keeps our compiled Java, and the places of fetched jars, in the user's cache folder.
import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../system/cache-folder.js';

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
