import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/ordering/evaluate.js';
import { writeCoverage } from '../../src/store/coverage.js';
import { deleteCampaigns } from '../../src/store/removal.js';
import { createRandom } from '../../src/suite/random.js';
import { addCampaign, folderWith } from '../support/past-campaigns.js';
import { morphrank, morphrankJson, tempFolder } from '../support/cli.js';
import { hasShared, seededRows, SHARED, storeWith } from './matrices.js';

const rows = (prefix, shape = {}) =>
  seededRows(createRandom(prefix), prefix, { lines: 40, rates: [0.1, 0.2, 0.7], ...shape });

const pairsOf = ({ configurations }) => [
  ...new Set(configurations.map(({ prioritizing, validation }) => `${prioritizing.campaign}>${validation.campaign}`)),
];

const FOUR = ['stryker', 'classic'].flatMap((engine) =>
  ['small', 'large'].map((sources) => ({ engine, sources, times: [3000, 2000, 1000], mutants: rows(engine) })),
);

test.skipIf(!hasShared)('the worked example comes out to the digit', async () => {
  const [folder, example] = [tempFolder(), (name) => join(SHARED, 'worked-example', name)];
  for (const name of ['prioritizing.csv', 'validation.csv']) {
    await morphrankJson(folder, ['import', example(name), '--subject', 'example']);
  }
  await morphrankJson(folder, ['import', example('timings.csv'), '--into', 2]);
  const result = await morphrankJson(folder, ['evaluate', '--prioritize-on', 1, '--validate-on', 2]);
  const round = (_, value) => (typeof value === 'number' ? Number(value.toFixed(4)) : value);
  const [{ strategies, ...rest }] = JSON.parse(JSON.stringify(result.configurations, round));
  expect({ ...strategies, ...rest }).toMatchObject(JSON.parse(readFileSync(example('expected.json'), 'utf8')));
});

