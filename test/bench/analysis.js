// Do ordering and evaluating a large matrix keep pace with reading it? Each is timed in a fresh process, after its
// start, so that it runs as cold as a command does and its memory is its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { evaluate } from '../../dist/src/ordering/evaluate.js';
import { prioritize } from '../../dist/src/ordering/prioritize.js';
import { formatTable } from '../../dist/src/report/terminal.js';
import { listCampaigns } from '../../dist/src/store/campaigns.js';
import { writeCoverage } from '../../dist/src/store/coverage.js';
import { openDatabase } from '../../dist/src/store/database.js';
import { readMatrix, readRelations } from '../../dist/src/store/matrix.js';
import { createRandom } from '../../dist/src/suite/random.js';
import { generateCampaign } from '../support/generated-campaigns.js';

const MUTANTS = 100_000;
const RELATIONS = 100;
const STATEMENTS = 2000;
const ROUNDS = 5;
const TARGETS = { order: 1, evaluate: 10, megabytes: 500 };

const STORES = {
  'one campaign': [{}],
  'two engines, two source sets': ['stryker', 'classic'].flatMap((engine) =>
    ['a', 'b'].map((sources) => ({ engine, sources })),
  ),
};

const TASKS = {
  read: (db) => listCampaigns(db).map(({ id }) => readMatrix(db, id)),
  prioritize: (db) => prioritize(db),
  evaluate: (db) => evaluate(db),
};

/** The campaigns share the mutants between them, and have coverage and times, so that every strategy is scored. */
function fill(file, campaigns) {
  const db = openDatabase(file, { create: true });
  const statements = Array.from({ length: STATEMENTS }, (_, i) => `src/file.ts:${i}`);
  for (const fields of campaigns) {
    const id = generateCampaign(db, { mutants: MUTANTS / campaigns.length, relations: RELATIONS, ...fields });
    for (const kind of ['statement', 'branch', 'differential']) {
      const random = createRandom(kind, id);
      const covered = ({ name }) => [name, random.sample(statements, random.int(1, STATEMENTS / 2))];
      writeCoverage(db, id, { kind, caveat: null, items: new Map(readRelations(db, id).map(covered)) });
    }
  }
  db.close();
}

function measureHere(task, file) {
  const db = openDatabase(file);
  db.exec('DELETE FROM split');
  const start = performance.now();
  TASKS[task](db);
  console.log(JSON.stringify({ ms: performance.now() - start, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function rowsFor(name, file) {
  const measure = (task) => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), task, file]));
  const rounds = Array.from({ length: ROUNDS }, () => Object.keys(TASKS).map(measure));
  const [read, prioritized, evaluated] = rounds[0].map((_, task) => median(rounds.map((round) => round[task].ms)));
  const megabytes = Math.max(...rounds.flat().map((run) => run.megabytes));
  const row = (what, amount, ratio, value, target) => {
    if (value > target) process.exitCode = 1;
    return [name, what, amount, ratio, `at most ${target}: ${value > target ? 'MISSED' : 'met'}`];
  };
  const timed = (what, ms, target) => row(what, `${ms.toFixed(0)} ms`, (ms / read).toFixed(2), ms / read, target);
  return [
    [name, 'reading', `${read.toFixed(0)} ms`, '1.00', ''],
    timed('prioritize, less reading', prioritized - read, TARGETS.order),
    timed('evaluate, with reading and storing', evaluated, TARGETS.evaluate),
    row('peak memory', `${megabytes.toFixed(0)} MB`, '', megabytes, TARGETS.megabytes),
  ];
}

function main() {
  const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
  try {
    const rows = Object.entries(STORES).flatMap(([name, campaigns], i) => {
      const file = join(folder, `${i}.db`);
      fill(file, campaigns);
      return rowsFor(name, file);
    });
    console.log(`Analysis of ${MUTANTS} mutants by ${RELATIONS} relations; medians of ${ROUNDS}`);
    console.log(formatTable(['store', 'step', 'cost', 'ratio', 'target'], rows));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[2] in TASKS) measureHere(process.argv[2], process.argv[3]);
else main();
