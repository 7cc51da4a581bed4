import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { morphrank, morphrankJson, ROOT, tempFolder, writeFiles } from '../support/cli.js';

test.each([
  ['mjs', {}, []],
  ['js', { 'package.json': '\ufeff{ "type": "module" }' }, []],
  ['ts', { 'package.json': '{}', 'tsconfig.json': '{}' }, []],
  ['mjs', { 'package.json': '{}', 'tsconfig.json': '{}' }, ['--language', 'js']],
])('writes .%s files beside %j with %j', async (extension, files, flags) => {
  const folder = tempFolder(files);
  const written = await morphrankJson(folder, ['init', ...flags]);
  const names = [`median.${extension}`, `starter.relations.${extension}`];
  expect(written).toEqual({ subject: join('relations', names[0]), suite: join('relations', names[1]) });
  expect(readdirSync(join(folder, 'relations'))).toEqual(names);
});

test('each relation of the starter kills a mutant', async () => {
  const folder = tempFolder();
  await morphrankJson(folder, ['init']);
  await morphrankJson(folder, ['run', '--engine', 'stryker', '--sources', 'generated', '--concurrency', 1]);
  const { stdout } = await morphrank(folder, ['export', '--campaign', 1, '--format', 'csv']);
  const killers = [...stdout.matchAll(/,([^,]+),violated\b/g)].map(([, relation]) => relation);
  expect(new Set(killers).size).toBe(4);
});

test('the TypeScript starter compiles under strict', async () => {
  const folder = tempFolder();
  const { stdout } = await morphrank(folder, ['init', 'my suite', '--language', 'ts']);
  expect(stdout).toContain(`morphrank check '${join('my suite', 'starter.relations.ts')}'`);
  const paths = { morphrank: [join(ROOT, 'dist/src/index.d.ts')] };
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'NodeNext',
    lib: ['ES2020'],
    skipLibCheck: true,
    paths,
  };
  writeFiles(folder, { 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  const tsc = await execa(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], {
    cwd: folder,
    reject: false,
  });
  expect([tsc.stdout, tsc.exitCode]).toEqual(['', 0]);
});

test.each(['median.mjs', 'starter.relations.mjs'])('an existing %s is kept, and nothing is written', async (name) => {
  const folder = tempFolder({ [name]: 'mine' });
  const { exitCode, stderr } = await morphrank(folder, ['init', '.']);
  expect(exitCode).toBe(2);
  expect(stderr).toContain(`${name}: cannot write: it exists already`);
  expect(readdirSync(folder)).toEqual([name]);
  expect(readFileSync(join(folder, name), 'utf8')).toBe('mine');
});

test('a file in place of the folder is refused', async () => {
  const folder = tempFolder({ relations: '' });
  const { exitCode, stderr } = await morphrank(folder, ['init']);
  expect(exitCode).toBe(2);
  expect(stderr).toContain('Name another folder');
  expect(existsSync(join(folder, '.morphrank'))).toBe(false);
});
