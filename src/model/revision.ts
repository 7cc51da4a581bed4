// The names of revisions. A store may hold a commit under a hash of any length.

/** How much of its hash names a commit. */
export const COMMIT_DIGITS = 10;

const isHash = (text: string): boolean => /^[\da-f]{7,}$/.test(text);

/** Whether two names are hashes of one commit. */
export const isSameCommit = (a: string, b: string): boolean =>
  isHash(a) && isHash(b) && (a.startsWith(b) || b.startsWith(a));
