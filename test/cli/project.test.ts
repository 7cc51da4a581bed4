// Commands find their files from anywhere in a project.
import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { STATS, STORE } from '../support/campaigns.js';
import { gitIn, morphrank, morphrankJson, ROOT, tempFolder } from '../support/cli.js';
import { firstReleaseProject, fixture } from '../support/first-release.js';

const KILLS = 'mutant,a,b\nm1,1,0\nm2,0,0\n';

test('from a subfolder, commands take the store and the order file above it', async () => {
  const folder = firstReleaseProject();
  const below = join(folder, 'src');
  expect((await morphrankJson(below, ['campaigns'])).campaigns).toHaveLength(5);
  expect((await morphrankJson(below, ['check', '../stats.relations.ts'])).orderFrom).toBe('file');
  expect(readdirSync(below)).toEqual(['stats.ts']);
});

test.each([
  ['a repository', { 'p/.git/HEAD': '' }, false],
  ['a package', { 'p/package.json': '{}' }, false],
  ['a package of a repository', { '.git/HEAD': '', 'p/package.json': '{}' }, true],
  ['a module of a Maven build', { 'pom.xml': '', 'p/pom.xml': '' }, true],
])('the search from inside %s ends at the root', async (_, files, isFound) => {
  const folder = tempFolder({ ...files, [STORE]: fixture('store.db'), 'p/src/a': '' });
  expect((await morphrank(join(folder, 'p/src'), ['campaigns'])).exitCode).toBe(isFound ? 0 : 2);
});

test('a store in the home folder belongs to no folder below it', async () => {
  const home = tempFolder({ [STORE]: fixture('store.db'), '.git/HEAD': '', 'notes/a': '' });
  const options = { env: { HOME: home, USERPROFILE: home } };
  expect((await morphrank(join(home, 'notes'), ['campaigns'], options)).exitCode).toBe(2);
  expect((await morphrank(home, ['campaigns'], options)).exitCode).toBe(0);
});

test("a new store lies in the project's folder, and git does not see it", async () => {
  const folder = tempFolder({ 'data/kills.csv': KILLS });
  const git = gitIn(folder);
  await morphrankJson(join(folder, 'data'), ['import', 'kills.csv']);
  expect(existsSync(join(folder, STORE))).toBe(true);
  expect(git('status', '--porcelain', '--untracked-files=all')).toBe('?? data/kills.csv');
});

test('merge and import expand a glob that the shell did not', async () => {
  const folder = tempFolder({ ...STATS, 'a/kills.csv': KILLS, 'b/kills.csv': KILLS.replaceAll(/m(?=\d)/g, 'n') });
  for (const k of [1, 2]) {
    await morphrankJson(folder, ['run', '--engine', 'classic', '--shard', `${k}/2`, '--db', `shards/${k}.db`]);
  }
  const { campaigns, missing } = await morphrankJson(folder, ['merge', 'shards/*.db']);
  expect([campaigns.map(({ complete }) => complete), missing]).toEqual([[true, true], []]);
  renameSync(join(folder, 'shards/1.db'), join(folder, '[1].db'));
  expect((await morphrankJson(folder, ['merge', '[1].db', join(folder, 'shards/*')])).missing).toEqual([]);
  expect((await morphrank(folder, ['merge', 'none/*.db'])).stderr).toContain('none/*.db: there is no such store');
  expect((await morphrankJson(folder, ['import', '*/kills.csv'])).campaigns[0].mutants).toBe(4);
});

test('help lists every command, and loads none but the one that is asked about', async () => {
  const folder = tempFolder({
    'count.cjs': `process.on('exit', () => console.error(Object.keys(require.cache).some((file) => /sqlite/.test(file))));`,
  });
  const options = { env: { NODE_OPTIONS: '--require ./count.cjs' } };
  const [all, one] = await Promise.all([['--help'], ['help', 'prune']].map((args) => morphrank(folder, args, options)));
  const listed = [...all.stdout.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => `${name}.ts`);
  expect(listed.sort()).toEqual([...readdirSync(join(ROOT, 'src/cli/commands')), 'help.ts'].sort());
  expect([all.stderr, one.stderr]).toEqual(['false', 'true']);
  expect(one.stdout).toContain('--keep <n>');
});
