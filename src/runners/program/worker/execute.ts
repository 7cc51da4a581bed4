// One execution of the subject: in a new scratch folder, and with no process left afterwards.
import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../../../model/digest.js';
import type { ProgramSuite } from '../../../suite/suite.js';
import { pack } from '../../node/values/pack.js';
import type { Names } from '../../node/values/packed-format.js';
import { allProcesses, endProcesses, type Family } from '../processes.js';
import type { Finished } from '../protocol.js';
import { remove } from '../workspace.js';

export interface Loaded {
  suite: ProgramSuite;
  names: Names;
  /** The worker's own folder. */
  folder: string;
  family: Family;
}

let started = 0;

/** Errors of child processes hold streams and the like. A copy keeps the rest. */
function plainError(error: unknown): Error {
  const plain = new Error(error instanceof Error ? error.message : String(error));
  if (!(error instanceof Error)) return plain;
  const fields = Object.entries(error).filter(([, value]) => Object(value) !== value || Buffer.isBuffer(value));
  return Object.assign(plain, { name: error.name }, Object.fromEntries(fields));
}

/** Ends what `work` leaves running, calling `onStrays` if there was any, and removes its temporary files. */
export async function leavingNothing<T>(
  { folder, family }: Loaded,
  work: (scratch: string) => Promise<T>,
  onStrays = () => {},
): Promise<T> {
  const temporary = join(folder, String(++started));
  const scratch = join(temporary, 'scratch');
  mkdirSync(temporary, { recursive: true });
  mkdirSync(scratch);
  process.env.TMPDIR = temporary;
  const earlier = allProcesses();
  try {
    return await work(scratch);
  } finally {
    if (endProcesses(family, earlier)) onStrays();
    process.env.TMPDIR = folder;
    try {
      // Much quicker than a walk, and enough for a program that writes no file.
      [scratch, temporary].forEach((path) => rmdirSync(path));
    } catch {
      remove(temporary);
    }
  }
}

/** Also gives the output or error itself. */
export async function execute(
  loaded: Loaded,
  input: unknown,
  program: string,
  onStrays: () => void,
): Promise<[Finished, unknown]> {
  const { suite, names } = loaded;
  let temporary = '';
  const attempt = async (scratch: string): Promise<{ threw: boolean; value: unknown; timeMs: number }> => {
    temporary = dirname(scratch);
    const started = performance.now();
    try {
      const value = await suite.subject(input, { program, scratch });
      return { threw: false, value, timeMs: performance.now() - started };
    } catch (value) {
      return { threw: true, value, timeMs: performance.now() - started };
    }
  };
  const { threw, value, timeMs } = await leavingNothing(loaded, attempt, onStrays);

  let packed = pack(value, names);
  if (!threw) return [{ threw, packed, key: packed.problem ? undefined : packed.key, timeMs }, value];
  if (packed.problem) packed = pack(plainError(value), names);
  // Two errors are alike if their words are: their fields hold process numbers and durations.
  const words = value instanceof Error && String(value).replaceAll(temporary, '').replaceAll(program, '');
  return [{ threw, packed, key: digest('threw', words || packed.key), timeMs }, value];
}
