import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { killStatistics } from '../../src/ordering/kill-statistics.js';
import { prioritize } from '../../src/ordering/prioritize.js';
import { readOrderFile } from '../../src/model/order-file.js';
import { recordCheck } from '../../src/store/checks.js';
import { writeCoverage } from '../../src/store/coverage.js';
import { morphrank, tempFolder } from '../support/cli.js';
import { addCampaign, folderWith, openStore } from '../support/past-campaigns.js';
import { storeWith } from './matrices.js';

const names = ({ order }) => order.map(({ relation }) => relation).join('');
const gains = ({ order }) => order.map(({ gain }) => gain);

/** b kills the most, but after b only c adds any. */
const BASE = { times: [10, 100, 20], mutants: { m1: 'vvh', m2: 'vvh', m3: 'hvh', m4: 'hhv', m5: 'hhh' } };

describe('the funnel', () => {
  const mutants = {
    killed: 'vhh',
    survived: { outcomes: 'hhh', changed: true },
    unreached: 'uus',
    crashed: 'vch',
    slow: 'hth',
    lost: { outcomes: '???', status: 'timeout' },
    same: { outcomes: 'hhh', changed: false },
    broken: { outcomes: '???', status: 'nonviable' },
    unrun: '???',
  };

  test('drops crashes, timeouts and what changes nothing', () => {
    const result = prioritize(storeWith({ mutants }));
    const dropped = { unreached: 1, crashed: 1, timedOut: 2, unchanged: 1, nonviable: 1, noVerdict: 1, duplicate: 0 };
    expect(result.funnel).toEqual({ generated: 9, ...dropped, counted: 2 });
    expect(gains(result)).toEqual([1, 0, 0]);
  });

  test('takes crashes and timeouts for kills on request, but never an unknown cell', () => {
    const result = prioritize(storeWith({ mutants }), { count: 'any' });
    expect(result).toMatchObject({ funnel: { counted: 5 }, total: { faults: 3 }, unknownCells: 3 });
  });

  test('counts a change once over source sets and engines, with the kills of all', () => {
    const change = { line: 1, column: 1, original: 'a + b', replacement: 'a - b' };
    const db = storeWith(
      { mutants: { m: { ...change, outcomes: 'vhh' } } },
      { sources: 'large', mutants: { m: { ...change, outcomes: 'hvh' } } },
      { engine: 'classic', mutants: { other: { ...change, outcomes: 'hhv' } } },
    );
    expect(prioritize(db).funnel).toMatchObject({ generated: 3, duplicate: 2, counted: 1 });
    expect(killStatistics(db).relations.map(({ kills }) => kills)).toEqual([1, 1, 1]);
  });
});

test('an order has gains and running times, and marks where it starts afresh', () => {
  const { order } = prioritize(storeWith(BASE));
  expect(order.map((e) => [e.relation, e.gain, e.cumulative, e.cumulativeTimeMs, e.round])).toEqual([
    ['b', 3, 3, 100, 1],
    ['c', 1, 4, 120, 1],
    ['a', 0, 4, 130, 2],
  ]);
});

test('fault-per-time prefers cheap kills, and top and budget cut an order', () => {
  const db = storeWith(BASE);
  const options = [{ strategy: 'fault-per-time' }, { top: 1 }, { budgetMs: 120 }, { budgetMs: 99 }];
  expect(options.map((one) => names(prioritize(db, one)))).toEqual(['acb', 'b', 'bc', '']);
  const untimed = storeWith({ ...BASE, times: [] });
  expect(() => prioritize(untimed, { budgetMs: 5 })).toThrow('--budget needs times');
  expect(() => prioritize(untimed, { strategy: 'fault-per-time' })).toThrow('fault-per-time needs times');
});

test('a relation without history runs first, and one that is gone is dropped', () => {
  const { order } = prioritize(storeWith(BASE), { relations: ['a', 'c', 'new'] });
  expect(order.map(({ relation, noHistory }) => `${relation} ${noHistory}`)).toEqual([
    'new true',
    'a false',
    'c false',
  ]);
});

