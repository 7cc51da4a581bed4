// Does a query about one campaign stay quick as the store grows? Timed inside the process, with opening the store:
// the start of Node would hide any difference.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diffCampaigns } from '../../dist/src/queries/diff.js';
import { mutantHistory, relationHistory } from '../../dist/src/queries/history.js';
import { listMutants } from '../../dist/src/queries/list-mutants.js';
import { formatTable } from '../../dist/src/report/terminal.js';
import { listCampaigns, summarize } from '../../dist/src/store/campaigns.js';
import { openDatabase } from '../../dist/src/store/database.js';
import { querySql } from '../../dist/src/store/read-only-query.js';
import { generateCampaign } from '../support/generated-campaigns.js';

const SIZES = [20, 200];
const SHAPE = { mutants: 2000, relations: 20 };
const ROUNDS = 21;
const TARGET = 2;

const revision = 'r10';
const QUERIES = {
  'campaigns --revision': (db) => listCampaigns(db, { revision }).map((campaign) => summarize(db, campaign)),
  'history --revision': (db) => relationHistory(db, { revision }),
  'history --mutant --revision': (db) => mutantHistory(db, 'stryker-7', { revision }).history,
  'mutants --campaign': (db) => listMutants(db, { campaign: 10 }).mutants,
  'mutants --survivors': (db) => listMutants(db, { survivors: true }).mutants,
  'diff r9 r10': (db) => diffCampaigns(db, 'r9', revision).diffs[0].killsLost,
  'sql … WHERE campaign': (db) =>
    querySql(db, 'SELECT relation, count(*) FROM kills WHERE campaign = 10 GROUP BY 1').rows,
  'sql --revision': (db) => querySql(db, 'SELECT outcome, count(*) FROM mutants GROUP BY 1', { revision }).rows,
};

function storeOf(folder, campaigns) {
  const file = join(folder, `${campaigns}.db`);
  const db = openDatabase(file, { create: true });
  for (let n = 1; n <= campaigns; n++) generateCampaign(db, { ...SHAPE, revision: `r${n}` });
  db.close();
  return file;
}

function timeOf(file, query) {
  const start = performance.now();
  const db = openDatabase(file);
  if (query(db).length === 0) throw new Error(`no answer from ${query}`);
  db.close();
  return performance.now() - start;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
try {
  const stores = SIZES.map((size) => storeOf(folder, size));
  const rows = Object.entries(QUERIES).map(([name, query]) => {
    // The stores take turns, so that a change in the machine's load hits both.
    const rounds = Array.from({ length: ROUNDS }, () => stores.map((file) => timeOf(file, query)));
    const [small, large] = stores.map((_, store) => median(rounds.map((round) => round[store])));
    const ratio = large / small;
    if (ratio > TARGET) process.exitCode = 1;
    const times = [small, large].map((ms) => `${ms.toFixed(1)} ms`);
    return [name, ...times, ratio.toFixed(2), `at most ${TARGET}: ${ratio > TARGET ? 'MISSED' : 'met'}`];
  });
  console.log(
    `Queries, on campaigns of ${SHAPE.mutants} mutants by ${SHAPE.relations} relations; medians of ${ROUNDS}`,
  );
  console.log(formatTable(['query', ...SIZES.map((size) => `${size} campaigns`), 'ratio', 'target'], rows));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
