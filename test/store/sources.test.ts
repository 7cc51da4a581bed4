import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deleteCampaigns, pruneCampaigns } from '../../src/store/removal.js';
import { readLaunch, readSharedSources, readSources, writeSources } from '../../src/store/sources.js';
import { TILL } from '../support/blind-subjects.js';
import { readStore } from '../support/campaigns.js';
import { morphrankJson, tempFolder } from '../support/cli.js';
import { addCampaign, openStore } from '../support/past-campaigns.js';

test('a text is kept once, and for as long as a campaign holds it', () => {
  const db = openStore();
  const texts = () => db.prepare('SELECT text FROM source_text ORDER BY text').pluck().all();
  for (const [revision, b] of [
    ['r1', 'first'],
    ['r2', 'second'],
    ['r3', 'second'],
  ]) {
    writeSources(db, addCampaign(db, { revision }), Object.entries({ 'a.ts': '\uFEFFalways', 'b.ts': b }));
  }
  expect(texts()).toEqual(['always', 'first', 'second']);
  expect(readSharedSources(db, [1, 2])).toEqual([
    { file: 'a.ts', text: 'always', campaigns: [1, 2] },
    { file: 'b.ts', text: 'first', campaigns: [1] },
    { file: 'b.ts', text: 'second', campaigns: [2] },
  ]);
  pruneCampaigns(db, {});
  expect(texts()).toEqual(['always', 'second']);
  deleteCampaigns(db, [3]);
  expect(texts()).toEqual([]);
});

test('merging carries the sources, and the way back to the suite', async () => {
  const folder = tempFolder(TILL);
  const flags = ['--engine', 'stryker', '--sources', 'baskets', '--sample', 2, '--seed', 7];
  const shard = (k) => morphrankJson(folder, ['run', ...flags, '--shard', `${k}/2`, '--db', `parts/all/${k}.db`]);
  const [{ next }] = await Promise.all([1, 2].map(shard));
  expect(next.commands.map(({ words }) => words[0])).toEqual(['merge']);
  await morphrankJson(folder, ['merge', 'parts/all/1.db', 'parts/all/2.db']);
  readStore(folder, (db) => {
    expect([...readSources(db, 1)]).toEqual([['src/till.js', TILL['src/till.js']]]);
    expect(readLaunch(db, 1)).toEqual({ suite: join(folder, 'till.relations.js'), seed: 7 });
  });
});
