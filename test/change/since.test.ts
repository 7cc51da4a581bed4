// Ordering for a change in a real git project, through the command line, Vitest and the API.
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { beforeAll, describe, expect, test } from 'vitest';
import { openStore } from '../../src/api.js';
import { STORE } from '../support/campaigns.js';
import { morphrank, morphrankJson, ROOT, tempFolder, writeFiles } from '../support/cli.js';
import { learnedShop, PRICES, SUITE } from '../support/shop.js';

const BUG = PRICES.replace('parcels * 5', 'parcels * 6');
const NEW_RELATIONS = 'one: ({ input }) => input.length > 0, two: ({ input }) => input.length < 9,';
const namesOf = (entries) => entries.map(({ relation }) => relation);

async function check(folder, ...flags) {
  const { stdout, stderr, exitCode } = await morphrank(folder, ['check', ...flags, '--json']);
  expect(exitCode, stderr).toBeLessThan(2);
  const report = JSON.parse(stdout);
  return { ...report, ran: namesOf(report.results), stderr, exitCode };
}

let copyShop;
beforeAll(async () => {
  copyShop = await learnedShop();
});

describe('check, from the order file alone', () => {
  test("catches a committed bug with one relation, where the fixed order's first does not", async () => {
    const { folder, git } = copyShop();
    writeFiles(folder, { 'src/prices.js': BUG });
    git('commit', '-am', 'Raise the postage');
    expect(await check(folder, '--top', 1, '--no-record')).toMatchObject({ ran: ['totals'], exitCode: 0 });
    const { exitCode, stdout } = await morphrank(folder, ['check', '--since', 'main', '--top', 1, '--no-record']);
    expect(exitCode).toBe(1);
    expect(stdout).toContain('Ran 1 of 3 relations');
    expect(stdout).toMatch(/"weighs" ranks first: it catches all \d+ known faults at src\/prices.js:13\./);
    expect(existsSync(join(folder, STORE))).toBe(false);
  });

  test('follows lines that have moved in a file that was renamed since the campaign', async () => {
    const { folder, git } = copyShop();
    const [total, postage, ...rest] = PRICES.split(/(?<=\n\n)/);
    const moved = ['// Prices.\n', postage, total, ...rest].join('');
    git('mv', 'src/prices.js', 'src/money.js');
    const shop = readFileSync(join(folder, 'src/shop.js'), 'utf8').replace('prices.js', 'money.js');
    writeFiles(folder, { 'src/money.js': moved, 'src/shop.js': shop });
    git('commit', '-am', 'Tidy up');
    writeFiles(folder, { 'src/money.js': moved.replace('parcels * 5', 'parcels * 6').replaceAll('\n', '\r\n') });
    // In the campaign, line 4 was a line of `total`.
    const report = await check(folder, '--since', 'HEAD', '--top', 1);
    expect(report).toMatchObject({ ran: ['weighs'], passed: false, change: { places: ['src/money.js:4'] } });
  });

  test('in a shallow clone, warns and follows the fixed order, and still takes named lines', async () => {
    const { folder, git } = copyShop();
    writeFiles(folder, { 'src/prices.js': BUG });
    git('commit', '-am', 'Raise the postage');
    const clone = tempFolder();
    git('clone', '--depth', '1', pathToFileURL(folder).href, clone);
    const report = await check(clone, '--since', 'main', '--top', 1);
    expect(report).toMatchObject({ ran: ['totals'], stderr: expect.stringMatching(/shallow clone lacks.* main/) });
    expect((await check(clone, '--changed', 'src/prices.js:13', '--top', 1)).ran).toEqual(['weighs']);
  });

  test('runs an edited relation first, and beside --top', async () => {
    const { folder } = copyShop();
    writeFiles(folder, { 'src/prices.js': BUG, 'shop.relations.js': SUITE.replace("'Bo'", "'Cy'") });
    expect(await check(folder, '--since', 'main', '--top', 1)).toMatchObject({
      ran: ['greets', 'weighs'],
      change: { edited: ['greets'], reason: expect.stringContaining('itself edited') },
    });
  });

  test('runs new relations in addition to --top, and a renamed one at its rank', async () => {
    const { folder } = copyShop();
    const suite = SUITE.replace('// more relations', NEW_RELATIONS).replace('weighs:', 'parcels:');
    writeFiles(folder, { 'src/prices.js': BUG, 'shop.relations.js': suite });
    const { exitCode, stdout } = await morphrank(folder, ['check', '--top', 2]);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/^held .* one\nheld .* two\nheld .* totals\nviolated .* parcels\n\n/);
    expect(stdout).toMatch(/"one", "two" are not ranked yet.*Run a campaign/);
    expect(stdout).toContain('"parcels" keeps the rank that it had as "weighs"');
  });
});

test('Vitest orders for the change, with new relations in addition and a renamed one at its rank', async () => {
  const { folder } = copyShop();
  writeFiles(folder, {
    'src/prices.js': BUG,
    'shop.relations.js': SUITE.replace('// more relations', NEW_RELATIONS).replace('weighs:', 'parcels:'),
    'shop.test.js': `import { testRelations } from 'morphrank/vitest';
      import suite from './shop.relations.js';
      testRelations(suite, { since: 'main', top: 1 });`,
  });
  mkdirSync(join(folder, 'node_modules'));
  const vitest = realpathSync(join(ROOT, 'node_modules/vitest'));
  symlinkSync(ROOT, join(folder, 'node_modules/morphrank'), 'junction');
  symlinkSync(vitest, join(folder, 'node_modules/vitest'), 'junction');
  const words = [join(vitest, 'vitest.mjs'), 'run', '--reporter=default', '--reporter=json', '--outputFile=out.json'];
  const { all } = await execa(process.execPath, words, { cwd: folder, reject: false, all: true });
  const [{ assertionResults }] = JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8')).testResults;
  expect(assertionResults.map(({ title, status }) => `${title} ${status}`)).toEqual([
    'one passed',
    'two passed',
    'parcels failed',
    'totals skipped',
    'greets skipped',
  ]);
  expect(all).toMatch(/"parcels" ranks first.*Run a campaign/s);
});

