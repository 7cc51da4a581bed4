// All that is asked of git: commits, the revision of a subject, and the lines that have changed.
import { spawnSync } from 'node:child_process';
import { digest } from '../model/digest.js';
import { COMMIT_DIGITS } from '../model/revision.js';
import { UserError } from '../model/user-error.js';

/** Gives nothing when git fails or is not installed. */
export function git(cwd: string, ...words: string[]): string | undefined {
  const { status, stdout } = spawnSync('git', ['--literal-pathspecs', '--no-optional-locks', ...words], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return status === 0 ? stdout.replace(/\n$/, '') : undefined;
}

/** The whole hash of a branch, tag or commit. */
export function commitOf(folder: string, ref: string): string | undefined {
  return git(folder, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`);
}

/** The current commit, under the name that campaigns get. */
export function currentCommit(folder: string): string | undefined {
  return commitOf(folder, 'HEAD')?.slice(0, COMMIT_DIGITS);
}

/**
 * The commit; with a hash of the code after it when that differs from the commit; outside git, the hash alone.
 * `files` holds each file's name, relative to the folder, and its text.
 */
export function revisionOf(folder: string, files: [name: string, text: string][]): string {
  const content = digest(files.map(([name, text]) => [name, text.replaceAll('\r\n', '\n')]).sort()).slice(0, 8);
  const commit = currentCommit(folder);
  if (!commit) return content;
  const changes = git(folder, 'status', '--porcelain', '--ignored', '--', ...files.map(([name]) => name));
  return changes === '' ? commit : `${commit}+${content}`;
}

/** Compares files, by their paths from the folder, with a revision. A file that it lacks has changed throughout. */
export function changedLines(folder: string, files: string[], since: string): (file: string, line: number) => boolean {
  const commit = commitOf(folder, since);
  const failure = (): UserError =>
    new UserError(`git cannot compare this folder with the revision "${since}"`, {
      file: folder,
      cure: 'Give --since a branch, tag or commit of its repository. In a shallow clone, fetch that first.',
    });
  if (!commit) throw failure();
  const ranges = new Map<string, number[][]>();
  for (const file of files) {
    if (git(folder, 'cat-file', '-e', `${commit}:./${file}`) === undefined) continue;
    const plain = ['--no-color', '--no-ext-diff', '--no-textconv', '--text', '--ignore-cr-at-eol'];
    const diff = git(folder, 'diff', ...plain, '--unified=0', '--inter-hunk-context=0', commit, '--', file);
    if (diff === undefined) throw failure();
    const hunks = [...diff.matchAll(/^@@ -\S+ \+(\d+)(?:,(\d+))? @@/gm)];
    ranges.set(
      file,
      hunks.map(([, first, count = '1']) => [+first, +first + +count]),
    );
  }
  return (file, line) => ranges.get(file)?.some(([first, end]) => line >= first && line < end) ?? true;
}
