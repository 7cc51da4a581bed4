// Finds the lines that have changed: those that differ from a revision, and those that the user names.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { compareLines } from '../../analysis/change/line-origins.js';
import { idleLines } from '../../analysis/change/source-outline.js';
import { groupBy } from '../../analysis/duplicates/find.js';
import { linesOf } from '../../model/source-place.js';
import { UserError } from '../../model/user-error.js';
import type { Repository } from '../../system/git-changes.js';

/** Larger files are made by tools. */
const MOST_BYTES = 4 * 2 ** 20;
/** A new file that has this share of a deleted one's lines is that file under a new name. */
const LEAST_LIKENESS = 0.5;

/** Changed lines of one version of a file. */
export interface Edit {
  /** Left out for a file that is not there to read. */
  text?: string[];
  ranges: [first: number, last: number][];
}

export interface ChangedFile {
  /** Absolute if the file is or was there. Otherwise as the user named it. */
  path: string;
  /** In today's text. */
  written: Edit;
  /** The file at the revision, and the lines that are gone from it. */
  former?: Edit & { path: string };
}

export function readLines(path: string): string[] | undefined {
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (!stats?.isFile() || stats.size > MOST_BYTES) return undefined;
  return linesOf(readFileSync(path, 'utf8'), path);
}

/** Where indentation has a meaning, and `#` starts a comment. */
const INDENTED = /\.(pyi?|ya?ml)$/;

/** The lines of code, as they are compared, and their numbers. Code that is turned into a comment is thereby deleted. */
function codeOf(text: string[], path: string): { lines: string[]; numbers: number[] } {
  const isIndented = INDENTED.test(path);
  const idle = isIndented ? text.map((line) => /^\s*(#|$)/.test(line)) : idleLines(text);
  const kept = [...text.keys()].filter((i) => !idle[i]);
  return {
    lines: kept.map((i) => (isIndented ? `${text[i].search(/\S/)} ${text[i].trim()}` : text[i])),
    numbers: kept.map((i) => i + 1),
  };
}

function likeness(before: string[], after: string[]): number {
  const [then, now] = [before, after].map(
    (lines) => new Set(lines.map((line) => line.trim()).filter((l) => l.length > 2)),
  );
  return [...then].filter((line) => now.has(line)).length / (then.size || 1);
}

/** The working tree against a commit, with the files that git does not track yet. */
export function filesChangedSince(
  repository: Repository,
  commit: string,
  isWanted: (path: string) => boolean,
): ChangedFile[] {
  const untracked = repository.untracked().map((after) => ({ before: undefined, after }));
  const names = [...repository.changedSince(commit), ...untracked].filter(({ before, after }) => {
    return isWanted((after ?? before)!) && !/(^|\/)node_modules\//.test((after ?? before)!);
  });
  const texts = repository.textsOf(names.map(({ before = '' }) => [commit, before]));
  const files = names.map(({ before, after }, i) => {
    const path = join(repository.top, (after ?? before)!);
    const text = texts[i];
    const former =
      text === undefined ? undefined : { path: join(repository.top, before!), text: linesOf(text, before) };
    return { path, text: readLines(path), former };
  });
  // Git sees a rename only once the new file is added.
  for (const gone of files.filter(({ text, former }) => former && !text)) {
    const heir = files.find(({ path, text, former }) => {
      return (
        text && !former && extname(path) === extname(gone.path) && likeness(gone.former!.text, text) >= LEAST_LIKENESS
      );
    });
    if (heir) [heir.former, gone.former] = [gone.former, undefined];
  }
  return files.flatMap(({ path, text, former }) => {
    if (!text && (!former || existsSync(path))) return [];
    const [then, now] = [former?.text, text].map((lines = []) => codeOf(lines, path));
    const { changed, deleted } = compareLines(then.lines, now.lines);
    const rangesOf = (lines: number[], { numbers }: typeof now): Edit['ranges'] =>
      lines.map((line) => [numbers[line - 1], numbers[line - 1]]);
    const file = {
      path,
      written: { text: text ?? [], ranges: rangesOf(changed, now) },
      former: former && { ...former, ranges: rangesOf(deleted, then) },
    };
    return file.written.ranges.length > 0 || file.former?.ranges.length ? file : [];
  });
}

/** Each text holds `FILE:LINE` or `FILE:LINE-LINE`, or several with commas between. Files are from the working folder. */
export function filesNamed(texts: readonly string[]): ChangedFile[] {
  const cure = 'Write FILE:LINE or FILE:FIRST-LAST, such as src/sort.ts:12-15, with commas between several.';
  if (!Array.isArray(texts) || texts.length === 0 || texts.some((text) => typeof text !== 'string')) {
    throw new UserError('`changed` must be a list of places', { cure });
  }
  const places = texts
    .flatMap((text: string) => text.split(/(?<=:\d+(?:-\d+)?),(?!\s*$)/))
    .map((place) => {
      const [, file, first, last = first] = /^(.+):(\d{1,9})(?:-(\d{1,9}))?,?$/.exec(place.trim()) ?? [];
      if (!(Number(first) >= 1 && Number(last) >= Number(first)) || /:\d+$/.test(file)) {
        throw new UserError(`"${place}" names no changed lines`, { cure });
      }
      const name = file.replaceAll('\\', '/');
      return { path: existsSync(name) ? realpathSync(name) : name, first: Number(first), last: Number(last) };
    });
  return [...groupBy(places, ({ path }) => path)].map(([path, own]) => {
    return { path, written: { text: readLines(path), ranges: own.map(({ first, last }) => [first, last]) } };
  });
}
