// Hashes what the subject depends on beyond the user's modules: data files and installed packages.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Project } from './compile/project.js';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
/** Larger files are hashed as a stream. */
const SMALL_BYTES = 16 * 2 ** 20;

async function hashOf(path: string): Promise<string | undefined> {
  const hash = createHash('sha1');
  try {
    const stats = statSync(path);
    if (stats.isDirectory())
      hash.update(JSON.stringify(readdirSync(path).filter((name) => !name.startsWith('.morphrank'))));
    else if (!stats.isFile()) return undefined;
    else if (stats.size < SMALL_BYTES) hash.update(readFileSync(path));
    else for await (const chunk of createReadStream(path)) hash.update(chunk);
  } catch {
    // A temporary file that is gone again, or one that the subject could not read either.
    return undefined;
  }
  return hash.digest('base64');
}

function* filesUnder(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (!entry.isDirectory()) yield join(folder, entry.name);
    else if (!/^(node_modules|\.git)$/.test(entry.name)) yield* filesUnder(join(folder, entry.name));
  }
}

function installedFor(folder: string, name: string): string[] {
  const candidate = join(folder, 'node_modules', name);
  if (existsSync(candidate)) return [realpathSync(candidate)];
  return dirname(folder) === folder ? [] : installedFor(dirname(folder), name);
}

function dependenciesOf(folder: string): string[] {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const names = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
    return [...names, ...Object.keys(manifest.peerDependencies ?? {})].flatMap((name) => installedFor(folder, name));
  } catch {
    return [];
  }
}

/** By content, not by version: a package may be patched in place. No hash holds a path of this machine's own. */
export class OutsideFiles {
  private readonly packageHashes = new Map<string, string>();

  constructor(private readonly project: Project) {}

  async hashes(dataFiles: string[]): Promise<string[]> {
    const packages = new Set<string>();
    const hashes: string[] = [];
    for (const path of new Set([...this.project.packageEntries, ...dataFiles])) {
      const folder = this.project.isInPackage(path) && PACKAGE_FOLDER.exec(path)?.[0];
      if (folder && statSync(folder, { throwIfNoEntry: false })?.isDirectory()) packages.add(folder);
      else {
        const hash = await hashOf(path);
        if (hash) hashes.push(`${this.project.nameOf(path).replace(/^(\.\.\/)+/, '')} ${hash}`);
      }
    }
    for (const folder of packages) {
      for (const dependency of dependenciesOf(folder)) packages.add(dependency);
      hashes.push(await this.packageHash(folder));
    }
    return hashes.sort();
  }

  private async packageHash(folder: string): Promise<string> {
    if (!this.packageHashes.has(folder)) {
      const hash = createHash('sha1');
      for (const path of filesUnder(folder)) hash.update(`${path.slice(folder.length)} ${await hashOf(path)}\n`);
      this.packageHashes.set(folder, hash.digest('base64'));
    }
    return this.packageHashes.get(folder)!;
  }
}