describe('prioritize', () => {
  test('names changed code that no relation reaches or guards, or no campaign knows', async () => {
    const { folder } = copyShop({ withStore: true });
    const prices = BUG.replace('price - 1', 'price - 2')
      .replace('Dear', 'Hi')
      .replace('let sum', '// Cents.\n  let sum');
    writeFiles(folder, { 'src/prices.js': prices, 'src/tax.js': 'export const rate = 0.2;\n' });
    const { stdout } = await morphrank(join(folder, 'src'), ['prioritize', '--since', 'main']);
    expect(stdout).toMatch(/by the change strategy.*^1 +weighs/ms);
    expect(stdout).toContain('No relation reaches this changed code: prices.js:22.');
    expect(stdout).toMatch(/No relation guards this changed code.*: prices.js:18\./);
    expect(stdout).toContain('No campaign knows these changed files: tax.js.');
  });

  test('finds code that was turned into a comment, and keeps the fixed order where nothing has changed', async () => {
    const { folder } = copyShop({ withStore: true });
    const first = async () => {
      const { order, change } = await morphrankJson(folder, ['prioritize', '--since', 'main']);
      return [order[0].relation, change.places];
    };
    expect(await first()).toEqual(['totals', []]);
    writeFiles(folder, { 'src/prices.js': PRICES.replace('return parcels', '// return parcels') });
    expect(await first()).toEqual(['weighs', ['src/prices.js:13 (deleted)']]);
  });

  test('takes places through the API, and refuses what names none', () => {
    const { folder } = copyShop({ withStore: true });
    const store = openStore(join(folder, STORE));
    const first = (...changed) => store.prioritize({ changed }).order[0].relation;
    expect([first('src/prices.js:12-13'), first('prices.js:5'), first('other.js:1')]).toEqual([
      'weighs',
      'totals',
      'totals',
    ]);
    for (const place of ['prices.js', 'prices.js:0', 'prices.js:9-3', 'prices.js:3:4', ':3', '']) {
      expect(() => first(place)).toThrow('names no changed lines');
    }
    expect(() => store.prioritize({ changed: 'prices.js:3' })).toThrow('must be a list');
    expect(() => store.prioritize({ strategy: 'change' })).toThrow('needs a change');
    expect(() => store.prioritize({ strategy: 'branch', changed: ['prices.js:3'] })).toThrow('Leave out --strategy');
    store.close();
  });

  test('refuses a revision that the repository lacks, and --since outside git', async () => {
    const { folder } = copyShop({ withStore: true });
    const refusal = (text) => ({ exitCode: 2, stderr: expect.stringContaining(text) });
    expect(await morphrank(folder, ['prioritize', '--since', 'mian'])).toMatchObject(refusal('revision "mian"'));
    rmSync(join(folder, '.git'), { recursive: true });
    expect(await morphrank(folder, ['prioritize', '--since', 'main'])).toMatchObject(refusal('--changed'));
  });
});

test('slips in a relation are no real faults, a bug is one however often it is checked, and both can be forgotten', async () => {
  const { folder, git } = copyShop({ withStore: true });
  const realFaults = async () => (await morphrankJson(folder, ['prioritize'])).realFaults;
  const checkWith = async (files) => {
    writeFiles(folder, files);
    git('commit', '-am', 'Edit');
    expect((await check(folder)).passed).toBe(false);
  };
  await checkWith({ 'shop.relations.js': SUITE.replace("'Bo'", "'Bob'") });
  await checkWith({ 'shop.relations.js': SUITE.replace("'Bo'", "'B'"), 'src/prices.js': `${PRICES}// More.\n` });
  expect(await realFaults()).toBe(0);
  await checkWith({ 'shop.relations.js': SUITE, 'src/prices.js': BUG });
  await checkWith({ 'src/prices.js': BUG.replace('price - 1', 'price - 2') });
  expect(await realFaults()).toBe(1);
  expect((await morphrankJson(folder, ['delete', '--checks'])).checks).toHaveLength(4);
  expect(await realFaults()).toBe(0);
});

test('history follows a relation through its renaming', async () => {
  const { folder, git } = copyShop({ withStore: true });
  writeFiles(folder, { 'shop.relations.js': SUITE.replace('weighs:', 'parcels:') });
  git('commit', '-am', 'Rename');
  await morphrankJson(folder, ['run', '--engine', 'classic']);
  const { history } = await morphrankJson(folder, ['history', '--relation', 'parcels']);
  expect(history.map(({ relation, formerName }) => formerName ?? relation)).toEqual(['weighs', 'parcels']);
  expect(history[0].kills).toBe(history[1].kills);
});

test('the funnel of a sample says how many mutants were not reached', async () => {
  const { folder } = copyShop({ withStore: true });
  const { funnel: whole } = await morphrankJson(folder, ['prioritize']);
  await morphrankJson(folder, ['run', '--engine', 'classic', '--sample', 5, '--db', 'sample.db']);
  const { funnel, notes } = await morphrankJson(folder, ['prioritize', '--db', 'sample.db']);
  const { generated, unreached } = whole;
  expect(unreached).toBeGreaterThan(0);
  expect(funnel).toMatchObject({ generated, unreached, noVerdict: generated - unreached - 5 });
  expect(notes.join()).toContain(`${unreached} more were not reached`);
});
