// Finds the suite or Java project that a command is about.
import { existsSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { glob } from 'tinyglobby';
import { UserError } from '../model/user-error.js';
import { projectFolder } from '../system/project.js';
import type { RunnerOptions } from './runner.js';

const SUITES = '**/*.relations.{ts,js,mts,mjs,cts,cjs}';
const ELSEWHERE = ['**/node_modules/**', '**/dist/**', '**/build/**', '**/target/**'];

interface SubjectHints extends Pick<RunnerOptions, 'tests' | 'classes' | 'classpath'> {
  ignored?: string[];
}

/**
 * The named file; else the only suite under the named folder; else its pom.xml. With a class path, the folder itself.
 * When nothing is named and the working folder holds neither, the project's folder is searched.
 */
export async function findSuite(named?: string, hints: SubjectHints = {}): Promise<string> {
  const { ignored = [], ...flags } = hints;
  const path = named ?? '.';
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile()) return path;
  const cure = 'Name a suite file or a pom.xml, or write one with `morphrank init`.';
  if (!stats?.isDirectory()) throw new UserError('there is no such file', { file: path, cure });
  if (flags.classpath !== undefined) return path;
  const pom = join(path, 'pom.xml');
  if ((flags.tests ?? flags.classes) && existsSync(pom)) return pom;
  const found = (await glob(SUITES, { cwd: path, ignore: [...ELSEWHERE, ...ignored] }))
    .sort()
    .map((file) => join(path, file));
  if (found.length === 1) return found[0];
  if (found.length === 0 && existsSync(pom)) return pom;
  const above = named === undefined && found.length === 0 && relative('.', projectFolder());
  if (above) return findSuite(above, hints);
  if (found.length === 0)
    throw new UserError('there is no *.relations.ts or .js file here, and no pom.xml', { file: path, cure });
  throw new UserError('there are several suites here', { file: path, cure: `Name one: ${found.join(', ')}.` });
}
