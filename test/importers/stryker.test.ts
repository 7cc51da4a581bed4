import { expect, test } from 'vitest';
import { imported, STRYKER, strykerJson } from './reports.js';

const json = (...args) => imported({ 'mutation.json': strykerJson(...args) });
const killed = { status: 'Killed', coveredBy: ['0', '1'], killedBy: ['0'], testsCompleted: 2 };

test('tests are relations, and a mutant has its place and change', async () => {
  const { campaign, names, rows, mutants } = await imported({ 'reports/mutation/mutation.json': STRYKER });
  expect([campaign.engine, campaign.complete]).toEqual(['stryker', true]);
  expect([names, rows]).toEqual([
    ['area scales', 'area swaps'],
    ['fh', 'uh'],
  ]);
  expect(mutants[0]).toMatchObject({ file: 'src/area.js', line: 1, column: 24, endColumn: 29, original: 'w * h' });
});

test.each([
  [{ status: 'Timeout', coveredBy: ['0'], killedBy: ['0'] }, '?u'],
  [{ status: 'NoCoverage', coveredBy: [] }, 'uu'],
  [{ status: 'CompileError' }, '??'],
  [{ ...killed, testsCompleted: 1 }, 'f?'],
  [{ ...killed, static: true, coveredBy: [] }, 'fh'],
  [{ status: 'Survived', static: true, coveredBy: ['0'], testsCompleted: 1 }, 'h?'],
])('%j gives %s', async (mutant, row) => {
  expect((await json([mutant])).rows).toEqual([row]);
});

test('under bail the other tests are unknown, however many ran', async () => {
  const { campaign, rows } = await json([killed], {});
  expect(rows).toEqual(['f?']);
  expect(campaign).toMatchObject({ complete: false, incompleteReason: expect.stringContaining('disableBail') });
});

test('an incremental report is incomplete', async () => {
  expect((await json([killed], { disableBail: true, incremental: true })).campaign.incompleteReason).toMatch('--force');
});

test('a key survives moved lines', async () => {
  const [before, after] = [await json([killed]), await json([killed], undefined, '\n\n')];
  expect(after.mutants[0]).toMatchObject({ key: before.mutants[0].key, line: 3 });
});

test('a killer that the list of tests lacks keeps its kill, and is unknown elsewhere', async () => {
  const { names, rows, said } = await json([{ ...killed, killedBy: ['7'] }, killed]);
  expect([names, rows]).toEqual([
    ['area scales', 'area swaps', 'test 7'],
    ['hhf', 'fh?'],
  ]);
  expect(said).toContain('"testFiles" lacks "7"');
});

test('two tests of one title are not joined without a word', async () => {
  const { names, said } = await imported({ 'mutation.json': STRYKER.replace('swaps', 'scales') });
  expect([names, said]).toEqual([['area scales'], expect.stringContaining('one title make one relation: area scales')]);
});
