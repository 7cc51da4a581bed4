// Runs the built command line in throwaway folders.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa, execaSync } from 'execa';
import { afterAll, expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const CLI = join(ROOT, 'dist/src/cli/main.js');

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A folder with the given files, removed when the test file ends. */
export function tempFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'morphrank-test-')));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** Resolves with `exitCode`, `stdout` and `stderr`, whatever the exit code. */
export function morphrank(cwd, args, options = {}) {
  return execa(process.execPath, [CLI, ...args.map(String)], { cwd, reject: false, ...options });
}

/** The `--json` result of a command that must succeed. */
export async function morphrankJson(cwd, args, options) {
  const { exitCode, stdout, stderr } = await morphrank(cwd, [...args, '--json'], options);
  expect(exitCode, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Makes the folder a repository, and returns a function that runs git in it. */
export function gitIn(cwd) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  const git = (...args) => execaSync('git', [...identity, ...args], { cwd }).stdout;
  git('init');
  return git;
}
