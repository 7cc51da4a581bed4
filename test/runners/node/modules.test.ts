import { execa } from 'execa';
import { expect, test } from 'vitest';
import { latestMatrices } from '../../support/campaigns.js';
import { morphrank, morphrankJson, tempFolder } from '../../support/cli.js';

const DOUBLING = `sources: { main: [1, 2] },
  relations: { doubling: async ({ input, run }) => (await run(2 * input)) === 2 * (await run(input)) }`;

/** In each, the mutant `x / factor` holds, and one that adds or drops something does not. */
const PROJECTS = {
  'TypeScript with tsconfig paths, an enum, JSON, a data file and a package': {
    'tsconfig.json': `{ // comment\n "extends": "./base.json" }`,
    'base.json': JSON.stringify({ compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } }),
    'node_modules/one/package.json': '{ "name": "one", "type": "module", "exports": "./main.js" }',
    'node_modules/one/main.js': 'export default 1;',
    'node_modules/old/index.js': 'Object.assign(exports, { zero: 0 });',
    'lib/factor.txt': '3',
    'lib/offset.json': '\uFEFF{ "offset": 0 }',
    'lib/scale.ts': `\uFEFFimport { readFileSync } from 'node:fs';\r
      import one from 'one';\r
      import { zero } from 'old';\r
      import data from './offset.json';\r
      enum Unit { One = 1 }\r
      const factor = Number(readFileSync(new URL('factor.txt', import.meta.url)));\r
      export const scale = async (x: number): Promise<number> => x * factor * one * Unit.One + data.offset + zero;`,
    'a.relations.ts': `import { defineSuite } from 'morphrank';
      import { scale } from '@lib/scale';
      export default defineSuite({ name: 'a', mutate: ['lib/*.ts'], subject: scale, ${DOUBLING} });`,
  },
  'TypeScript that passes on types as if they were values': {
    'types.ts': 'export interface Scale { (x: number): number } export type Unit = 1; export const factor = 3;',
    'index.ts': "import { Scale, factor } from './types'; export { Scale, factor }; export { Unit } from './types';",
    'scale.ts': "import { factor, Scale } from './index'; export const scale: Scale = (x) => x * factor;",
    'a.relations.ts': `import { scale } from './scale';
      export default { name: 'a', mutate: ['scale.ts', 'types.ts'], subject: scale, ${DOUBLING} };`,
  },
  'sloppy CommonJS with a computed require': {
    'lib/index.js': `#!/usr/bin/env node\nvar name = 'scale';\nmodule.exports = function (x) { return require('./' + name)(x) }`,
    'lib/scale.js': 'factor = 03\nmodule.exports = function (x) { with (Math) return x * factor }',
    'a.relations.cjs': `const { defineSuite } = require('morphrank');
      module.exports = defineSuite({ name: 'a', mutate: ['lib/scale.js'], subject: require('./lib'), ${DOUBLING} });`,
  },
  'CommonJS TypeScript that requires an ES module': {
    'scale.mts': 'const factor = 3; export default (x: number) => x * factor;',
    'a.relations.cts': `import scale = require('./scale.mjs');
      export = { name: 'a', mutate: ['scale.mts'], subject: scale.default, ${DOUBLING} };`,
  },
  'top-level await and a dynamic import': {
    'package.json': '{ "type": "module" }',
    'scale.js': 'const factor = await Promise.resolve(3); export function scale(x) { return x * factor; }',
    'a.relations.js': `const subject = async (x) => (await import('./scale.js')).scale(x);
      export default { name: 'a', mutate: ['*.js'], subject, ${DOUBLING} };`,
  },
};

test.each(Object.keys(PROJECTS))('mutates %s', async (name) => {
  const folder = tempFolder(PROJECTS[name]);
  const { exitCode, stderr } = await morphrank(folder, ['run', '--engine', 'classic']);
  expect(exitCode, stderr).toBe(0);
  expect(stderr).not.toContain('warning');
  const [{ mutants }] = latestMatrices(folder);
  const rowOf = (replacement) => mutants.find((mutant) => mutant.replacement === replacement);
  expect(rowOf('x / factor')).toMatchObject({ outcomes: 'h', changed: true });
  expect(rowOf('x + factor')).toMatchObject({ outcomes: 'v', changed: true });
});

