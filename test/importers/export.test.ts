import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toLetters, OUTCOMES } from '../../src/model/outcome.js';
import { matrixCsv, matrixJson } from '../../src/report/matrix-export.js';
import { morphrank, morphrankJson, tempFolder } from '../support/cli.js';
import { imported, MAJOR, newStore, PIT, PIT_CSV } from './reports.js';

const awkward = ['=1+1', "'=x", '-a', '@b', 'a,"b"', ' c ', 'd\ne', 'f;g;h;i', 'Total', 'mutant', 'outcome', '1'];
const name = fc.oneof(fc.constantFrom(...awkward), fc.string({ minLength: 1 }));
const names = fc.uniqueArray(name, { minLength: 1, maxLength: 4 });

test('any matrix comes back from its CSV', async () => {
  const store = newStore();
  const outcomes = fc.array(fc.constantFrom(...OUTCOMES), { minLength: 16, maxLength: 16 });
  const property = fc.asyncProperty(names, names, outcomes, async (keys, relations, cells) => {
    const mutants = keys.map((key, row) => ({
      key,
      outcomes: toLetters(cells.slice(4 * row).slice(0, relations.length)),
    }));
    const csv = [...matrixCsv({ relations: relations.map((name) => ({ name })), mutants })].join('');
    expect(csv).not.toMatch(/^"?[=+@-]/m);
    expect(await store.add({ 'matrix.csv': csv })).toMatchObject({ names: relations, mutants });
  });
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.MORPHRANK_PROPERTY_RUNS ?? 100) });
});

test.each([MAJOR, { 'mutations.csv': PIT_CSV }])(
  'JSON also keeps changes, tests, times and gaps (%#)',
  async (files) => {
    const { campaign, relations, mutants } = await imported(files, { subject: 'geo', sources: 'small' });
    const copy = await imported({ 'copy.json': [...matrixJson({ campaign, relations, mutants })].join('') });
    expect([copy.relations, copy.mutants]).toEqual([relations, mutants]);
    expect(copy.campaign).toEqual({ ...campaign, origin: 'export', createdAt: copy.campaign.createdAt });
  },
);

test('the commands import a report, add times, order the relations and export the matrix', async () => {
  const folder = tempFolder({ 'mutations.xml': PIT, 'times.csv': 'relation,ms\nscale,100\nswap,1\n' });
  const [campaign] = (await morphrankJson(folder, ['import', 'mutations.xml'])).campaigns;
  expect((await morphrankJson(folder, ['import', 'times.csv', '--into', campaign.id])).added.time).toBe(2);
  const { order } = await morphrankJson(folder, ['prioritize', '--strategy', 'fault-per-time']);
  expect(order.map(({ relation }) => relation)).toEqual(['swap', 'scale']);
  await morphrank(folder, ['export', '--out', 'matrix.csv']);
  expect(readFileSync(join(folder, 'matrix.csv'), 'utf8')).toMatch(/^mutant,relation,outcome\n\w+,scale,failed\n/);
  expect((await morphrankJson(folder, ['import', 'matrix.csv'])).campaigns[0].cells).toEqual(campaign.cells);
});

test('a bad report exits 2 and makes no store; an incomplete one is stored, and prioritize refuses it', async () => {
  const folder = tempFolder({ 'cut.xml': PIT.slice(0, -20), 'mutations.csv': PIT_CSV });
  expect((await morphrank(folder, ['import', 'cut.xml'])).exitCode).toBe(2);
  expect(existsSync(join(folder, '.morphrank'))).toBe(false);
  const stderr = expect.stringContaining('fullMutationMatrix');
  expect(await morphrank(folder, ['import', 'mutations.csv'])).toMatchObject({ exitCode: 0, stderr });
  expect(await morphrank(folder, ['prioritize'])).toMatchObject({ exitCode: 2, stderr });
});
