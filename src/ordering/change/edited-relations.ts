// Tells from the changed lines which relations were themselves edited.
import { parse } from 'node:path';
import { namesAround } from '../../analysis/change/source-outline.js';
import type { ChangedFile } from './changed-files.js';

/** Where relations are written. */
export const RELATION_FILE = /\.([cm]?[jt]sx?|java|kt)$/;

/** `testsOf` gives each relation's Java tests as `class#method` or `class`, and none for a relation of a suite. */
export function editedRelations(files: ChangedFile[], testsOf: ReadonlyMap<string, string[]>): string[] {
  const edited = files
    .filter(({ path }) => RELATION_FILE.test(path))
    .flatMap(({ path, written, former }) => {
      const names = new Set<string>();
      for (const { text = [], ranges } of former ? [written, former] : [written]) {
        for (const [first, last] of ranges) {
          for (let line = first; line <= Math.min(last, text.length); line++) {
            for (const name of namesAround(text, line)) names.add(name);
          }
        }
      }
      const isSuite = /[jt]sx?$/.test(path) && written.text?.some((line) => /\brelations\b/.test(line));
      const isEdited = (test: string): boolean => {
        const [owner, method] = test.split('#');
        const isOwn = owner.replace(/\$.*/, '').split('.').at(-1) === parse(path).name;
        return isOwn && (method === undefined || names.has(method));
      };
      return [...testsOf].filter(([name, tests]) => tests.some(isEdited) || (isSuite && names.has(name)));
    });
  return [...new Set(edited.map(([name]) => name))];
}
