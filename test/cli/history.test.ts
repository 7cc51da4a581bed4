import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { mutantHistory, relationHistory } from '../../src/queries/history.js';
import { prioritize } from '../../src/ordering/prioritize.js';
import { morphrank, morphrankJson } from '../support/cli.js';
import { folderWith, openStore } from '../support/past-campaigns.js';

const folder = folderWith(
  { revision: 'r1', times: [10, 20, 30], mutants: { m1: 'vhh', m2: 'vvh', m3: 'hhh', m4: 'hhh', boom: 'hhc' } },
  { revision: 'r2', mutants: { m2: { outcomes: 'hvv', label: 'AOR_1' }, m3: 'hvh', m4: 'hvh', m5: 'vhh' } },
  { revision: 'r3', scope: 'since', mutants: { m6: 'vhh' } },
  { revision: 'r3', origin: 'pit', engine: 'pit', complete: false, mutants: { p1: 'f??', p2: 'hhh' } },
  { revision: 'r4', mutants: { m3: 'hhh' } },
  { revision: 'r4', scope: 'coverage' },
);
const db = openStore(folder);
const figures = ({ campaign, kills, killRate, uniqueKills, timeMs, rank }) => [
  campaign,
  kills,
  killRate,
  uniqueKills,
  timeMs,
  rank,
];

test('gives rate, unique kills, time and rank, but none that a partial or incomplete campaign would distort', async () => {
  const { history } = await morphrankJson(folder, ['history', '--relation', 'a']);
  expect(history.map(figures)).toEqual([
    [1, 2, 50, 1, 10, 1],
    [2, 1, 25, 1, null, 2],
    [3, 1, null, null, null, null],
    [4, 1, null, null, null, null],
    [5, 0, 0, 0, null, null],
  ]);
});

test('ranks are the order that prioritize learns from that campaign', () => {
  for (const [campaign, revision] of [
    [1, 'r1'],
    [2, 'r2'],
  ]) {
    const ranked = relationHistory(db, { revision, count: 'any', seed: 7 }).sort((a, b) => a.rank - b.rank);
    const { order } = prioritize(db, { campaign, count: 'any', seed: 7 });
    expect(ranked.map(({ relation }) => relation)).toEqual(order.map(({ relation }) => relation));
  }
});

test('--count and --last choose the mutants and the campaigns', () => {
  expect(relationHistory(db, { revision: 'r1', relation: 'c', count: 'any' })).toMatchObject([
    { kills: 1, killRate: 20 },
  ]);
  expect(relationHistory(db, { relation: 'a', last: 1 }).map(({ campaign }) => campaign)).toEqual([4, 5]);
});

test("a mutant's history follows it as it moves, and calls it absent only from a whole campaign of its engine", () => {
  const { mutant, history } = mutantHistory(db, 'AOR_1');
  expect(mutant).toMatchObject({ key: 'm2', replacement: 'x - m2' });
  expect(history.map(({ revision, line, outcome, killers }) => [revision, line, outcome, killers])).toEqual([
    ['r1', 2, 'killed', ['a', 'b']],
    ['r2', 1, 'killed', ['b', 'c']],
    ['r4', null, 'absent', []],
  ]);
});

test('a name must fit exactly one mutant or relation', () => {
  expect(mutantHistory(db, 'bo').mutant.key).toBe('boom');
  expect(() => mutantHistory(db, 'm')).toThrow('fits several mutants');
  expect(() => mutantHistory(db, '%')).toThrow('there is no mutant "%"');
  expect(() => relationHistory(db, { relation: 'z' })).toThrow('Choose among: a, b, c.');
});

test('prints tables and CSV', async () => {
  const [relations, mutant, csv] = await Promise.all([
    morphrank(folder, ['history', '--engine', 'stryker']),
    morphrank(folder, ['history', '--mutant', 'm2']),
    morphrank(folder, ['history', '--mutant', 'm2', '--format', 'csv']),
  ]);
  expect(relations.stdout).toMatch(/^a +r1 +\S+ +1 +2 +50.0% +1 +10 ms +1$/m);
  expect(relations.stdout).toMatch(/r3 .* changed lines only$/m);
  expect(mutant.stdout).toMatch(/^r2 .* killed +b; c$/m);
  expect(parse(csv.stdout, { columns: true })[0]).toMatchObject({ key: 'm2', revision: 'r1', killers: 'a\nb' });
});
