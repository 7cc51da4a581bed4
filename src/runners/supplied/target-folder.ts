// The folder that supplied mutants are laid over: which of its files a mutant's path means, and what they hold.
import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, relative, sep } from 'node:path';
import { UserError } from '../../model/user-error.js';

const NOT_SEARCHED = new Set(['.git', '.morphrank', 'node_modules']);

export const withSlashes = (path: string): string => path.split(sep).join('/');

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Follows the links on the part of the path that exists. A link that leads nowhere gives nothing. */
function realPathOf(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    const parent = realPathOf(dirname(path));
    return parent && !isLink(path) ? join(parent, basename(path)) : undefined;
  }
}

/** Names are relative to the folder, with forward slashes. */
export class TargetFolder {
  readonly path: string;
  private readonly contents = new Map<string, Buffer | undefined>();
  private byBaseName?: Map<string, string[]>;

  /** `mutants` may lie inside the folder, and is never searched. */
  constructor(
    folder: string,
    private readonly mutants?: string,
  ) {
    this.path = realpathSync(folder);
  }

  /** The name of a path once links are followed, or nothing if it leaves the folder. */
  nameOf(path: string): string | undefined {
    const real = realPathOf(isAbsolute(path) ? path : join(this.path, path));
    return real && isWithin(this.path, real) ? withSlashes(relative(this.path, real)) : undefined;
  }

  /** The same for a path that a mutant writes to, which is refused if it leaves the folder. */
  nameFor(mutant: string, path: string): string {
    const name = this.nameOf(path);
    if (name) return name;
    const cure = 'A mutant may change only files inside it, and none through a link that leads out.';
    throw new UserError(`the path ${path} leaves the folder ${this.path}`, { file: mutant, cure });
  }

  /** Nothing unless it is a file. */
  read(name: string): Buffer | undefined {
    if (!this.contents.has(name)) {
      const path = join(this.path, name);
      this.contents.set(name, this.isFile(name) ? readFileSync(path) : undefined);
    }
    return this.contents.get(name);
  }

  isFile(name: string): boolean {
    try {
      return statSync(join(this.path, name)).isFile();
    } catch {
      return false;
    }
  }

  /** What a path may mean: itself, or what is left without the folder's own path, as in a diff of the repository. */
  readingsOf(path: string): string[] {
    const parts = posix.normalize(path).split('/');
    const own = `${withSlashes(this.path)}/`;
    const shorter = parts.flatMap((_, i) =>
      i > 0 && own.endsWith(`/${parts.slice(0, i).join('/')}/`) ? parts.slice(i).join('/') : [],
    );
    return [parts.join('/'), ...shorter];
  }

  /** The files whose path ends in this one, such as `src/main/java/p/X.java` for `p/X.java`. */
  endingIn(path: string): string[] {
    if (!this.byBaseName) this.index((this.byBaseName = new Map()), '');
    return (this.byBaseName.get(posix.basename(path)) ?? []).filter((name) => `/${name}`.endsWith(`/${path}`));
  }

  private index(names: Map<string, string[]>, folder: string): void {
    for (const entry of readdirSync(join(this.path, folder), { withFileTypes: true })) {
      const name = posix.join(folder, entry.name);
      if (NOT_SEARCHED.has(entry.name) || join(this.path, name) === this.mutants) continue;
      if (entry.isDirectory()) this.index(names, name);
      else if (entry.isFile() && !names.get(entry.name)?.push(name)) names.set(entry.name, [name]);
    }
  }
}