test('a relation that only a newer, partial run knows is shown without history', () => {
  const db = storeWith(BASE, { scope: 'since', revision: 'r2', relations: ['a', 'b', 'c', 'd'] });
  expect(prioritize(db).order[0]).toMatchObject({ relation: 'd', noHistory: true });
});

test('bugs that check saw count as faults, each once', () => {
  const db = storeWith(BASE);
  for (const subject of ['sound', 'bug 1', 'bug 1', 'sound', 'bug 2', 'sound', 'bug 3']) {
    const sources = [{ sources: 'small', outcome: subject === 'sound' ? 'held' : 'violated', timeMs: 1 }];
    const report = { subject: 'sort', revision: 'r2', results: [{ relation: 'c', sources }] };
    recordCheck(db, report, { subject, harness: 'inputs', relations: new Map([['c', 'code']]) });
  }
  const result = prioritize(db);
  expect([names(result), gains(result), result.realFaults]).toEqual(['cba', [4, 3, 0], 3]);
});

test.each([{ scope: 'since' }, { scope: 'sample' }, { complete: false }])(
  'a newer campaign with %o is used only when named',
  (partial) => {
    const db = storeWith(BASE, { ...partial, revision: 'r2', mutants: { x: 'vhh' } });
    const result = prioritize(db);
    expect([names(result), result.warnings.join()]).toEqual(['bca', expect.stringContaining('Campaign 2 is newer')]);
    expect(names(prioritize(db, { campaign: 2, allowIncomplete: true }))[0]).toBe('a');
  },
);

test.each(['statement', 'branch', 'differential'])('%s works without a single mutant', (kind) => {
  const db = storeWith({ scope: 'coverage' });
  expect(() => prioritize(db, { strategy: kind })).toThrow(`there is no ${kind} coverage`);
  const items = new Map(Object.entries({ a: ['1', '2'], b: ['4'], c: ['1', '2', '3'] }));
  writeCoverage(db, 1, { kind, caveat: null, items });
  const result = prioritize(db, { strategy: kind });
  expect([names(result), gains(result)]).toEqual(['cba', [3, 1, 0]]);
  expect(() => prioritize(db)).toThrow('holds coverage and no mutants');
});

test('kill statistics name unique kills and the relations that subsume one', () => {
  expect(killStatistics(storeWith(BASE)).relations).toMatchObject([
    { killRate: 40, uniqueKills: 0, subsumedBy: ['b'] },
    { killRate: 60, uniqueKills: 1, subsumedBy: [] },
    { killRate: 20, uniqueKills: 1, subsumedBy: [] },
  ]);
});

describe('the command', () => {
  test('prints the funnel and the order, and writes an order file', async () => {
    const folder = folderWith(BASE);
    const { stdout } = await morphrank(folder, ['prioritize', '--top', 2, '--out', 'ci/order.json']);
    expect(stdout).toMatch(/generated.*counted\n1 \(stryker, small\) +5 /);
    expect(stdout).toMatch(/^1 +b +3 +75% +100 ms +77%$/m);
    expect(readOrderFile(join(folder, 'ci/order.json'))).toMatchObject({
      faults: 4,
      order: [
        { relation: 'b', faults: 3, timeMs: 100 },
        { relation: 'c', faults: 1, timeMs: 20 },
      ],
      leftOut: ['a'],
    });
  });

  test.each([
    ['surefire', '-Dtest=p.T#b,p.T#c'],
    ['gradle', '--tests=p.T.b --tests=p.T.c'],
  ])('prints a %s filter and nothing else', async (format, filter) => {
    const folder = tempFolder();
    const db = openStore(folder);
    addCampaign(db, BASE);
    db.exec(`UPDATE relation SET tests = json_array(json_object('name', name, 'className', 'p.T', 'method', name))`);
    db.close();
    expect((await morphrank(folder, ['prioritize', '--top', 2, '--format', format])).stdout).toBe(filter);
  });

  test('refuses an incomplete campaign with its reason', async () => {
    const folder = folderWith({ ...BASE, complete: false, incompleteReason: 'Turn on fullMutationMatrix.' });
    const { exitCode, stderr } = await morphrank(folder, ['prioritize']);
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/fullMutationMatrix.*--allow-incomplete/)]);
  });
});
