// Asks git which files differ from a commit, and what they held.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { commitOf, git } from './git.js';

/** Paths are from the top of the repository, with forward slashes. */
export class Repository {
  private constructor(readonly top: string) {}

  /** Nothing outside git. */
  static around(folder: string): Repository | undefined {
    const top = git(folder, 'rev-parse', '--show-toplevel');
    return top ? new Repository(realpathSync(top)) : undefined;
  }

  get isShallow(): boolean {
    return git(this.top, 'rev-parse', '--is-shallow-repository') === 'true';
  }

  /** A clone for CI often has a branch only under the name of its remote. */
  commitOf(ref: string): string | undefined {
    return commitOf(this.top, ref) ?? commitOf(this.top, `origin/${ref}`);
  }

  private list(...words: string[]): string[] {
    return (
      git(this.top, ...words)
        ?.split('\0')
        .slice(0, -1) ?? []
    );
  }

  /** The files that are new and not yet added. */
  untracked(): string[] {
    return this.list('ls-files', '-z', '--others', '--exclude-standard');
  }

  /** The tracked files of the working tree that differ from the commit, under both their names. */
  changedSince(commit: string): { before?: string; after?: string }[] {
    const fields = this.list('diff', '-z', '--name-status', '--find-renames=30%', '--no-ext-diff', commit, '--');
    const files = [];
    for (let i = 0; i < fields.length;) {
      const [[status], path] = [fields[i++], fields[i++]];
      if (status === 'R') files.push({ before: path, after: fields[i++] });
      else files.push({ before: status === 'A' ? undefined : path, after: status === 'D' ? undefined : path });
    }
    return files;
  }

  /** The text of each file at its commit, from one process. */
  textsOf(files: [commit: string, path: string][]): (string | undefined)[] {
    if (files.length === 0) return [];
    const input = files.map(([commit, path]) => `${commit}:${path.replaceAll('\n', '?')}\n`).join('');
    const { stdout } = spawnSync('git', ['cat-file', '--batch'], { cwd: this.top, input, maxBuffer: Infinity });
    let at = 0;
    return files.map(() => {
      const end = stdout.indexOf('\n', at);
      const [, type, size] = /^[\da-f]+ (\w+) (\d+)$/.exec(stdout.toString('latin1', at, end)) ?? [];
      at = end + 1 + (size === undefined ? 0 : Number(size) + 1);
      return type === 'blob' ? stdout.toString('utf8', end + 1, at - 1) : undefined;
    });
  }
}