describe('splits', () => {
  test('two engines and two source sets give four configurations that share neither', () => {
    const result = evaluate(storeWith(...FOUR));
    expect(result).toMatchObject({ split: 'engine', strength: 'strong' });
    expect(pairsOf(result)).toEqual(['1>4', '2>3', '3>2', '4>1']);
    const killed = ['stryker', 'classic'].flatMap((engine) => Object.values(rows(engine)));
    expect(result.verdict.mutants).toBe(killed.filter(({ outcomes }) => outcomes.includes('v')).length);
  });

  test('a further source set that shows the same kills adds no significance', () => {
    const ps = (...campaigns) =>
      evaluate(storeWith(...campaigns))
        .comparisons.slice(0, 3)
        .map(({ p }) => p);
    expect(ps(...FOUR)).toEqual(ps(FOUR[0], FOUR[2]).map((p) => expect.closeTo(p, 9)));
  });

  test('F_v loses what repeats a counted mutant of F_p', () => {
    const change = (line, outcomes) => ({ outcomes, line, column: 1, original: 'a + b', replacement: 'a - b' });
    const db = storeWith(
      { mutants: { s1: change(1, 'vhh'), s2: change(2, 'chh'), s3: 'hvh' } },
      { engine: 'classic', mutants: { c1: change(1, 'vhh'), c2: change(2, 'vhh'), c3: change(9, 'hhv') } },
    );
    const [{ validation }] = evaluate(db).configurations;
    expect(validation).toMatchObject({ mutants: 2, duplicatesRemoved: 1, funnel: { duplicate: 1, counted: 2 } });
    const removed = "SELECT mutant FROM split_mutants WHERE side = 'duplicate' ORDER BY configuration";
    expect(db.prepare(removed).pluck().all()).toEqual(['c1', 's1']);
  });

  test('a later revision is judged on its new mutants and the relations of both', () => {
    const later = { revision: 'r2', relations: ['a', 'b', 'd'], mutants: { ...rows('old'), ...rows('new') } };
    const result = evaluate(storeWith({ mutants: rows('old') }, later));
    expect([result.split, ...pairsOf(result)]).toEqual(['revision', '1>2']);
    expect(result.configurations[0].validation).toMatchObject({ mutants: 40, duplicatesRemoved: 40 });
    expect(result.warnings.join()).toContain('Only the 2 relations');
  });

  test('a revision without new mutants gives way to halving, unless it was asked for', () => {
    const db = storeWith({ mutants: rows('m') }, { revision: 'r2', mutants: rows('m') });
    const result = evaluate(db);
    expect([result.split, ...pairsOf(result)]).toEqual(['location', '2>2']);
    expect(result.warnings[0]).toContain('The revision split was not possible');
    expect(() => evaluate(db, { split: 'revision' })).toThrow(/F_v is empty.*40 of the 40.*--split location/);
  });

  test.each([
    ['line', rows('m', { perLine: 3 })],
    ['mutant', Object.fromEntries(Object.entries(rows('m')).map(([key, row]) => [key, { ...row, line: undefined }]))],
  ])('halving two source sets puts no %s on both sides', (unit, mutants) => {
    const reversed = Object.fromEntries(Object.entries(mutants).reverse());
    const db = storeWith({ mutants }, { sources: 'large', mutants: reversed });
    const result = evaluate(db);
    expect(pairsOf(result)).toEqual(['1>2', '2>1']);
    for (const { prioritizing, validation } of result.configurations) {
      expect(prioritizing.mutants + validation.mutants).toBe(Object.keys(mutants).length);
    }
    const sides = `SELECT count(DISTINCT side) FROM split_mutants JOIN mutants USING (campaign, mutant)
                   GROUP BY configuration, ${unit}`;
    expect(new Set(db.prepare(sides).pluck().all())).toEqual(new Set([1]));
    expect(result.splitDescription).toContain(unit === 'line' ? 'all mutants of a line' : 'neighbouring rows');
  });

  test('the halves do not depend on the order in which a report lists its mutants', () => {
    const entries = Object.entries(rows('m', { perLine: 3 }));
    const average = (listed) => evaluate(storeWith({ mutants: Object.fromEntries(listed) })).average;
    expect(average(entries.toReversed())).toEqual(average(entries));
  });

  test('a split is stored once, repeats after newer campaigns, and goes with its campaign', () => {
    const db = storeWith({ mutants: rows('m') });
    const count = () => db.prepare('SELECT count(DISTINCT split) FROM splits').pluck().get();
    expect([evaluate(db, { store: false }).splitId, count()]).toEqual([null, 0]);
    const first = evaluate(db, { seed: 7 });
    expect([evaluate(db, { seed: 7 }), count()]).toEqual([first, 1]);
    expect(evaluate(db, { seed: 8 }).average).not.toEqual(first.average);
    addCampaign(db, { engine: 'classic', mutants: rows('c') });
    expect(evaluate(db, { repeat: first.splitId })).toEqual(first);
    deleteCampaigns(db, [1]);
    expect(() => evaluate(db, { repeat: first.splitId })).toThrow('there is no split 1');
  });

  const whole = { mutants: rows('m') };
  const renamed = { engine: 'pit', origin: 'pit', relations: ['a', 'b', 'testC'], mutants: rows('p') };
  test.each([
    [[whole, renamed], {}, /campaign 1 lacks "testC"; campaign 2 lacks "c".*--relation-map.*--shared-relations/],
    [[whole], { split: 'engine' }, /needs campaigns of two engines/],
    [[whole], { split: 'revision' }, /at two revisions/],
    [[whole], { prioritizeOn: 1 }, /go together/],
    [[whole], { prioritizeOn: 1, validateOn: 1 }, /F_v is empty/],
    [[whole], { halvings: 1e9 }, /from 1 to 1000/],
    [[{ ...whole, complete: false }], {}, /--allow-incomplete/],
    [[{ ...whole, scope: 'since' }], {}, /only the mutants of changed lines/],
    [[{ relations: ['a'], mutants: { m: 'v' } }], {}, /needs two relations/],
    [[{ mutants: { m: 'chh', n: 'hhh' } }], {}, /F_p is empty.*--count any/],
    [[{ mutants: { m: 'vhh', n: 'hhh' } }], {}, /too few lines/],
    [[{ mutants: {} }], {}, /F_p is empty/],
  ])('what cannot be split is refused with cause and cure: %#', (campaigns, options, message) => {
    expect(() => evaluate(storeWith(...campaigns), options)).toThrow(message);
  });
});

