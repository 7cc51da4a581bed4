import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listCampaigns } from '../../src/store/campaigns.js';
import { pruneCampaigns } from '../../src/store/removal.js';
import { morphrank, morphrankJson } from '../support/cli.js';
import { folderWith, openStore } from '../support/past-campaigns.js';

const ids = (campaigns) => campaigns.map(({ id }) => id);
const stored = (folder) => ids(listCampaigns(openStore(folder)));
const month = (n, more) => ({ createdAt: `2025-0${n}-01T00:00:00.000Z`, mutants: { m: 'vhh' }, ...more });

test('delete removes a campaign with its rows, or nothing when an id is wrong', async () => {
  const folder = folderWith(month(1), month(2));
  expect((await morphrank(folder, ['delete', 1, 9])).exitCode).toBe(2);
  expect(ids((await morphrankJson(folder, ['delete', 1, '--dry-run'])).campaigns)).toEqual([1]);
  expect(stored(folder)).toEqual([1, 2]);
  await morphrankJson(folder, ['delete', 1, 1]);
  expect(stored(folder)).toEqual([2]);
  const owners = 'SELECT campaign_id FROM mutant UNION SELECT campaign_id FROM relation';
  expect(openStore(folder).prepare(owners).pluck().all()).toEqual([2]);
});

test('prune keeps the newest of each series, and its newest whole campaign', () => {
  const db = openStore(
    folderWith(
      month(1),
      month(2, { engine: 'classic' }),
      month(3),
      month(4),
      month(5, { scope: 'since' }),
      month(6, { complete: false }),
    ),
  );
  const pruned = (options) => ids(pruneCampaigns(db, { ...options, dryRun: true }));
  expect(pruned({ keep: 1 })).toEqual([1, 3, 5]);
  expect(pruned({ keep: 4 })).toEqual([1]);
  expect(pruned({ before: '2025-03-01' })).toEqual([1]);
  expect(pruned({ keep: 1, engine: 'classic' })).toEqual([]);
});

test('prune needs to be told what is old, and shrinks the file', async () => {
  const mutants = Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`m${i}`, 'vhh']));
  const folder = folderWith(month(1, { mutants }), month(2));
  const size = () => statSync(join(folder, '.morphrank/store.db')).size;
  const before = size();
  expect((await morphrank(folder, ['prune'])).exitCode).toBe(2);
  expect(ids((await morphrankJson(folder, ['prune', '--before', '30d'])).campaigns)).toEqual([1]);
  expect(size()).toBeLessThan(before / 2);
  expect(stored(folder)).toEqual([2]);
});
