// Names all that a relation's cells depend on, alike on every machine.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { digest } from '../../model/digest.js';
import type { Signatures } from '../runner.js';
import type { Column } from './baseline.js';
import type { Toolchain } from './modules.js';
import { ownVersion } from './own-classes.js';
import { isInside, type Project } from './project.js';
import { selectorOf, type Relation } from './relations.js';

/** A larger folder is hardly one of inputs. */
const MOST_FILES = 2000;

/** What a string in the code may name: a file or folder in the project that no build writes. */
function dataHasher({ folder: top, buildFolders, written }: Project): (folder: string, text: string) => string[] {
  const hashes = new Map<string, string[]>();
  const hashOf = (path: string): string[] => {
    const isFolder = statSync(path).isDirectory();
    const names = isFolder ? (readdirSync(path, { recursive: true }) as string[]).sort() : [''];
    const hash = createHash('sha256');
    for (const name of names.length > MOST_FILES ? [] : names) {
      if (statSync(join(path, name)).isFile() && !name.endsWith('.java'))
        hash.update(name).update(readFileSync(join(path, name)));
    }
    return [hash.digest('hex')];
  };
  return (folder, text) => {
    const path = resolve(folder, text);
    const holdsProject = [top, folder, ...buildFolders].some((place) => isInside(place, path));
    const isNear = [top, ...written].some((place) => isInside(path, place)) || isInside(path, folder);
    if (holdsProject || !isNear || /(^|[\\/])\./.test(relative(folder, path))) return [];
    if (buildFolders.some((built) => isInside(path, built))) return [];
    try {
      return hashes.get(path) ?? hashes.set(path, hashOf(path)).get(path)!;
    } catch {
      return [];
    }
  };
}

/** `common` is whatever else every cell depends on. */
export async function fingerprintsOf(toolchain: Toolchain, columns: Column[], common: unknown): Promise<string[]> {
  const { project, tools, jdk } = toolchain;
  const dataOf = dataHasher(project);
  const shared = [ownVersion(), jdk.release, common];
  return Promise.all(
    columns.map(async ({ relation: { module, test }, set, methods }) => {
      const { folder, jvmArguments, environment } = module.launch;
      const settings = [...jvmArguments, ...Object.entries(environment).map((pair) => pair.join('='))];
      const places = [project.repository, ...project.buildFolders, project.folder, folder].filter((place) => place);
      const portable = settings.map((text) => places.reduce((rest, place) => rest!.replaceAll(place!, ''), text));
      const { hash, strings } = await tools.ask('fingerprint', { ...module.code, methods });
      const named = [...strings, ...settings.map((text) => text.slice(text.indexOf('=') + 1))];
      const data = named.flatMap((text) => dataOf(folder, text));
      return digest(shared, portable, selectorOf(test), set, hash, data);
    }),
  );
}

export async function signaturesOf({ tools }: Toolchain, relations: Relation[]): Promise<Signatures> {
  const own = new Map<string, string>();
  const hashes = [];
  for (const module of new Set(relations.map(({ module }) => module))) {
    const ofModule = relations.filter((relation) => relation.module === module);
    const found = await tools.ask('signatures', { ...module.code, relations: ofModule.map(({ test }) => test) });
    ofModule.forEach(({ name }, i) => own.set(name, digest(found.relations[i])));
    hashes.push(found);
  }
  return {
    subject: digest(hashes.map(({ subject }) => subject)),
    harness: digest(hashes.map(({ harness }) => harness)),
    relations: own,
  };
}
