// Finds the suite that a command is about.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { glob } from 'tinyglobby';
import { UserError } from '../model/user-error.js';

const SUITES = '**/*.relations.{ts,js,mts,mjs,cts,cjs}';
const ELSEWHERE = ['**/node_modules/**', '**/dist/**', '**/build/**'];

/** The named file, or the only suite under the named folder. */
export async function findSuite(path = '.', ignored: string[] = []): Promise<string> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile()) return path;
  const cure = 'Name a suite file, or write one with `morphrank init`.';
  if (!stats?.isDirectory()) throw new UserError('there is no such file', { file: path, cure });
  const found = (await glob(SUITES, { cwd: path, ignore: [...ELSEWHERE, ...ignored] }))
    .sort()
    .map((file) => join(path, file));
  if (found.length === 1) return found[0];
  if (found.length === 0) throw new UserError('there is no *.relations.ts or .js file here', { file: path, cure });
  throw new UserError('there are several suites here', { file: path, cure: `Name one: ${found.join(', ')}.` });
}
