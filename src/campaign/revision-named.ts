// Finds the stored revision that a user means.
import { execaSync } from 'execa';

const isHash = (text: string): boolean => /^[\da-f]{7,}$/.test(text);

function commitOf(ref: string): string | undefined {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`];
  const { failed, stdout } = execaSync('git', args, { reject: false });
  return failed ? undefined : stdout;
}

/** `name` is a stored revision, a commit's hash of any length, or a branch or tag of the current folder's repository. */
export function revisionNamed(name: string, stored: string[]): string | undefined {
  const ofCommit = (hash = ''): string | undefined =>
    stored.findLast((other) => isHash(hash) && isHash(other) && (other.startsWith(hash) || hash.startsWith(other)));
  return stored.includes(name) ? name : (ofCommit(name) ?? ofCommit(commitOf(name)));
}
