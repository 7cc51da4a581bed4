// Keeps an output from taking the place of a file that cannot be made again.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { UserError } from '../model/user-error.js';
import { firstBytes, identityOf, targetOf } from './file-facts.js';
import { BUILD_FILES } from './project.js';

/** What SQLite and a run keep beside a store. */
export const BESIDE_STORE = /-(wal|shm|journal|lock-\w+)$/;

const SUITE = /\.relations\.([cm]?[jt]s|json)$/;
const SOURCE = /\.([cm]?[jt]sx?|java|kts?|scala|groovy|py|[ch](pp)?|cc|rs|go|sh)$/i;

/** The start of a regular file. Nothing for an empty, unreadable or other one, such as a pipe. */
function startOf(file: string): string {
  try {
    return statSync(file).isFile() ? firstBytes(file, 15).toString('latin1') : '';
  } catch {
    return '';
  }
}

function isSameFile(a: string, b: string): boolean {
  return targetOf(a) === targetOf(b) || (identityOf(a) !== undefined && identityOf(a) === identityOf(b));
}

export interface InUse {
  /** The command's store, which may be yet to be made. */
  store?: string;
  /** The files that the command reads. */
  inputs?: string[];
}

function whatIsAt(path: string, { store, inputs = [] }: InUse): string | undefined {
  const file = targetOf(path);
  const main = file.replace(BESIDE_STORE, '');
  // Asked first: closing any descriptor of an open store would give up the process's locks on it.
  if (store !== undefined && isSameFile(main, store)) return 'the store';
  if (startOf(main) === 'SQLite format 3') return 'a store or another database';
  if (startOf(file) === '') return undefined;
  if (SUITE.test(file)) return 'a suite';
  if (SOURCE.test(file)) return 'source code';
  if (BUILD_FILES.includes(basename(file))) return 'a build file';
  return inputs.some((input) => isSameFile(file, input)) ? 'a file that the command reads' : undefined;
}

/** Refuses a path that holds a store, a suite, source code, a build file or one of the command's inputs. */
export function guardOutput(file: string, inUse: InUse = {}): void {
  const what = whatIsAt(file, inUse);
  if (what !== undefined)
    throw new UserError(`the output would overwrite ${what}`, { file, cure: 'Name another file.' });
}
