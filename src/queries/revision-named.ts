// Finds the stored revision that a user means.
import { isSameCommit } from '../model/revision.js';
import { commitOf, git } from '../system/git.js';

/** `name` is a stored revision, a commit's hash of any length, or a branch or tag of the current folder's repository. */
export function revisionNamed(name: string, stored: string[]): string | undefined {
  const ofCommit = (hash = ''): string | undefined => stored.findLast((other) => isSameCommit(hash, other));
  return stored.includes(name) ? name : (ofCommit(name) ?? ofCommit(commitOf('.', name)));
}

/** The shortest hash that names a commit. */
const PREFIX = 7;

/**
 * The stored revision of the nearest commit before the named one, and how many commits lie between. For want of any, it
 * is one of uncommitted changes on such a commit, as when a suite was run first and committed afterwards.
 */
export function nearestAncestor(name: string, stored: string[]): { revision: string; behind: number } | undefined {
  const commit = commitOf('.', name);
  if (commit === undefined) return undefined;
  // No commit comes before any of its children.
  const history = git('.', 'rev-list', '--date-order', `${commit}^@`)?.split('\n') ?? [];
  for (const hashOf of [(revision: string) => revision, (revision: string) => revision.split('+')[0]]) {
    const prefixes = new Set(stored.map((revision) => hashOf(revision).slice(0, PREFIX)));
    for (const ancestor of history.filter((hash) => prefixes.has(hash.slice(0, PREFIX)))) {
      const revision = stored.findLast((other) => isSameCommit(ancestor, hashOf(other)));
      if (revision) return { revision, behind: Number(git('.', 'rev-list', '--count', `${ancestor}..${commit}`)) };
    }
  }
  return undefined;
}
