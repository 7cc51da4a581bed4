// Repeats the paper's experiment on the real BBMap, with the commands that docs/programs.md gives to users.
import { join, resolve } from 'node:path';
import { program } from 'commander';
import { ExecaError } from 'execa';
import { wholeNumber } from '../../dist/src/cli/command.js';
import { UserError } from '../../dist/src/model/user-error.js';
import { formatTable } from '../../dist/src/report/terminal.js';
import { DEFAULT_STORE } from '../../dist/src/store/database.js';
import { commandsOn } from '../commands.js';
import { COVERAGE, COVERED, exportMutants, fetchTools, measureCoverage, MUTANTS, SUITE } from './prepare.js';
import { TARGET, unpack } from './unpack.js';

/** Of PIT's 5,636. Enough for about 100 to count on each genome, as in the paper. */
const DRAWN = 1100;

const flags = program
  .option('--sample <n>', 'only n of the covered mutants, stored apart in the target folder', wholeNumber(1))
  .option('--db <file>', 'the store')
  .parse()
  .opts();
const db = resolve(flags.db ?? (flags.sample ? join(TARGET, 'store.db') : DEFAULT_STORE));
const { morphrank, morphrankJson, evaluate } = commandsOn(db);

/** What the order saves on the clock. */
async function savings() {
  const { average, verdict } = await morphrankJson('evaluate', '--subject', 'bbmap', '--no-store');
  const seconds = (...times) => times.map((ms) => (ms == null ? '-' : (ms / 1000).toFixed(1))).join(', ');
  const { fault, random } = average.strategies;
  return [
    ['seconds to detect: fault, random', seconds(fault.meanTimeToDetectMs, random.meanTimeToDetectMs)],
    [`seconds of all relations, and of the first ${verdict.size}`, seconds(verdict.time?.allMs, verdict.time?.firstMs)],
  ];
}

try {
  await Promise.all([unpack(), fetchTools()]);
  console.log("\n# bbmap: coverage and PIT's mutants\n");
  await Promise.all([measureCoverage(), exportMutants(DRAWN)]);

  console.log('\n# bbmap: the campaigns, which resume if they are interrupted\n');
  const chosen = ['--mutants', MUTANTS, '--covered', COVERED, ...(flags.sample ? ['--sample', flags.sample] : [])];
  const { campaigns } = await morphrankJson('run', SUITE, ...chosen, '--screen');
  for (const { id, sources } of campaigns) await morphrank('import', join(COVERAGE, sources), '--into', id);
  const ids = campaigns.map(({ id }) => id);
  console.log(formatTable(['measure', 'bbmap'], [...(await evaluate('bbmap', ids)), ...(await savings())]));
} catch (error) {
  if (!(error instanceof UserError || error instanceof ExecaError)) throw error;
  console.error(`error: ${error.shortMessage ?? error.message}`);
  process.exitCode = 1;
}
