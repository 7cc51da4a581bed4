// Copies the user's folder once, and names its content. Later edits to the folder cannot reach a running command.
import { createHash } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { DEFAULT_ORDER_FILE } from '../../model/order-file.js';
import { messageOf, UserError } from '../../model/user-error.js';
import { isWithin, withSlashes } from '../supplied/target-folder.js';
import type { Entry, Template } from './program-copy.js';

export interface Snapshot extends Template {
  /** By each file's name, a hash of its content. */
  hashes: Map<string, string>;
}

/** These change while the program stays the same. */
const LEFT_OUT = new Set(['.git', '.hg', '.svn', '.morphrank', '__pycache__', '.DS_Store', DEFAULT_ORDER_FILE]);
const chunk = Buffer.allocUnsafe(1 << 20);

function reading<T>(file: string, use: (read: () => Buffer) => T): T {
  const descriptor = openSync(file, 'r');
  try {
    return use(() => chunk.subarray(0, readSync(descriptor, chunk)));
  } finally {
    closeSync(descriptor);
  }
}

function hashFile(file: string): string {
  return reading(file, (read) => {
    const hash = createHash('sha1');
    for (let bytes = read(); bytes.length > 0; bytes = read()) hash.update(bytes);
    return hash.digest('hex');
  });
}

/** The stores in a folder, which `--db` may have put there. SQLite's header has their mark at byte 68. */
function storesIn(folder: string, names: string[]): string[] {
  return names.filter((name) => {
    const stats = lstatSync(join(folder, name));
    if (!stats.isFile() || stats.size === 0 || stats.size % 512 !== 0) return false;
    return reading(join(folder, name), (read) => /^SQLite format 3[^]{53}MRNK/.test(read().toString('latin1', 0, 72)));
  });
}

function namesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => !LEFT_OUT.has(name));
  const stores = storesIn(folder, names);
  return names.filter((name) => !stores.some((store) => name === store || name.startsWith(`${store}-`))).sort();
}

/** `mutants` is not copied, should it lie in the folder. */
export function takeSnapshot(source: string, folder: string, mutants?: string): Snapshot {
  const hashes = new Map<string, string>();
  const followed = new Set<string>();
  let newestMs = 0;

  /** What a link leads to outside the folder is not copied, but the program depends on it. */
  function hashOutside(path: string, name: string): void {
    const real = existsSync(path) && realpathSync(path);
    if (!real || followed.has(real) || isWithin(real, source) || isWithin(source, real)) return;
    followed.add(real);
    const stats = statSync(real);
    if (stats.isFile()) hashes.set(name, hashFile(real));
    else if (stats.isDirectory()) for (const inner of namesIn(real)) hashOutside(join(real, inner), `${name}/${inner}`);
  }

  function link(path: string, name: string): Entry {
    const target = existsSync(path) ? realpathSync(path) : resolve(dirname(path), readlinkSync(path));
    if (!isWithin(source, target)) {
      hashOutside(path, name);
      return { kind: 'link', target: resolve(dirname(path), readlinkSync(path)) };
    }
    // An absolute link would lead back into the user's folder.
    hashes.set(name, `→ ${withSlashes(relative(source, target))}`);
    return { kind: 'link', target: relative(dirname(path), target) || '.' };
  }

  function take(way: string, isCopied: boolean): Entry | undefined {
    const [from, to, name] = [join(source, way), join(folder, way), withSlashes(way)];
    const stats = lstatSync(from);
    if (stats.isSymbolicLink()) return link(from, name);
    if (stats.isDirectory()) {
      if (isCopied) mkdirSync(to);
      const taken = namesIn(from).map(
        (inner) => [inner, take(join(way, inner), isCopied && join(from, inner) !== mutants)] as const,
      );
      return !isCopied
        ? undefined
        : { kind: 'folder', entries: new Map(taken.filter((pair): pair is [string, Entry] => !!pair[1])) };
    }
    if (!stats.isFile()) return undefined;
    if (isCopied) copyFileSync(from, to, constants.COPYFILE_FICLONE);
    hashes.set(name, hashFile(isCopied ? to : from) + (stats.mode & 0o100 ? 'x' : ''));
    if (!isCopied) return undefined;
    if (!(stats.mode & 0o200)) chmodSync(to, stats.mode | 0o200);
    newestMs = Math.max(newestMs, stats.mtimeMs);
    return { kind: 'file', modifiedMs: stats.mtimeMs };
  }

  try {
    const root = take('', true)!;
    return { folder, root, newestMs, hashes };
  } catch (error) {
    throw new UserError(`cannot copy the program's folder: ${messageOf(error)}`, {
      file: source,
      cure: 'Check its permissions, and that the folder in TMPDIR has room for it.',
    });
  }
}
