// Do ordering and evaluating a large matrix keep pace with reading it? Each is timed in a fresh process, after its
// start, so that it runs as cold as a command does and its memory is its own.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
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
const [FILES, EDITED_FILES] = [1000, 20];
const ROUNDS = 3;
const TARGETS = { order: 1, since: 2, evaluate: 10, megabytes: 500 };

const STORES = {
  'one campaign': [{}],
  'two engines, two source sets': ['stryker', 'classic'].flatMap((engine) =>
    ['a', 'b'].map((sources) => ({ engine, sources })),
  ),
};

const TASKS = {
  read: (db) => listCampaigns(db).map(({ id }) => readMatrix(db, id)),
  prioritize: (db) => prioritize(db),
  since(db) {
    const { change } = prioritize(db, { since: 'HEAD' });
    if (change.places.length !== EDITED_FILES) throw new Error(`${change.places.length} changed places were found`);
  },
  evaluate: (db) => evaluate(db),
};

/** Commits the files that the mutants lie in, then edits a line in some. Returns the commit. */
function changedProject(folder) {
  const path = (i) => join(folder, `src/file${String(i).padStart(3, '0')}.ts`);
  const text = Array.from({ length: 100 }, (_, line) => `x + ${line};\n`).join('');
  const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', '-c', 'commit.gpgsign=false'];
  const git = (...words) => execFileSync('git', [...identity, ...words], { cwd: folder, encoding: 'utf8' });
  mkdirSync(join(folder, 'src'));
  for (let i = 0; i < FILES; i++) writeFileSync(path(i), text);
  git('init', '--quiet');
  git('add', 'src');
  git('commit', '--quiet', '-m', 'Start');
  for (let i = 0; i < EDITED_FILES; i++) writeFileSync(path(i * 10), text.replace('x + 50', 'x - 50'));
  return git('rev-parse', 'HEAD').trim();
}

/** The campaigns share the mutants between them, and have coverage and times, so that every strategy is scored. */
function fill(file, campaigns, revision) {
  const db = openDatabase(file, { create: true });
  const statements = Array.from(
    { length: STATEMENTS },
    (_, i) => `src/file${String(Math.floor(i / 100)).padStart(3, '0')}.ts:${(i % 100) + 1}`,
  );
  for (const fields of campaigns) {
    const id = generateCampaign(db, { mutants: MUTANTS / campaigns.length, relations: RELATIONS, revision, ...fields });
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
  const measure = (task) =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), task, file], { cwd: dirname(file) }));
  const rounds = Array.from({ length: ROUNDS }, () => Object.keys(TASKS).map(measure));
  const [read, prioritized, since, evaluated] = rounds[0].map((_, task) =>
    median(rounds.map((round) => round[task].ms)),
  );
  const megabytes = Math.max(...rounds.flat().map((run) => run.megabytes));
  const row = (what, amount, ratio, value, target) => {
    if (value > target) process.exitCode = 1;
    return [name, what, amount, ratio, `at most ${target}: ${value > target ? 'MISSED' : 'met'}`];
  };
  const timed = (what, ms, target) => row(what, `${ms.toFixed(0)} ms`, (ms / read).toFixed(2), ms / read, target);
  return [
    [name, 'reading', `${read.toFixed(0)} ms`, '1.00', ''],
    timed('prioritize, less reading', prioritized - read, TARGETS.order),
    row(
      'prioritize --since, over plain',
      `${since.toFixed(0)} ms`,
      (since / prioritized).toFixed(2),
      since / prioritized,
      TARGETS.since,
    ),
    timed('evaluate, with reading and storing', evaluated, TARGETS.evaluate),
    row('peak memory', `${megabytes.toFixed(0)} MB`, '', megabytes, TARGETS.megabytes),
  ];
}

function main() {
  const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
  try {
    const revision = changedProject(folder);
    const rows = Object.entries(STORES).flatMap(([name, campaigns], i) => {
      const file = join(folder, `${i}.db`);
      fill(file, campaigns, revision);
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
