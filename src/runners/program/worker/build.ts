// Runs the build command in a copy of the program.
import { spawn } from 'node:child_process';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Results } from '../protocol.js';
import { leavingNothing, type Loaded } from './execute.js';

const SHOWN_BYTES = 3000;

function endOf(log: number): string {
  const bytes = Buffer.alloc(SHOWN_BYTES);
  const length = readSync(log, bytes, 0, SHOWN_BYTES, Math.max(0, fstatSync(log).size - SHOWN_BYTES));
  return bytes.toString('utf8', 0, length).trimEnd();
}

export async function build(
  loaded: Loaded,
  cwd: string,
  [command, ...words]: readonly string[],
): Promise<Results['build']> {
  // A file, since a daemon that the build starts would keep a pipe open.
  const log = openSync(join(loaded.folder, 'build.log'), 'w+');
  const attempt = (): Promise<Results['build']> =>
    new Promise((resolve) => {
      spawn(command, words, { cwd, env: { ...process.env, PWD: cwd }, stdio: ['ignore', log, log] })
        .on('error', ({ message }) => resolve({ failure: message, isMissing: true }))
        .on('exit', (code, signal) =>
          resolve(code === 0 ? {} : { failure: `it ended with ${signal ?? `code ${code}`}\n${endOf(log)}` }),
        );
    });
  return leavingNothing(loaded, attempt).finally(() => closeSync(log));
}
