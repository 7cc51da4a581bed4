// Finds in the working folder the source files that an imported report was made from.
import { statSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { glob } from 'tinyglobby';
import type { Mutant } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import { readChunks, type Reading } from './input/text.js';
import { fitsSource } from './source-match.js';
import { count, listed } from './wording.js';

/** A larger file is generated code or data, and no page could show it. */
const LARGEST_BYTES = 4_000_000;
/** Below the source root of a deep Java package in a nested module, with room to spare. */
const DEPTH = 24;
/** Where Major and µJava export mutated copies, each of which nearly matches. */
const EXPORTED = /(^|\/)(mutants\/\d+|(traditional|class|exception)_mutants)\//;

/** Returns a function that lists the folder's files that a mutant's `file` may mean, the nearest first. */
export async function sourceFinder(folder: string, files: string[]): Promise<(mutant: Mutant) => string[]> {
  const byName = new Map(files.map((file): [string, string[]] => [posix.basename(file), []]));
  const options = { cwd: folder, ignore: ['**/node_modules/**'], deep: DEPTH, followSymbolicLinks: false };
  for (const path of files.length > 0 ? await glob('**', options) : []) {
    if (!EXPORTED.test(path)) byName.get(posix.basename(path))?.push(path);
  }
  return ({ file = '', className }) => {
    const name = posix.basename(file);
    // µJava counts the lines of its own reprint.
    const endings = [posix.join('/', file), `/${className}/original/${name}`];
    return (byName.get(name) ?? [])
      .filter((path) => endings.some((ending) => `/${path}`.endsWith(ending)) || file.endsWith(`/${path}`))
      .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
      .map((path) => join(folder, path));
  };
}

/** Nothing for a file that is too large or cannot be read: its campaign is worth having without it. */
export async function readSourceFile(path: string, encoding?: string): Promise<string | undefined> {
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? Infinity) > LARGEST_BYTES) return undefined;
  let text = '';
  try {
    for await (const chunk of readChunks(path, { encoding, warn() {}, inform() {} })) text += chunk;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
  return text;
}

/** By the mutants' `file`, the texts that the report holds (`told`), and those of the folder that match it. */
export async function findSources(
  mutants: Mutant[],
  reading: Reading,
  told: Iterable<[file: string, text: string]> = [],
  folder = process.cwd(),
): Promise<Map<string, string>> {
  const texts = new Map([...told].filter(([, text]) => text.trim() !== ''));
  const wanted = new Map<string, Mutant[]>();
  for (const mutant of mutants) {
    const { file, line } = mutant;
    if (file === undefined || line === undefined || texts.has(file)) continue;
    if (!wanted.get(file)?.push(mutant)) wanted.set(file, [mutant]);
  }
  const candidatesOf = await sourceFinder(folder, [...wanted.keys()]);
  const different: string[] = [];
  for (const [file, own] of wanted) {
    const candidates = candidatesOf(own[0]);
    for (const path of candidates) {
      const text = await readSourceFile(path, reading.encoding);
      if (text === undefined || !fitsSource(text, own)) continue;
      texts.set(file, text);
      break;
    }
    if (candidates.length > 0 && !texts.has(file)) different.push(basename(file));
  }
  if (different.length > 0) {
    reading.inform(
      `Left out the source of ${count(different.length, 'file')} whose lines here do not match the report: ` +
        `${listed(different, 3)}. To see mutants in their place, import again from the code that was mutated.`,
    );
  }
  return texts;
}
