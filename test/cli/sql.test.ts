import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fateOf } from '../../src/model/fate.js';
import { outcomeAt } from '../../src/model/outcome.js';
import { recordCheck } from '../../src/store/checks.js';
import { writeCoverage } from '../../src/store/coverage.js';
import { querySql } from '../../src/store/read-only-query.js';
import { morphrank, morphrankJson, ROOT } from '../support/cli.js';
import { addCampaign, folderWith, openStore } from '../support/past-campaigns.js';

const folder = folderWith(
  { createdAt: '2025-01-10T00:00:00.000Z', times: [10, 20, 30], mutants: { m1: 'vhh', m2: 'vvh', m3: 'hhv' } },
  {
    revision: "r'2",
    createdAt: '2025-02-10T00:00:00.000Z',
    times: [10, 40, 30],
    mutants: { m1: 'vhh', m2: 'vvh', m3: { outcomes: 'hhh', changed: true }, m4: 'hch' },
  },
);
const db = openStore(folder);
const results = [{ relation: 'b', sources: [{ sources: 'small', outcome: 'violated', timeMs: 3 }] }];
recordCheck(db, { subject: 'sort', revision: "r'2", results }, { subject: 's', harness: 'h', relations: new Map() });
writeCoverage(db, 2, { kind: 'statement', caveat: null, items: new Map([['b', ['s1', 's2']]]) });
const manual = readFileSync(join(ROOT, 'docs/queries.md'), 'utf8');

test('the five queries of the manual give the right answers', () => {
  const queries = [...manual.matchAll(/```sql\n([^]*?)```/g)].map(([, sql]) => querySql(db, sql).rows);
  expect(queries).toEqual([
    [['src/sort.ts', 1, 1]],
    [['Arithmetic', 3, 66.7]],
    [['a', 1]],
    [
      ['a', 2, 10, 200],
      ['b', 1, 40, 25],
      ['c', 0, 30, 0],
    ],
    [['b', 1, expect.stringMatching(/^\d{4}-/)]],
  ]);
});

test.each(['campaigns', 'relations', 'mutants', 'cells', 'kills', 'covered_items', 'checks'])(
  'the manual names every column of the view %s',
  (view) => {
    const entry = manual.split('\n').findLast((line) => line.startsWith(`| \`${view}\``));
    const { columns, rows } = querySql(db, `SELECT * FROM ${view}`);
    expect(rows).not.toEqual([]);
    for (const column of columns) expect(entry).toContain(`\`${column}\``);
  },
);

test('the views read every row of letters as the program does', () => {
  const scratch = openStore();
  const row = fc.record({
    outcomes: fc.string({ unit: fc.constantFrom(...'vfcthhssuuu?'), minLength: 3, maxLength: 3 }),
    status: fc.option(
      fc.constantFrom('killed', 'survived', 'uncovered', 'timeout', 'crashed', 'nonviable', 'equivalent', 'not-run'),
      { nil: undefined, freq: 2 },
    ),
  });
  const rows = fc.sample(row, { seed: 1, numRuns: 2000 });
  addCampaign(scratch, { mutants: Object.fromEntries(rows.map((row, i) => [`m${i}`, row])) });
  expect(querySql(scratch, 'SELECT outcome FROM mutants ORDER BY line').rows.flat()).toEqual(rows.map(fateOf));
  const cells = querySql(scratch, 'SELECT outcome FROM cells ORDER BY substr(mutant, 2) + 0, relation').rows.flat();
  expect(cells).toEqual(rows.flatMap(({ outcomes }) => [0, 1, 2].map((i) => outcomeAt(outcomes, i))));
});

test.each([
  'DELETE FROM campaign',
  'DELETE FROM campaign RETURNING id',
  'WITH one AS (SELECT 1) DELETE FROM campaign RETURNING id',
  'SELECT 1; DELETE FROM campaign',
  '/* SELECT */ DROP VIEW kills',
  'PRAGMA user_version = 99',
  'PRAGMA journal_mode = DELETE',
  'EXPLAIN PRAGMA query_only = OFF',
  `ATTACH '${folder}/other.db' AS other`,
  `VACUUM INTO '${folder}/other.db'`,
  'CREATE TEMP TABLE scratch (x)',
  'BEGIN EXCLUSIVE',
  '',
])('refuses "%s" and changes nothing', (sql) => {
  const before = db.serialize();
  expect(() => querySql(db, sql)).toThrow(/only reads|more than one statement/);
  expect(db.serialize().equals(before)).toBe(true);
  expect(existsSync(join(folder, 'other.db'))).toBe(false);
});

test('filters narrow every view', () => {
  const count = (view, filter) => querySql(db, `SELECT count(*) FROM ${view}`, filter).rows[0][0];
  const views = ['campaigns', 'relations', 'mutants', 'cells', 'kills', 'covered_items', 'checks'];
  expect(views.map((view) => count(view, { revision: "r'2" }))).toEqual([1, 3, 4, 12, 3, 2, 1]);
  expect(views.map((view) => count(view, { before: '2025-02-01' }))).toEqual([1, 3, 3, 9, 4, 0, 0]);
  expect(views.map((view) => count(view, { subject: "' OR ''='" }))).toEqual([0, 0, 0, 0, 0, 0, 0]);
});

test('a query about one campaign scans no table', () => {
  for (const view of ['relations', 'mutants', 'cells', 'kills', 'covered_items']) {
    const plan = querySql(db, `EXPLAIN QUERY PLAN SELECT * FROM ${view} WHERE campaign = 2`).rows.map((row) => row[3]);
    expect(plan.filter((step) => /^SCAN (?!item)/.test(step))).toEqual([]);
  }
});

test('keeps repeated and odd column names, long integers and blobs', async () => {
  const sql = `SELECT 1 AS n, 2 AS n, 9007199254740993 AS __proto__, x'ff00' AS bytes; -- done`;
  const { rows } = await morphrankJson(folder, ['sql', sql]);
  expect(JSON.stringify(rows)).toBe('[{"n":1,"n:2":2,"__proto__":"9007199254740993","bytes":"ff00"}]');
});

test('a mistake names the views and exits with 2', async () => {
  const { exitCode, stderr } = await morphrank(folder, ['sql', 'SELECT * FROM survivors']);
  expect(exitCode).toBe(2);
  expect(stderr).toMatch(/no such table: survivors.*campaigns, cells/);
});

test('queries answer while another process holds the write lock', async () => {
  db.exec("BEGIN IMMEDIATE; UPDATE mutant SET outcomes = 'vvv'");
  const [sql, mutants] = await Promise.all([
    morphrank(folder, ['sql', 'SELECT count(*) AS n FROM kills', '--format', 'csv', '--subject', 'sort']),
    morphrankJson(folder, ['mutants', '--survivors']),
  ]).finally(() => db.exec('ROLLBACK'));
  expect(sql.stdout).toBe('n\n7');
  expect(mutants.total).toBe(1);
});
