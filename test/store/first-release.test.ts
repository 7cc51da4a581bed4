import { createHash } from 'node:crypto';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { querySql } from '../../src/store/read-only-query.js';
import { readStore, STATS } from '../support/campaigns.js';
import { morphrankJson, tempFolder } from '../support/cli.js';
import { firstReleaseProject, fixture } from '../support/first-release.js';

/** For each view, the columns, the count and a hash of the rows that the first release itself gave. */
const VIEWS = JSON.parse(fixture('views.json'));

test.each(Object.keys(VIEWS))('the view %s of a first-release store keeps every row', (view) => {
  const { columns, rows: count, hash } = VIEWS[view];
  const { rows } = readStore(firstReleaseProject(), (db) => querySql(db, `SELECT ${columns.join()} FROM ${view}`));
  expect(rows).toHaveLength(count);
  const text = rows.map((row) => JSON.stringify(row)).sort();
  expect(createHash('sha1').update(text.join()).digest('hex')).toBe(hash);
});

test("the first release's store is ordered and evaluated, and its order file is followed", async () => {
  const folder = firstReleaseProject();
  const { order } = await morphrankJson(folder, ['prioritize', '--subject', 'table']);
  expect(order.map(({ relation }) => relation)).toEqual(['scale', 'swap', 'shift']);
  expect(await morphrankJson(folder, ['evaluate', '--subject', 'stats'])).toMatchObject({ split: 'engine' });
  const { orderFrom, results } = await morphrankJson(folder, ['check', '--top', 2]);
  expect([orderFrom, ...results.map(({ relation }) => relation)]).toEqual(['file', 'appending', 'scaling']);
});

test.each(['884efd9', '884efd9df6'])(
  '%s finds a commit under both names that the first release gave it',
  async (name) => {
    const { campaigns } = await morphrankJson(firstReleaseProject(), ['campaigns', '--revision', name]);
    expect(campaigns.map(({ id }) => id).sort()).toEqual([1, 2, 3, 4, 5]);
  },
);

test('`import` and `run` give a commit one name, which its short hash finds', async () => {
  const cwd = tempFolder({ ...STATS, 'kills.csv': 'mutant,a,b\nm1,1,0\nm2,0,1\n' });
  const git = (...words) => execa('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...words], { cwd });
  for (const words of [['init'], ['add', '.'], ['commit', '-m', 'Start']]) await git(...words);
  await morphrankJson(cwd, ['import', 'kills.csv']);
  await morphrankJson(cwd, ['run', '--coverage-only', '--sources', 'small']);
  const { stdout: hash } = await git('rev-parse', 'HEAD');
  const { campaigns } = await morphrankJson(cwd, ['campaigns', '--revision', hash.slice(0, 7)]);
  expect(campaigns.map(({ revision }) => revision)).toEqual([hash.slice(0, 10), hash.slice(0, 10)]);
});
