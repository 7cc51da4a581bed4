import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { codeParts } from '../../src/runners/node/code-parts.js';
import { APPENDING, STATS, verdicts } from '../support/campaigns.js';
import { morphrankJson, tempFolder, writeFiles } from '../support/cli.js';

const SUITE = 'stats.relations.ts';
const RUN = ['run', '--engine', 'classic', '--sources', 'small'];

/** The slack alters no execution of the unmutated subject, so only a fingerprint of its source can see it change. */
const FILES = {
  ...STATS,
  'slack.txt': '0',
  'slack.ts': 'export const moduleSlack = 0;',
  'node_modules/slack/package.json': '{ "name": "slack", "dependencies": { "deeper": "1" } }',
  'node_modules/slack/index.js': "exports.packageSlack = require('deeper');",
  'node_modules/deeper/index.js': 'module.exports = 0;',
  [SUITE]: STATS[SUITE].replace(
    'function scaled',
    `import { readFileSync } from 'node:fs';
import { packageSlack } from 'slack';
import { moduleSlack } from './slack.js';
const fileSlack = Number(readFileSync('slack.txt'));
const isNear = (a: number, b: number) => Math.abs(a - b) <= 0 + packageSlack + moduleSlack + fileSlack;
function scaled`,
  ).replace(
    /scaling: .*/,
    'scaling: async ({ input, run }) => isNear((await run(scaled(input))).total, 2 * (await run(input)).total),',
  ),
};

let original;
beforeAll(async () => {
  original = tempFolder(FILES);
  await morphrankJson(original, RUN);
});

// The edit; the share of cells that must be reused; whether the edit must show in the matrix.
test.each([
  ['nothing', SUITE, '', '', 1, false],
  ['comments and layout', 'src/stats.ts', 'export function', '// Sums.\n\nexport   function', 1, true],
  ['a new relation', SUITE, '// more relations', APPENDING, 2 / 3, true],
  ['a relation', SUITE, /assert.deepEqual(\(.*\)),$/m, 'void assert.ok([$1]),', 1 / 2, true],
  ["a relation's helper", SUITE, '<= 0', '<= 99', 1 / 2, true],
  ['the subject', 'src/stats.ts', '-Infinity', '-99', 0, true],
  ['another module', 'slack.ts', '0', '99', 0, true],
  ['a data file', 'slack.txt', '0', '99', 0, true],
  ["a package's own dependency", 'node_modules/deeper/index.js', '0', '99', 0, true],
  ['the inputs', SUITE, '[[3, 1, 2], [5, 9]]', '[[0]]', 0, true],
  ['the seed', SUITE, 'name:', 'seed: 5, name:', 0, false],
  ['the limits', SUITE, 'name:', 'limits: { stepFactor: 2 }, name:', 0, false],
])('after an edit of %s, a reusing run equals a fresh one', async (_, file, from, to, share, shows) => {
  const folder = tempFolder();
  cpSync(original, folder, { recursive: true });
  writeFiles(folder, { [file]: readFileSync(join(folder, file), 'utf8').replace(from, to) });
  const { reuse } = await morphrankJson(folder, RUN);
  const reused = verdicts(folder);
  expect(reuse.reused / reuse.cells).toBeCloseTo(share);
  if (shows) expect(reused).not.toEqual(verdicts(original));
  expect((await morphrankJson(folder, [...RUN, '--fresh'])).reuse.reused).toBe(0);
  expect(reused).toEqual(verdicts(folder));
});

const partsOf = (text) => codeParts({ file: 'a.ts', text }, ['a', 'b']);

test('a new import or helper belongs to the relation that uses it', () => {
  const before = partsOf("import { x } from 'm'; export default { relations: { a: () => x } };");
  const after = partsOf(
    "import { x, y } from 'm'; const h = () => y; export default { relations: { a: () => x, b: h } };",
  );
  expect(after.shared).toEqual(before.shared);
  expect(after.relations.get('a')).toEqual(before.relations.get('a'));
});

test.each([
  'const relations = { a: () => relations.b(), b: () => 1 };',
  'const suite = { relations: { a: () => suite.relations.b(), b: () => 1 } };',
  'const relations = { a: () => h(), b() {} }; function h() { return g(); } const g = () => 1; console.log(h());',
  'const relations = { a: () => eval("h()") }; function h() { return 1; }',
  'const relations = { a: () => 0, b: make(1) };',
])('what other code may use counts for all relations: %s', (text) => {
  expect(partsOf(text.replace('1', '2')).shared).not.toEqual(partsOf(text).shared);
});

test('an edit to a relation that another one calls from an imported table is noticed', async () => {
  const table = (slack) => `export const relations = {
    near: async ({ input, run }) => Math.abs((await run(input)).total - 6) <= ${slack},
    both: (context) => relations.near(context) };`;
  const folder = tempFolder({
    'src/stats.ts': STATS['src/stats.ts'],
    'table.ts': table(99),
    [SUITE]: `import { summarise } from './src/stats.js'; import { relations } from './table.js';
      export default { name: 'a', mutate: ['src/*'], subject: summarise, sources: { small: [[3, 1, 2]] }, relations };`,
  });
  const [before] = (await morphrankJson(folder, RUN)).campaigns;
  writeFiles(folder, { 'table.ts': table(0) });
  const { campaigns, reuse } = await morphrankJson(folder, RUN);
  expect([campaigns[0].kills > before.kills, reuse.reused]).toEqual([true, 0]);
});
