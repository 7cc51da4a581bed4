// How soon does the `change` strategy find a held-out fault, beside `fault`? Prints the table of docs/results.md.
//
//   node test/bench/change-ranks.js REPORTS [STORE...]
//
// REPORTS is a folder whose expected.json lists the arguments of `morphrank import` for each report. Every subject of
// each STORE is judged too; the default is the store that `npm run experiment` fills.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore, UserError } from '../../dist/src/api.js';
import { formatTable } from '../../dist/src/report/terminal.js';
import { DEFAULT_STORE } from '../../dist/src/store/database.js';

const CLI = join(import.meta.dirname, '../../dist/src/cli/main.js');
const TARGETS = { onePlace: 0.8, threePlaces: 0.92, worst: 1.05 };

/** For each subject its mean ranks, or why it has none. */
function ranksIn(file, label) {
  const store = openStore(file);
  try {
    return [...new Set(store.campaigns().map(({ subject }) => subject))].map((subject) => {
      const name = label ?? subject;
      try {
        const { change, relations, split } = store.evaluate({ subject, store: false });
        if (!change) return { name, passedOver: 'its mutants have no lines' };
        const [fault, one, three] = [change.fault, change.onePlace, change.threePlaces].map((s) => s.meanRank);
        return { name, split, relations: relations.length, fault, one, three };
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        return { name, passedOver: error.message.split('. ')[0] };
      }
    });
  } finally {
    store.close();
  }
}

function ranksOfReports(reports) {
  const scratch = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
  try {
    const cases = JSON.parse(readFileSync(join(reports, 'expected.json'), 'utf8')).filter(({ exit }) => !exit);
    return cases.flatMap(({ args }, i) => {
      const db = join(scratch, `${i}.db`);
      const words = [CLI, 'import', ...args, '--relation-per', 'test', '--db', db];
      execFileSync(process.execPath, words, { cwd: reports, stdio: 'ignore' });
      return ranksIn(db, args[0].split('/')[0]);
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const [reports, ...named] = process.argv.slice(2);
const stores = named.length > 0 ? named : [DEFAULT_STORE].filter(existsSync);
if (reports === undefined || ![join(reports, 'expected.json'), ...stores].every(existsSync)) {
  console.error('Usage: node test/bench/change-ranks.js REPORTS [STORE...], where REPORTS holds an expected.json');
  process.exit(2);
}
const all = [...stores.flatMap((file) => ranksIn(file)), ...ranksOfReports(reports)];
const judged = all.filter(({ passedOver }) => !passedOver);
const ratios = ['one', 'three'].map((places) => judged.map((ranks) => ranks[places] / ranks.fault));
const [onePlace, threePlaces] = ratios.map((some) => some.reduce((a, b) => a * b) ** (1 / some.length));
const figures = { onePlace, threePlaces, worst: Math.max(...ratios.flat()) };

const rows = judged.map(({ name, split, relations, fault, one, three }) => {
  return [name, split, relations, ...[fault, one, three, one / fault, three / fault].map((value) => value.toFixed(2))];
});
console.log('Mean rank of the first relation that kills a held-out mutant');
console.log(formatTable(['matrix', 'split', 'relations', 'fault', 'one place', 'three', 'ratio', 'of three'], rows));
for (const [name, target] of Object.entries(TARGETS)) {
  const isMet = figures[name] <= target;
  console.log(`${name}: ${figures[name].toFixed(3)}; at most ${target}: ${isMet ? 'met' : 'MISSED'}`);
  if (!isMet) process.exitCode = 1;
}
for (const { name, passedOver } of all) if (passedOver) console.log(`Passed over ${name}: ${passedOver}.`);
