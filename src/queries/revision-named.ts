// Finds the stored revision that a user means.
import { isSameCommit } from '../model/revision.js';
import { commitOf } from '../system/git.js';

/** `name` is a stored revision, a commit's hash of any length, or a branch or tag of the current folder's repository. */
export function revisionNamed(name: string, stored: string[]): string | undefined {
  const ofCommit = (hash = ''): string | undefined => stored.findLast((other) => isSameCommit(hash, other));
  return stored.includes(name) ? name : (ofCommit(name) ?? ofCommit(commitOf('.', name)));
}
