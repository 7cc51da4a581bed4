import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { readCoverage } from '../../src/store/coverage.js';
import { latestMatrices, readStore, STATS, STORE, verdicts } from '../support/campaigns.js';
import { CLI, morphrank, morphrankJson, tempFolder, writeFiles } from '../support/cli.js';

const suiteWith = (parts) => ({
  'double.mjs': 'export const double = (x) => x * 2;',
  'a.relations.mjs': `import { double } from './double.mjs';
    export default { name: 'a', mutate: ['double.mjs'], subject: double, sources: { main: [1, 2] },
      relations: { fine: async ({ run }) => (await run(1)) === 2 }, ${parts} };`,
});

test('runs both engines on every source set, and skipping work changes no cell', async () => {
  const folder = tempFolder(STATS);
  const { stdout, stderr } = await morphrank(folder, ['run', '--json']);
  const { campaigns } = JSON.parse(stdout);
  expect(campaigns.map(({ engine, sources, complete }) => [engine, sources, complete])).toEqual([
    ['stryker', 'small', true],
    ['stryker', 'drawn', true],
    ['classic', 'small', true],
    ['classic', 'drawn', true],
  ]);
  for (const { kills, cells } of campaigns) expect([kills > 0, cells.unknown]).toEqual([true, 0]);
  expect(stderr).toMatch(/^\d+ of \d+ mutants, about .* left$/m);
  expect(latestMatrices(folder)[0].relations.every(({ timeMs }) => timeMs > 0)).toBe(true);

  writeFiles(folder, { 'stats.relations.ts': STATS['stats.relations.ts'].replace('name:', 'cache: false, name:') });
  await morphrankJson(folder, ['run', '--db', 'uncached.db']);
  expect(verdicts(folder, 'uncached.db')).toEqual(verdicts(folder));
});

test('a repeated execution runs once a mutant, and every time without the cache', async () => {
  const executions = async (cache) => {
    // Counts in a file's length, since a write would be state and would turn the cache off.
    const folder = tempFolder({
      log: '',
      ...suiteWith(`cache: ${cache}, sources: { main: [1] },
        subject(x) {
          const fs = process.getBuiltinModule('fs'), log = double(4) === 2 && fs.openSync('log', 'r+');
          if (log) fs.ftruncateSync(log, fs.fstatSync(log).size + 1);
          return double(x);
        },
        relations: { a: async ({ run }) => (await run(1)) === (await run(1)), b: async ({ run }) => (await run(1)) > 0 }`),
    });
    await morphrankJson(folder, ['run', '--engine', 'stryker']);
    return readFileSync(join(folder, 'log')).length;
  };
  // The audit adds the same number to both.
  expect((await executions(false)) - (await executions(true))).toBe(2);
});

test('measures coverage in the terms of the TypeScript source, without a mutant', async () => {
  const folder = tempFolder({
    'sign.ts': `type N = number;\n\nexport function sign(x: N): N {\n  if (x < 0) {\n    return -1;\n  }\n  return 1;\n}`,
    'a.relations.ts': `import { sign } from './sign';
      export default { name: 'a', mutate: ['sign.ts'], subject: sign, sources: { main: [1] }, relations: {
        stays: async ({ run }) => (await run(1)) === (await run(2)), flips: async ({ run }) => (await run(1)) === -(await run(-1)) } };`,
  });
  const { campaigns } = await morphrankJson(folder, ['run', '--coverage-only']);
  expect(campaigns).toMatchObject([{ scope: 'coverage', mutants: 0, complete: true }]);
  const lines = (kind) =>
    [...readStore(folder, (db) => readCoverage(db, 1, kind)).items.values()].map((items) =>
      items.map((item) => +item.split(':')[1]),
    );
  expect(lines('statement')).toEqual([
    [4, 7],
    [4, 5, 7],
  ]);
  expect(lines('branch')).toEqual([[4], [4, 4]]);
  expect(lines('differential')).toEqual([[], [5, 7]]);
  const { order } = await morphrankJson(folder, ['prioritize', '--strategy', 'branch']);
  expect(order[0]).toMatchObject({ relation: 'flips', gain: 2 });
});

test('a sample follows the seed', async () => {
  const folder = tempFolder(STATS);
  const draw = async (store, seed) => {
    const flags = ['--engine', 'classic', '--sources', 'small', '--sample', 5, '--seed', seed, '--db', store];
    expect((await morphrankJson(folder, ['run', ...flags])).campaigns).toMatchObject([{ mutants: 5, scope: 'sample' }]);
    return latestMatrices(folder, store)[0].mutants.map(({ key }) => key);
  };
  const first = await draw('a.db', 1);
  expect(await draw('b.db', 1)).toEqual(first);
  expect(await draw('c.db', 2)).not.toEqual(first);
});