describe('the verdict', () => {
  test('advises a size when the order beats random', () => {
    const { verdict } = evaluate(storeWith(...FOUR));
    expect(verdict).toMatchObject({ beatsRandom: true, size: 2, timeSaved: 50 });
    expect(verdict.text).toMatch(
      /^The learned order beats random.*Run the first 2 of 3 relations.*saves 6.0 s of 12.0 s/,
    );
  });

  test('says so when what was learned misleads', () => {
    const opposite = { engine: 'classic', mutants: rows('c', { rates: [0.7, 0.2, 0.1] }) };
    const { verdict } = evaluate(storeWith({ mutants: rows('s') }, opposite));
    expect(verdict).toMatchObject({ beatsRandom: false, timeSaved: null });
    expect(verdict.text).toContain('does not beat random');
  });

  test('is not fooled by lines whose mutants fall together', () => {
    const rates = [0.2, 0.2, 0.2];
    const { verdict } = evaluate(storeWith({ mutants: rows('m', { lines: 15, perLine: 30, rates }) }));
    expect(verdict.beatsRandom).toBe(false);
    expect(verdict.mutants).toBe(30 * verdict.effectiveMutants);
  });
});

test("coverage strategies learn from F_p's source set, whichever campaign measured it", () => {
  const db = storeWith(...FOUR, { scope: 'coverage', sources: 'small' }, { scope: 'coverage', sources: 'large' });
  const cover = (id, items) =>
    writeCoverage(db, id, { kind: 'statement', caveat: null, items: new Map(Object.entries(items)) });
  cover(5, { a: ['1', '2'], b: ['3'], c: [] });
  cover(6, { a: [], b: ['1', '2'], c: ['3'] });
  const { configurations, comparisons, notes } = evaluate(db);
  expect(configurations.map(({ strategies }) => strategies.statement.order.join(''))).toEqual([
    'abc',
    'bca',
    'abc',
    'bca',
  ]);
  expect(comparisons.filter(({ size }) => size === 1).map(({ strategy, against }) => `${strategy}/${against}`)).toEqual(
    [
      'fault/random',
      'statement/random',
      'fault-per-time/random',
      'optimal/fault',
      'optimal/statement',
      'optimal/fault-per-time',
      'fault/statement',
    ],
  );
  expect(notes.join()).toContain('branch, differential');
});

test('a relation without any verdict is not judged', () => {
  const mutants = Object.fromEntries(Object.entries(rows('m')).map(([key, row]) => [key, `?${row.outcomes}`]));
  const { configurations, verdict, warnings } = evaluate(storeWith({ relations: [...'xabc'], mutants }));
  expect(configurations[0].strategies.fault.order.toSorted()).toEqual([...'abc']);
  expect([verdict.beatsRandom, warnings[0]]).toEqual([true, expect.stringContaining('no verdict at all for "x"')]);
});

test('the bound is left out above 20 relations', () => {
  const relations = Array.from({ length: 21 }, (_, i) => `r${i}`);
  const db = storeWith({ relations, mutants: rows('m', { rates: relations.map(() => 0.1) }) });
  expect(evaluate(db, { halvings: 1 }).average).not.toHaveProperty('bound');
});

test('the command leads with the verdict, and its CSV holds the figures of its JSON', async () => {
  const folder = folderWith(...FOUR.map((campaign) => ({ ...campaign, relations: ['a', 'b', '=c'] })));
  const [result, table, details, csv] = await Promise.all([
    morphrankJson(folder, ['evaluate']),
    morphrank(folder, ['evaluate']),
    morphrank(folder, ['evaluate', '--details']),
    morphrank(folder, ['evaluate', '--format', 'csv']),
  ]);
  expect(table.stdout.split('\n\n')[0].replaceAll('\n', ' ')).toBe(result.verdict.text);
  expect(table.stdout.split('\n\n')).toEqual([
    expect.anything(),
    expect.stringMatching(/^fault +\d+%.*^change, one place +\d+%/ms),
    expect.stringContaining('`--details` adds'),
  ]);
  expect(details.stdout).toMatch(/^fault over random +\d+\.\d% <\.001\/<\.001\*/m);
  const records = parse(csv.stdout, { columns: true });
  const curve = records.filter(
    (row) => row.configuration === '1' && row.measure === 'detection' && row.strategy === 'fault',
  );
  expect(curve.map(({ value }) => Number(value))).toEqual(result.configurations[0].strategies.fault.detection);
  expect(curve[0].relation).toBe("'=c");
});
