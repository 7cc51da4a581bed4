// Carries changed lines back to the files and lines of the campaigns.
import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileFinder } from '../../analysis/change/file-names.js';
import { compareLines, markOf } from '../../analysis/change/line-origins.js';
import { namesAround } from '../../analysis/change/source-outline.js';
import { groupBy } from '../../analysis/duplicates/find.js';
import { memoized } from '../../analysis/memoized.js';
import type { FileFaults, MappedFile } from '../../model/fault-map.js';
import { linesOf } from '../../model/source-place.js';
import type { Repository } from '../../system/git-changes.js';
import type { ChangedFile, Edit } from './changed-files.js';

/** Where the subject lies. */
export interface Ground {
  /** Absolute. */
  folder: string;
  repository?: Repository;
}

export interface LocatedLine {
  line: number;
  /** Its number in the campaign. */
  at: number;
  /** Set where the campaign has no lines to compare. */
  method?: string;
}

/** The lines of one edit, in one file of the map. */
export interface LocatedEdit {
  changed: ChangedFile;
  isDeletion: boolean;
  faults: FileFaults;
  /** Rising by `line`. */
  lines: LocatedLine[];
}

export interface Located {
  edits: LocatedEdit[];
  /** Those that the map lacks. */
  strangers: ChangedFile[];
  /** Revisions that were needed, and that git does not have. */
  lacking: string[];
}

export const slashed = (path: string): string => path.replaceAll(sep, '/');

/** A revision may have a hash of uncommitted work after its commit. */
const commitNameOf = (revision: string): string => revision.replace(/\+[\da-f]+$/, '');

/** A path is a mapped file if it ends alike, unless that file is plainly another. A class may be named with its dots. */
function mappedFinder(files: MappedFile[], { folder, repository }: Ground): (path: string) => MappedFile[] {
  const find = fileFinder(files, ({ file }) => file);
  const homeOf = (one: MappedFile): string =>
    resolve(repository && one.folder !== undefined ? join(repository.top, one.folder) : folder, one.file);
  return (path) => {
    if (!isAbsolute(path)) return [find(path), find(path.replaceAll('.', '/'))].find(({ length }) => length > 0) ?? [];
    return find(slashed(path), (one) => homeOf(one) === path || !existsSync(homeOf(one)));
  };
}

function linesIn({ text, ranges }: Edit, { sites, covered }: FileFaults): number[] {
  const end = text?.length ?? Math.max(sites.at(-1)?.line ?? 0, covered.at(-1)?.[1] ?? 0);
  const lines = ranges.flatMap(([first, last]) => {
    return Array.from({ length: Math.max(first, Math.min(last, end)) - first + 1 }, (_, i) => first + i);
  });
  return [...new Set(lines)].sort((a, b) => a - b);
}

/** `then` holds the marks of the campaign's text. Without it, lines are taken as they are. */
function locateLines(edit: Edit, mapped: MappedFile, faults: FileFaults, then?: string[]): LocatedLine[] {
  const { text } = edit;
  const origins = text && then ? compareLines(then, text.map(markOf)).origins : [];
  const isLined = !mapped.reprinted && (faults.sites.length === 0 || faults.sites.some(({ line }) => line > 0));
  const methods = new Set(faults.sites.map(({ method }) => method));
  return linesIn(edit, faults).map((line) => {
    const method = isLined || !text ? undefined : namesAround(text, line).find((name) => methods.has(name));
    return { line, at: origins[line - 1] ?? line, method };
  });
}

export function locate(changes: ChangedFile[], files: MappedFile[], ground: Ground): Located {
  const { repository } = ground;
  const edits: LocatedEdit[] = [];
  const lacking: string[] = [];
  const found = new Set<ChangedFile>();
  for (const [revision, own] of groupBy(files, ({ revision }) => revision)) {
    const find = mappedFinder(own, ground);
    const commit = memoized(() => repository?.commitOf(commitNameOf(revision)));
    const renames = memoized((since?: string) => {
      const pairs = since === undefined ? [] : repository!.changedSince(since).filter((one) => one.before && one.after);
      return new Map(pairs.map(({ before, after }) => [join(repository!.top, after!), join(repository!.top, before!)]));
    });
    const matches = changes.flatMap((changed) => {
      let path: string | undefined = changed.path;
      if (find(path).length === 0) path = renames(commit(undefined)).get(path) ?? changed.former?.path;
      return path === undefined ? [] : find(path).map((mapped) => ({ changed, path, mapped, faults: mapped.read() }));
    });

    const unmarked = matches.filter(
      ({ path, mapped, faults }) => !faults.marks && !mapped.reprinted && isAbsolute(path),
    );
    const base = unmarked.length > 0 ? commit(undefined) : undefined;
    if (unmarked.length > 0 && repository && !base) lacking.push(commitNameOf(revision));
    const texts = base
      ? repository!.textsOf(unmarked.map(({ path }) => [base, slashed(relative(repository!.top, path))]))
      : [];
    for (const match of matches) {
      const { changed, path, mapped, faults } = match;
      const committed = texts[unmarked.indexOf(match)];
      const then =
        faults.marks ?? (committed === undefined ? changed.former?.text : linesOf(committed, path))?.map(markOf);
      for (const edit of [changed.written, changed.former]) {
        if (!edit?.ranges.length) continue;
        edits.push({
          changed,
          isDeletion: edit === changed.former,
          faults,
          lines: locateLines(edit, mapped, faults, then),
        });
      }
      found.add(changed);
    }
  }
  return { edits, strangers: changes.filter((changed) => !found.has(changed)), lacking };
}
