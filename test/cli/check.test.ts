import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { APPENDING, STATS } from '../support/campaigns.js';
import { CLI, morphrank, morphrankJson, tempFolder, writeFiles } from '../support/cli.js';

const FILES = { ...STATS, 'stats.relations.ts': STATS['stats.relations.ts'].replace('// more relations', APPENDING) };
const BROKEN = { 'src/stats.ts': STATS['src/stats.ts'].replace('let total = 0', 'let total = 1') };
const namesOf = (entries) => entries.map(({ relation }) => relation);

test("follows the store's order, then an order file without a store, and says what it risks", async () => {
  const folder = tempFolder(FILES);
  await morphrankJson(folder, ['run', '--engine', 'classic']);
  const { order } = await morphrankJson(folder, ['prioritize']);
  const faults = order.at(-1).cumulative;
  const fromStore = await morphrankJson(folder, ['check', '--top', 1]);
  expect(fromStore).toMatchObject({ orderFrom: 'store', risk: { faults, missed: faults - order[0].gain } });
  expect(namesOf([...fromStore.results, ...fromStore.leftOut])).toEqual(namesOf(order));

  await morphrankJson(folder, ['prioritize', '--top', 2, '--out', 'morphrank-order.json']);
  rmSync(join(folder, '.morphrank'), { recursive: true });
  const { stdout } = await morphrank(folder, ['check', '--budget', '0ms', '--no-record']);
  expect(stdout).toContain(
    `Left out by --budget:\n  ${order[1].relation}\nLeft out by the order file:\n  ${order[2].relation}`,
  );
  expect(stdout).toContain(`That risks ${faults - order[0].gain} of the ${faults} known faults`);
  expect(existsSync(join(folder, '.morphrank'))).toBe(false);
});

test('a violation shows its executions and a command that replays it, and ranks its relation first from then on', async () => {
  const folder = tempFolder({ ...FILES, ...BROKEN });
  writeFiles(folder, { 'stats.relations.ts': FILES['stats.relations.ts'].replace('scaling:', `"it's $HOME":`) });
  const { exitCode, stdout } = await morphrank(folder, ['check', '--bail']);
  expect(exitCode).toBe(1);
  expect(stdout).toContain(`"it's $HOME" is violated on input 1 of source set "small"`);
  expect(stdout).toMatch(/input: +\[ 6, 2, 4 \]\n +output: \{ total: 13, largest: 6 \}/);
  expect(stdout).toContain('Left out by --bail:\n  appending');

  const command = /Replay it with: npx morphrank (.*)/.exec(stdout)[1];
  const replay = await execa(`node '${CLI}' ${command}`, { cwd: folder, shell: true, reject: false });
  expect(replay.exitCode).toBe(1);
  expect(replay.stdout).toContain('total: 13');

  const next = JSON.parse((await morphrank(folder, ['check', '--bail', '--json'])).stdout);
  expect(namesOf(next.results)).toEqual(["it's $HOME"]);
});

test('a crash points at the line of the TypeScript source', async () => {
  const throwing = STATS['src/stats.ts'].replace('  return {', "  if (total) throw new RangeError('no');\n  return {");
  const { exitCode, stdout } = await morphrank(tempFolder({ ...STATS, 'src/stats.ts': throwing }), [
    'check',
    '--top',
    1,
  ]);
  expect(exitCode).toBe(1);
  expect(stdout).toContain('RangeError: no\n    at summarise (src/stats.ts:13)');
});

test('writes JUnit XML in which names stay text, and keeps what the subject prints out of the result', async () => {
  const name = '<b a="1">&amp;\u0001]]>';
  const folder = tempFolder({
    'a.relations.mjs': `export default { name: 'true', mutate: [], subject: console.log, sources: { main: ['noise'] }, relations: {
      fine: ({ input, run }) => run(input), ${JSON.stringify(name)}: () => false, broken: () => null.x, picky: ({ assume }) => assume(0), last() {} } };`,
  });
  const { stdout, stderr } = await morphrank(folder, ['check', '--top', 4, '--junit', 'out/a.xml', '--json']);
  expect([JSON.parse(stdout).passed, stderr]).toEqual([false, 'noise']);
  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => tags.push(tag));
  parser.write(readFileSync(join(folder, 'out/a.xml'), 'utf8')).close();
  expect(tags[1].attributes).toMatchObject({ name: 'true', tests: '5', failures: '1', errors: '1', skipped: '2' });
  expect(tags.slice(2).map((tag) => tag.attributes.name ?? tag.name)).toEqual([
    'fine',
    name.replace('\u0001', '\\u0001'),
    'failure',
    'broken',
    'error',
    'picky',
    'skipped',
    'last',
    'skipped',
  ]);
});

test.each([
  [['--relation', 'nope'], 'there is no relation "nope". Choose from: shuffling, scaling'],
  [['--sources', 'nope'], 'there is no source set "nope"'],
  [['--input', 3], 'has no input 3'],
  [['--order', 'src/stats.ts'], 'cannot read the order file'],
  [['missing.ts'], 'missing.ts: there is no such file'],
])('refuses %j', async (flags, message) => {
  const result = await morphrank(tempFolder(STATS), ['check', ...flags]);
  expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
});
