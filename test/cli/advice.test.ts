// What `prioritize` and `evaluate` claim, and what they must not claim.
import { expect, test } from 'vitest';
import { evaluate } from '../../src/ordering/evaluate.js';
import { prioritize } from '../../src/ordering/prioritize.js';
import { orderText } from '../../src/report/order-text.js';
import { writeRunFacts } from '../../src/store/run-facts.js';
import { createRandom } from '../../src/suite/random.js';
import { seededRows, storeWith } from '../analysis/matrices.js';
import { junit4, lines, pitXml } from '../importers/reports.js';
import { STATS } from '../support/campaigns.js';
import { morphrank, morphrankJson, tempFolder } from '../support/cli.js';

const oneLine = (text) => text.replace(/\s+/g, ' ');

function timedStore(times, scatterMs) {
  const db = storeWith({ times, mutants: seededRows(createRandom('m'), 'm', { lines: 80, rates: [0.02, 0.02, 0.8] }) });
  writeRunFacts(db, 1, { startupMs: 2000, signatures: { subject: 's', harness: 'h' } });
  db.prepare('UPDATE relation SET scatter_ms = ?').run(scatterMs);
  return db;
}

test('a saving is given in seconds with start-up, beside shares of the same faults', () => {
  const db = timedStore([5000, 4000, 1000], 50);
  const { verdict } = evaluate(db);
  expect(verdict).toMatchObject({ advice: 'first', size: 1, time: { allMs: 12_000, firstMs: 3000, savedMs: 9000 } });
  expect(verdict.text).toContain('saves 9.0 s of 12.0 s, start-up included');
  const shares = [verdict.killableDetection, verdict.randomKillableDetection].map(Math.round);
  expect(verdict.text).toContain(`the first catches ${shares[0]}%, and 1 random relation ${shares[1]}%.`);
  expect(shares[1]).toBeGreaterThanOrEqual(33);
  expect(orderText(prioritize(db, { top: 1 }))).toContain('That takes 3.0 s of 12.0 s');
});

test('times that scatter bear no claim of a saving', () => {
  const db = timedStore([5000, 4000, 1000], 2000);
  const { verdict } = evaluate(db);
  expect(verdict).toMatchObject({ timeSaved: null, timeToDetectSaved: null, time: { savedMs: null, steady: false } });
  expect(verdict.text).toMatch(/Repeated timings lay 60% apart, so no saving is claimed\.$/);
  expect(prioritize(db, { budgetMs: 1500 }).warnings.join()).toContain('The budget is rough');
});

test('relations that take about a second between them are all to be run', () => {
  const { verdict } = evaluate(timedStore([500, 400, 100], 5));
  expect(verdict).toMatchObject({ beatsRandom: true, advice: 'all' });
  expect(verdict.text).toContain('Run all 3 relations: they take only 1.0 s, after a start-up of 2.0 s.');
  expect(verdict.text).not.toMatch(/saves|Run the first/);
});

test("a relation's time holds its own code, and not what only its first run spends", async () => {
  const relations = `own: async ({ input, run }) => { spend(40); return (await run(input)).total > 0; },
    lazy: async ({ input, run }) => { if (!isWarm) spend(600); isWarm = true; return (await run(input)).total > 0; },`;
  const clock = `let isWarm = false;
    const spend = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);\n`;
  const suite = clock + STATS['stats.relations.ts'].replace('// more relations', relations);
  const folder = tempFolder({ ...STATS, 'stats.relations.ts': suite });
  await morphrankJson(folder, ['run', '--coverage-only', '--sources', 'small']);
  const { order, clock: measured } = await morphrankJson(folder, ['prioritize', '--strategy', 'statement']);
  const times = Object.fromEntries(order.map(({ relation, timeMs }) => [relation, timeMs]));
  expect(times.own).toBeGreaterThan(75);
  // The median of several runs that take a fraction of a millisecond, so load does not decide this.
  expect(times.lazy).toBeLessThan(500);
  expect(measured.startupMs).toBeGreaterThan(0);
});

test('an import that cannot tell crashes from violations says so, and points to `run`', async () => {
  const [scale, swap] = [junit4('scale'), junit4('swap')];
  const mutations = [1, 2, 3, 4].map((line) => ({ line, kills: [scale], passes: [swap] }));
  const folder = tempFolder({ 'mutations.xml': pitXml(...mutations) });
  await morphrankJson(folder, ['import', 'mutations.xml', '--relation-per', 'test']);
  for (const words of [['prioritize'], ['evaluate', '--details']]) {
    const { stdout } = await morphrank(folder, words);
    expect(stdout).toMatch(/unreached +crashed.*\n1 \(pit, \w+\) +4 +0 +unknown /);
    expect(oneLine(stdout)).toContain(
      'cannot tell a crash from a violation, so crashes count as kills. `morphrank run`',
    );
  }
});

test('the funnel shows the mutants that --screen set aside', () => {
  const mutants = {
    killed: 'vhh',
    same: { outcomes: 'hhh', changed: false },
    aside: { outcomes: '???', changed: false },
  };
  const result = prioritize(storeWith({ mutants }));
  expect(result).toMatchObject({ funnel: { unchanged: 2, noVerdict: 0 }, campaigns: [{ setAside: 1 }] });
  expect(orderText(result)).toContain('`--screen` set aside 1 mutant');
});

function table(prefix, mutants, relations) {
  const random = createRandom(prefix);
  const names = Array.from({ length: relations }, (_, r) => `relation${r}`);
  const row = (_, m) => [prefix + m, ...names.map(() => Number(random.bool(0.3)))].join();
  return lines(['mutant', ...names].join(), ...Array.from({ length: mutants }, row));
}

test('mutants with nothing to match on give weak evidence, and no count of duplicates', async () => {
  const folder = tempFolder({ 'a.csv': table('first', 30, 3), 'b.csv': table('second', 30, 3) });
  for (const name of 'ab') {
    await morphrankJson(folder, ['import', `${name}.csv`, '--subject', 's', '--engine', name, '--sources', name]);
  }
  const { stdout } = await morphrank(folder, ['evaluate', '--details']);
  expect(oneLine(stdout)).toMatch(/Split of s: engine.*weak evidence.*nothing to match on/);
  expect(oneLine(stdout)).not.toMatch(/strong|less those that repeat/);
  expect(stdout).toMatch(/duplicates removed.*\n1 → 2 .* unknown +unknown/);
});

test('evaluate shows its progress on many relations, and keeps it out of the result', async () => {
  const folder = tempFolder({ 'wide.csv': table('m', 40, 400) });
  await morphrankJson(folder, ['import', 'wide.csv', '--rows', 'mutants']);
  const { stdout, stderr } = await morphrank(folder, ['evaluate', '--halvings', 2, '--json']);
  expect(stderr).toMatch(/^0 of (\d+) steps\n.* left\n\1 of \1 steps/s);
  expect(JSON.parse(stdout).relations).toHaveLength(400);
});