test('modules link as they do in Node', async () => {
  const folder = tempFolder({
    'package.json': '{ "type": "module" }',
    'a.js': `import { early, readLate } from './b.js'
      export function hoisted() { return 'hoisted' }
      export const late = 'late'
      export const seen = [early, readLate()]
      export let count = 0, other
      export const bump = () => { count++; [other] = ['set'] }
      export default (class { static who = 'anonymous' })
      ;[1].forEach(() => count += 10)`,
    'b.js': `import { hoisted, late } from './a.js'
      export const early = hoisted()
      export const readLate = () => late
      const hidden = 1
      export { hidden as 'odd name', hidden as shadowed }`,
    'c.cjs': `exports.__esModule = true; exports.default = 'inner'; exports.named = this === module.exports`,
    'all.js': `export * from './a.js'; export * from './b.js'; export * as b from './b.js'
      export { default as A, count as renamed } from './a.js'; export const shadowed = 2
      export default async function named() {}`,
    'facts.js': `import named, * as all from './all.js'
      import c, { named as isExports } from './c.cjs'
      import { count, bump, other } from './a.js'
      import path, { sep } from 'node:path'
      bump()
      let total = 0
      outer: for (const i of [1, 2]) for (const j of [1, 2]) if (j > i) continue outer; else total += j
      do total++; while (total < 6)
      export default JSON.stringify([Object.keys(all).sort(), all.seen, all.renamed, count, other, all.A.who, named.name,
        all.shadowed, all.b['odd name'], c.default, isExports, path.sep === sep, path.basename(import.meta.url), this, total])`,
    'a.relations.js': `import facts from './facts.js'
      export default { name: 'a', mutate: [], subject: () => facts, sources: { main: [0] },
        relations: { same: async ({ run }) => { throw new Error(await run(0)) } } }`,
  });
  const native = await execa('node', ['-e', "import('./facts.js').then((m) => console.log(m.default))"], {
    cwd: folder,
  });
  const { stdout } = await morphrank(folder, ['check', '--json']);
  expect(JSON.parse(stdout).results[0].sources[0].failure.message).toBe(`Error: ${native.stdout}`);
});

test('inputs of other classes are kept apart, and keep their methods under a mutant', async () => {
  const folder = tempFolder({
    'shapes.ts': `export class Square { constructor(public side: number) {} area() { return this.side * this.side; } }
      export class Line { constructor(public side: number) {} area() { return 0; } }`,
    'a.relations.ts': `import { Line, Square } from './shapes.js';
      export default { name: 'a', mutate: ['shapes.ts'], subject: ({ shape, sizes, when }) => shape.area() * sizes.get('n')[0] + +when,
        sources: { main: [{ shape: new Square(3), sizes: new Map([['n', Uint8Array.of(1)]]), when: new Date(0) }] },
        relations: { flat: async ({ input, run }) => (await run(input)) - (await run({ ...input, shape: new Line(3) })) === 9 } };`,
  });
  await morphrankJson(folder, ['run', '--engine', 'stryker']);
  const [{ mutants }] = latestMatrices(folder);
  expect(mutants.find(({ operator }) => operator === 'ArithmeticOperator').outcomes).toBe('v');
});

test('a relation that calls the subject without `run` still sees the mutant', async () => {
  const folder = tempFolder({
    'both.mjs': 'export const same = (x) => x;\nexport const twice = (x) => x * 2;',
    'a.relations.mjs': `import { same, twice } from './both.mjs';
      export default { name: 'a', mutate: ['both.mjs'], subject: same, sources: { main: [3] }, relations: {
        direct: async ({ input, run }) => (await Promise.all([run(input).then(twice), run(6)])).every((x) => x === 6),
        indirect: async ({ input, run }) => (await run(input)) === input } };`,
  });
  await morphrankJson(folder, ['run', '--engine', 'stryker']);
  expect(latestMatrices(folder)[0].mutants.find(({ replacement }) => replacement === 'x / 2').outcomes).toBe('vu');
});

const VITE_LAYOUT = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
  'tsconfig.app.json': '{ "compilerOptions": { "paths": { "@/*": ["${configDir}/src/*"] } }, "include": ["src"] }',
  'src/scale.ts': "import { factor } from '@/factor';\nexport const scale = (x: number) => x * factor;",
  'src/factor.ts': 'export const factor = 3;',
  'a.relations.ts': `import { scale } from './src/scale';
    export default { name: 'a', mutate: ['src/*.ts'], subject: scale, ${DOUBLING} };`,
};

