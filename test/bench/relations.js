// Does `evaluate` keep pace with the number of relations? Whole commands, on tables of 200 and of 2,000.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { createRandom } from '../../dist/src/suite/random.js';
import { target } from './timed-run.js';

const CLI = join(import.meta.dirname, '../../dist/src/cli/main.js');
const MUTANTS = 1000;
const SIZES = [200, 2000];
/** The share of cells that are kills. Where it is high, the greedy choice starts afresh more often. */
const DENSITIES = [0.02, 0.3];
const MOST_TIMES = 15;

const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function secondsFor(relations, density) {
  const random = createRandom(relations, density);
  const names = Array.from({ length: relations }, (_, r) => `relation${r}`);
  const rows = Array.from({ length: MUTANTS }, (_, m) => {
    return [`m${m}`, 'a.ts', (m >> 1) + 1, ...names.map(() => Number(random.bool(density)))];
  });
  writeFileSync(join(folder, 'kills.csv'), [['mutant', 'file', 'line', ...names], ...rows].join('\n'));
  const morphrank = (...words) =>
    execaSync(process.execPath, [CLI, ...words, '--db', `${relations}-${density}.db`], { cwd: folder });
  morphrank('import', 'kills.csv', '--rows', 'mutants');
  return morphrank('evaluate').durationMs / 1000;
}

for (const density of DENSITIES) {
  const [few, many] = SIZES.map((relations) => secondsFor(relations, density));
  const times = `${few.toFixed(1)} s for ${SIZES[0]} relations, ${many.toFixed(1)} s for ${SIZES[1]}`;
  const claim = `${100 * density}% kills: ${times}: ${(many / few).toFixed(1)} times, at most ${MOST_TIMES}`;
  target(claim, many <= MOST_TIMES * few);
}
