import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test('the shipped code imports just the packages that an install has', async () => {
  const { dependencies, peerDependencies } = JSON.parse(read('package.json'));
  const entryPoints = ['src', 'plugins']
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.ts') && !path.startsWith(join('src/report/page')))
    .map((path) => join(ROOT, 'dist', path.replace(/\.ts$/, '.js')));
  const options = { bundle: true, external: ['*'], format: 'esm', write: false, outdir: 'unused', metafile: true };
  const { metafile } = await build({ entryPoints, ...options, logLevel: 'silent' });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  const packages = imported.filter((path) => /^[@\w]/.test(path) && !isBuiltin(path));
  const names = new Set(packages.map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)[0]));
  expect(names).toContain('better-sqlite3');
  expect([...names].filter((name) => !(name in { ...dependencies, ...peerDependencies, morphrank: '' }))).toEqual([]);
});

test('the bundles carry the licences and notices of their libraries', () => {
  expect(read('dist/page/licences.txt')).toMatch(/echarts[^]*The Apache Software Foundation[^]*zrender[^]*Baidu/);
  expect(read('dist/page/licences.txt')).toContain('mutation-testing-elements');
  expect(read('dist/libraries/licences.txt')).toMatch(/@babel\/parser[^]*istanbul-lib-instrument[^]*Redistribution/);
});
