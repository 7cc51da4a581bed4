// Stock Stryker is the oracle: it switches mutants in instrumented code, where morphrank edits the plain source.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { morphrankJson, ROOT, tempFolder } from '../support/cli.js';
import { stockStryker } from '../support/stock-stryker.js';

const SUITE = join(ROOT, 'test/mutation/fixtures/till/till.relations.ts');

/** Where the two differ: stock Stryker's status, and the outcomes of the relations in the suite's order. */
const DIFFERENCES = {
  // Stock Stryker gives up on the whole mutant when one test hangs, and names no test. Here that costs one cell, and
  // the first of these mutants is seen to be killed.
  '30:44-55 left <= 1000': ['Timeout', 'timeout violated timeout timeout timeout'],
  '30:57-69 left += 1000': ['Timeout', 'timeout timeout timeout timeout timeout'],
  // The module throws while it loads. No test runs, so none fails: Stryker 9 says Survived, and Stryker 10 RuntimeError.
  '12:25-30 2 - 3': [expect.stringMatching(/^(Survived|RuntimeError)$/), 'crashed crashed crashed crashed crashed'],
};

const nameOf = (line, column, endColumn, replacement) => `${line}:${column}-${endColumn} ${replacement}`;

let relations: string[];
let stock;
let ours: Map<string, Record<string, string>>;

async function runStock() {
  // The fixture's hangs run into Stryker's hit limit, so no verdict depends on its clock.
  const { report } = await stockStryker({ suite: SUITE, copyOnRun: true, stryker: { timeoutMS: 120_000 } });
  const { tests } = report.testFiles['stock.test.mjs'];
  const named = (ids = []) => tests.filter(({ id }) => ids.includes(id)).map(({ name }) => name);
  relations = tests.map(({ name }) => name);
  stock = report.files['till.ts'].mutants.map((mutant) => ({
    ...mutant,
    name: nameOf(
      mutant.location.start.line,
      mutant.location.start.column,
      mutant.location.end.column,
      mutant.replacement,
    ),
    killedBy: named(mutant.killedBy),
    coveredBy: named(mutant.coveredBy),
  }));
}

async function runOurs() {
  const folder = tempFolder();
  const db = ['--db', join(folder, 'store.db')];
  await morphrankJson(folder, ['run', SUITE, '--engine', 'stryker', ...db]);
  const query = `SELECT line, start_column, end_column, replacement, relation, cells.outcome
    FROM mutants JOIN cells USING (campaign, mutant)`;
  ours = new Map();
  for (const cell of (await morphrankJson(folder, ['sql', query, ...db])).rows) {
    const name = nameOf(cell.line, cell.start_column, cell.end_column, cell.replacement);
    ours.set(name, { ...ours.get(name), [cell.relation]: cell.outcome });
  }
}

beforeAll(() => Promise.all([runStock(), runOurs()]));

const outcomesOf = ({ name }) => relations.map((relation) => ours.get(name)![relation]);
const relationsWith = (mutant, pattern: RegExp) => relations.filter((_, i) => pattern.test(outcomesOf(mutant)[i]));
const agreed = () => stock.filter(({ name }) => !(name in DIFFERENCES));
const byName = (mutants, valueOf) => Object.fromEntries(mutants.map((mutant) => [mutant.name, valueOf(mutant)]));

describe('against stock Stryker', () => {
  it('the fixture draws a mutant from every mutator, and every verdict', async () => {
    // The package does not export its list.
    const list = join(ROOT, 'node_modules/@stryker-mutator/instrumenter/dist/src/mutators/mutate.js');
    const { allMutators } = await import(pathToFileURL(list).href);
    expect(new Set(agreed().map(({ mutatorName }) => mutatorName))).toEqual(new Set(allMutators.map((m) => m.name)));
    expect(new Set(agreed().map(({ status }) => status))).toEqual(new Set(['Killed', 'Survived', 'NoCoverage']));
  });

  it('the mutants are the same', () => {
    expect([...ours.keys()].sort()).toEqual(stock.map(({ name }) => name).sort());
  });

  it('the relations that are violated or crash are the tests that fail', () => {
    expect(byName(agreed(), (mutant) => relationsWith(mutant, /violated|crashed|timeout|unknown/))).toEqual(
      byName(agreed(), ({ killedBy }) => killedBy),
    );
  });

  it('the first failure is a violation or a crash in both', () => {
    const killed = agreed().filter(({ status }) => status === 'Killed');
    expect(byName(killed, (mutant) => ours.get(mutant.name)![mutant.killedBy[0]])).toEqual(
      byName(killed, ({ statusReason }) => (statusReason === 'violated' ? 'violated' : 'crashed')),
    );
  });

  it('the relations that reach a mutant are the tests that cover it', () => {
    // Stock Stryker credits no test with the code that runs while a module loads.
    const covered = stock.filter((mutant) => !mutant.static);
    expect(byName(covered, (mutant) => relationsWith(mutant, /^(?!unreached)/))).toEqual(
      byName(covered, ({ coveredBy }) => coveredBy),
    );
  });

  it('hangs and a crash on loading differ as explained', () => {
    const differing = stock.filter(({ name, status }) => name in DIFFERENCES || status === 'Timeout');
    expect(byName(differing, (mutant) => [mutant.status, outcomesOf(mutant).join(' ')])).toEqual(DIFFERENCES);
  });
});
