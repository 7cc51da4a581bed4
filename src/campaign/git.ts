// What git knows of the subject: its revision, and the lines that have changed.
import { execa } from 'execa';
import type { Project } from '../execution/compile/project.js';
import { digest } from '../model/digest.js';
import type { SourceFile } from '../model/source-mutant.js';
import { UserError } from '../model/user-error.js';

/** Gives nothing when git fails or is not installed. */
async function git(cwd: string, ...words: string[]): Promise<string | undefined> {
  const { failed, stdout } = await execa('git', ['--literal-pathspecs', '--no-optional-locks', ...words], {
    cwd,
    reject: false,
  });
  return failed ? undefined : stdout;
}

/** The commit; with a hash of the code after it when that differs from the commit; outside git, the hash alone. */
export async function revisionOf(project: Project): Promise<string> {
  const files = [...project.files].map(([path, { text }]) => [project.nameOf(path), text.replaceAll('\r\n', '\n')]);
  const content = digest(files.sort()).slice(0, 8);
  const commit = (await git(project.folder, 'rev-parse', '--verify', 'HEAD'))?.slice(0, 10);
  if (!commit) return content;
  const names = files.map(([name]) => name);
  const changes = await git(project.folder, 'status', '--porcelain', '--ignored', '--', ...names);
  return changes === '' ? commit : `${commit}+${content}`;
}

/** Compares the files as they are now with a revision. A file that it lacks has changed throughout. */
export async function changedLines(
  folder: string,
  files: SourceFile[],
  since: string,
): Promise<(file: string, line: number) => boolean> {
  const commit = await git(folder, 'rev-parse', '--verify', '--end-of-options', `${since}^{commit}`);
  const failure = (): UserError =>
    new UserError(`git cannot compare this folder with the revision "${since}"`, {
      file: folder,
      cure: 'Give --since a branch, tag or commit of its repository. In a shallow clone, fetch that first.',
    });
  if (!commit) throw failure();
  const ranges = new Map<string, number[][]>();
  for (const { file } of files) {
    if ((await git(folder, 'cat-file', '-e', `${commit}:./${file}`)) === undefined) continue;
    const plain = ['--no-color', '--no-ext-diff', '--no-textconv', '--text', '--ignore-cr-at-eol'];
    const diff = await git(folder, 'diff', ...plain, '--unified=0', '--inter-hunk-context=0', commit, '--', file);
    if (diff === undefined) throw failure();
    const hunks = [...diff.matchAll(/^@@ -\S+ \+(\d+)(?:,(\d+))? @@/gm)];
    ranges.set(
      file,
      hunks.map(([, first, count = '1']) => [+first, +first + +count]),
    );
  }
  return (file, line) => ranges.get(file)?.some(([first, end]) => line >= first && line < end) ?? true;
}
