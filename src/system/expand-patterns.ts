// Expands the globs that a shell has not, as under Windows, in quotes or in a container's command.
import { existsSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { BESIDE_STORE } from './output-guard.js';

/** A path that exists stands for itself, and a pattern that matches nothing is kept, as a shell keeps it. */
export async function expandPatterns(paths: string[]): Promise<string[]> {
  const expanded = paths.map(async (path) => {
    if (existsSync(path)) return [path];
    const { glob } = await import('tinyglobby');
    const options = { absolute: isAbsolute(path), expandDirectories: false, onlyFiles: false };
    const found = (await glob(path.replaceAll(sep, '/'), options)).filter((file) => !BESIDE_STORE.test(file));
    return found.length > 0 ? found.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })) : [path];
  });
  return (await Promise.all(expanded)).flat();
}