test('--since mutates the changed lines, and `prioritize` keeps to the full campaign', async () => {
  const folder = tempFolder(STATS);
  const git = (...words) =>
    execa('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...words], { cwd: folder });
  await git('init');
  await git('add', '.');
  await git('commit', '-m', 'Start');
  const commit = (await git('rev-parse', 'HEAD')).stdout.slice(0, 10);
  const flags = ['--engine', 'stryker', '--sources', 'small'];
  expect((await morphrankJson(folder, ['run', ...flags])).campaigns).toMatchObject([{ revision: commit }]);

  writeFiles(folder, { 'src/stats.ts': STATS['src/stats.ts'].replace('> largest', '>= largest') });
  const { campaigns } = await morphrankJson(folder, ['run', ...flags, '--since', 'HEAD']);
  expect(campaigns).toMatchObject([{ scope: 'since', revision: expect.stringContaining(`${commit}+`) }]);
  expect(new Set(latestMatrices(folder)[0].mutants.map(({ line }) => line))).toEqual(new Set([11]));
  expect((await morphrankJson(folder, ['prioritize'])).campaigns).toMatchObject([{ id: 1 }]);
  expect(await morphrank(folder, ['run', '--since=--output=x'])).toMatchObject({ exitCode: 2 });
  expect(existsSync(join(folder, 'x'))).toBe(false);
});

describe('before any mutant', () => {
  test.each([
    [
      'a violation',
      'relations: { odd: async ({ input, run }) => (await run(input)) < 3 }',
      3,
      /"odd" is violated on input 2/,
    ],
    [
      'random outputs',
      'subject: Math.random, relations: { any: ({ run }) => run(1) }',
      3,
      /two different outputs.*"any"/,
    ],
    [
      'random follow-ups',
      'relations: { wild: ({ run }) => run(Math.random()) }',
      3,
      /"wild".*did not run the same inputs/,
    ],
    ['a missing await', 'relations: { hasty: ({ run }) => void run(1) }', 3, /"hasty" crashes[^]*await each `run`/],
    ['a death', "relations: { fatal: () => process.kill(process.pid, 'SIGKILL') }", 3, /"fatal" crashes/],
    ['an input that cannot be copied', 'sources: { main: [{ seen: new WeakSet() }] }', 2, /input 1 .* a WeakSet/],
    ['a glob that matches nothing', "mutate: ['lib/*.js']", 2, /`mutate` matches no/],
    ['a syntax error', '\n oops oops', 2, /a\.relations\.mjs:4: cannot be compiled/],
    ['an error while loading', 'seed: missing', 2, /ReferenceError: missing[^]*a\.relations\.mjs:3/],
  ])('%s stops the run', async (_, parts, code, message) => {
    const folder = tempFolder(suiteWith(parts));
    const { exitCode, stderr } = await morphrank(folder, ['run', '--engine', 'classic']);
    expect(stderr).toMatch(message);
    expect(exitCode).toBe(code);
    expect(latestMatrices(folder)).toEqual([]);
  });

  test('warns of a relation that skips its inputs, and of a file that is never loaded', async () => {
    const parts = "mutate: ['*.mjs'], relations: { picky: ({ assume }) => assume(double(0)) }";
    const folder = tempFolder({ ...suiteWith(parts), 'spare.mjs': 'export const x = 1 + 1;' });
    const { exitCode, stderr } = await morphrank(folder, ['run', '--engine', 'stryker']);
    expect(exitCode).toBe(0);
    expect(stderr).toContain('"picky" skips 2 of the 2 inputs');
    expect(stderr).toContain('never loads spare.mjs');
    expect(latestMatrices(folder)[0].mutants.map(({ outcomes }) => outcomes)).toEqual(['s', 's', 'u']);
  });

  test('a file that is no store is refused untouched', async () => {
    const folder = tempFolder({ ...STATS, [STORE]: 'my notes' });
    expect(await morphrank(folder, ['run'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('not a morphrank store'),
    });
    expect(readFileSync(join(folder, STORE), 'utf8')).toBe('my notes');
  });
});

test.runIf(process.platform === 'linux')('draws a bar on a terminal', async () => {
  const command = `'${process.execPath}' '${CLI}' run --engine classic`;
  const options = { cwd: tempFolder(suiteWith('')), env: { TERM: 'xterm' }, stdin: 'ignore' };
  const { stdout } = await execa('script', ['-qec', command, '/dev/null'], options);
  expect(stdout).toMatch(/\[[=-]{24}\] \d+ of \d+ mutants/);
});