test('follows tsconfig references, and shards of two checkouts merge', async () => {
  const [here, there] = [tempFolder(VITE_LAYOUT), tempFolder(VITE_LAYOUT)];
  await morphrankJson(here, ['run', '--engine', 'classic', '--shard', '1/2', '--db', 'part.db']);
  await morphrankJson(there, ['run', '--engine', 'classic', '--shard', '2/2', '--db', 'part.db']);
  const { campaigns } = await morphrankJson(here, ['merge', 'part.db', `${there}/part.db`]);
  expect(campaigns).toMatchObject([{ complete: true }]);
  expect(campaigns[0].kills).toBeGreaterThan(0);
});

test('an import that only a bundler finds is refused with the settings that cure it', async () => {
  const files = (settings) => ({
    'node_modules/two/package.json': '{ "name": "two", "exports": { "development": "./two.js" } }',
    'node_modules/two/two.js': 'module.exports = 2;',
    'lib/scale.mjs': "import two from 'two';\nexport const scale = (x) => x * two;",
    'a.relations.mjs': `import { scale } from '~/scale';
      export default { name: 'a', mutate: ['lib/*'], subject: scale, ${DOUBLING}, ${settings} };`,
  });
  const check = (settings) => morphrank(tempFolder(files(settings)), ['check', '--no-record']);
  const refused = { exitCode: 2, stderr: expect.stringMatching(/`alias` or `conditions`/) };
  expect(await check('')).toMatchObject(refused);
  expect(await check("alias: { '~': './lib' }")).toMatchObject(refused);
  expect(await check("alias: { '~': './lib' }, conditions: ['development']")).toMatchObject({ exitCode: 0 });
});

test('an assertion behind a chain of causes is a violation, unless the subject threw it', async () => {
  const folder = tempFolder({
    'a.relations.mjs': `import assert from 'node:assert';
      const wrapped = async (work) => { try { await work(); } catch (cause) { throw new Error('outer', { cause: new Error('inner', { cause }) }); } };
      export default { name: 'a', mutate: [], subject: (x) => assert(x), sources: { main: [0] }, relations: {
        own: () => wrapped(() => assert(false)), subjects: ({ run }) => wrapped(() => run(0)) } };`,
  });
  const { results } = JSON.parse((await morphrank(folder, ['check', '--no-record', '--json'])).stdout);
  expect(results.map(({ outcome }) => outcome)).toEqual(['violated', 'crashed']);
});

test('--mutants works on a JavaScript suite, with new files and data among them', async () => {
  const patch = (file, before, after) => `--- a/${file}\n+++ b/${file}\n@@ -1 +1 @@\n-${before}\n+${after}\n`;
  const scale = 'export const scale = (x) => x * 3;';
  const folder = tempFolder({
    'package.json': '{}',
    'scale.mjs': `${scale}\n`,
    'spare.mjs': `${scale}\n`,
    'offset.txt': '0\n',
    'a.relations.mjs': `import { readFileSync } from 'node:fs'; import { scale } from './scale.mjs';
      export default { name: 'a', mutate: ['s*.mjs'], subject: (x) => scale(x) + +readFileSync('offset.txt'), ${DOUBLING} };`,
    'bugs/adds.diff': patch('scale.mjs', scale, scale.replace('*', '+')),
    'bugs/broken.diff': patch('scale.mjs', scale, 'export const = ;'),
    'bugs/data.diff': patch('offset.txt', '0', '1'),
    'bugs/moved.diff': `${patch('scale.mjs', scale, "export { scale } from './new.mjs';")}--- /dev/null\n+++ b/new.mjs\n@@ -0,0 +1 @@\n+${scale}\n`,
    'bugs/spare.diff': patch('spare.mjs', scale, scale.replace('*', '+')),
  });
  await morphrankJson(folder, ['run', '--mutants', 'bugs', '--engine', 'history']);
  const [{ campaign, mutants }] = latestMatrices(folder);
  expect(campaign.engine).toBe('history');
  expect(mutants.map(({ status, outcomes }) => status ?? outcomes)).toEqual(['v', 'nonviable', 'v', 'h', 'u']);
});
