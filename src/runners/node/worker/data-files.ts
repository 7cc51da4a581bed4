// Notes which files the user's code reads, since a stored cell holds only while they stay the same.
import { watchReads } from '../loading/file-reads.js';

let seen: Set<string> | undefined;

export const noteFile = (path: string): void => void seen?.add(path);

export function installFileWatch(isModule?: (path: string) => boolean): void {
  watchReads(noteFile, isModule);
}

export async function watchingFiles<T>(work: () => Promise<T>): Promise<[T, string[]]> {
  const outer = seen;
  const files = (seen = new Set());
  try {
    return [await work(), [...files]];
  } finally {
    seen = outer;
  }
}
