import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gatherFindings } from '../../src/queries/findings.js';
import { morphrank, morphrankJson, tempFolder } from '../support/cli.js';
import { generateCampaign } from '../support/generated-campaigns.js';
import { folderWith, openStore } from '../support/past-campaigns.js';

const folder = tempFolder();
const db = openStore(folder);
for (const engine of ['stryker', 'classic']) generateCampaign(db, { engine, mutants: 60, relations: 4 });

test('says where the page is, writes the same page twice, and changes nothing in the store', async () => {
  const before = db.serialize();
  const [plain, json] = await Promise.all([
    morphrank(folder, ['report', '--out', 'new folder/page.html']),
    morphrankJson(folder, ['report']),
  ]);
  const file = join(folder, 'new folder/page.html');
  expect(plain).toMatchObject({ exitCode: 0, stdout: `Report written to ${file}`, stderr: '' });
  expect(json).toEqual({ file: join(folder, '.morphrank/report.html'), subject: 'generated', campaigns: [1, 2] });
  expect(readFileSync(file).equals(readFileSync(json.file))).toBe(true);
  expect(db.serialize().equals(before)).toBe(true);
});

test('refuses to overwrite the store, a folder, or to report on an unknown subject', async () => {
  const before = db.serialize();
  const runs = await Promise.all([
    morphrank(folder, ['report', '--out', './.morphrank/../.morphrank/store.db']),
    morphrank(folder, ['report', '--out', '.morphrank']),
    morphrank(folder, ['report', '--out', 'none.html', '--subject', 'other']),
  ]);
  expect(runs.map(({ exitCode }) => exitCode)).toEqual([2, 2, 2]);
  expect(runs[0].stderr).toContain('would overwrite the store');
  expect(openStore(folder).serialize().equals(before)).toBe(true);
  expect(existsSync(join(folder, 'none.html'))).toBe(false);
});

test('partial and unfinished campaigns stay out of the matrix and the trends', () => {
  const past = folderWith(
    { revision: 'r1', mutants: { m: 'hhh', n: 'hhh' } },
    { revision: 'r1', mutants: { m: 'vhh', n: 'hhh' } },
    { revision: 'r2', relations: ['a', 'd'], mutants: { m: 'vh', n: 'vv' } },
    { revision: 'r2', scope: 'sample', mutants: { m: 'hhh' } },
    { revision: 'r3', scope: 'since', mutants: { m: 'hhh' } },
    { revision: 'r3', complete: false, mutants: { m: '???' } },
  );
  const { matrices, trends } = gatherFindings(openStore(past));
  expect(matrices.map(({ campaign }) => campaign.id)).toEqual([3]);
  expect(trends.map(({ occasions }) => occasions.map(({ campaign }) => campaign))).toEqual([[2, 3]]);
  expect(Object.fromEntries(trends[0].relations.map(({ relation, killRate }) => [relation, killRate]))).toEqual({
    a: [50, 100],
    b: [0, null],
    c: [0, null],
    d: [null, 50],
  });
});
