// Repeats the paper's experiment on a real Java program, with the commands that docs/java.md gives to users.
import { readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { Argument, program } from 'commander';
import { ExecaError } from 'execa';
import { wholeNumber } from '../dist/src/cli/command.js';
import { UserError } from '../dist/src/model/user-error.js';
import { formatTable } from '../dist/src/report/terminal.js';
import { DEFAULT_STORE } from '../dist/src/store/database.js';
import { commandsOn } from './commands.js';
import { maven, pitSummary, testsRun } from './java/maven.js';

const SOURCE_SETS = ['test1', 'test2'];

program
  .addArgument(new Argument('<subject>').choices(['weka-ibk', 'lingpipe']))
  .option('--sample <n>', 'at most n mutants a class, stored apart in the target folder', wholeNumber(1))
  .option('--violations-only', 'weka-ibk: take no exception for a kill; stored apart in the target folder')
  .option('--threads <n>', "PIT's threads", wholeNumber(1), availableParallelism())
  .option('--db <file>', 'the store')
  .parse();

const [subject] = program.args;
const flags = program.opts();
if (flags.violationsOnly && subject !== 'weka-ibk') program.error('error: --violations-only is for weka-ibk alone');
/** A full run takes enough rounds for the median to be a time of compiled code. */
const timingRounds = flags.sample ? 5 : 101;
const project = join(import.meta.dirname, subject);
const target = join(project, 'target');
const db = resolve(flags.db ?? (flags.sample || flags.violationsOnly ? join(target, 'store.db') : DEFAULT_STORE));
const { morphrank, morphrankJson, evaluate } = commandsOn(db);
const [, revision] = /<subject\.version>(.*)</.exec(readFileSync(join(project, 'pom.xml'), 'utf8'));

try {
  rmSync(target, { recursive: true, force: true });
  const campaigns = [];
  for (const sources of SOURCE_SETS) campaigns.push(await runCampaign(sources));
  console.log(formatTable(['measure', subject], await evaluate(subject, campaigns)));
  await runTopThree();
} catch (error) {
  if (!(error instanceof UserError || error instanceof ExecaError)) throw error;
  console.error(`error: ${error.shortMessage ?? error.message}`);
  process.exitCode = 1;
}

async function runCampaign(sources) {
  console.log(`\n# ${subject} ${revision}, ${sources}: coverage, times and PIT's full matrix\n`);
  // Two test runs, because JaCoCo's agent would slow down the one that is timed.
  const coverage = join(target, 'relation-coverage', sources);
  await maven(project, [
    `-Dsources=${sources}`,
    '-Drehearsals=1',
    `-Dmorphrank.coverage=${coverage}`,
    'jacoco:prepare-agent',
    'test',
  ]);
  const reports = join(target, 'pit-reports', sources);
  const log = await maven(project, [
    `-Dsources=${sources}`,
    `-Drehearsals=${timingRounds}`,
    `-Dthreads=${flags.threads}`,
    `-DreportsDirectory=${reports}`,
    ...(flags.violationsOnly ? ['-DviolationsOnly=true'] : []),
    ...(flags.sample ? [`-Dfeatures=+CLASSLIMIT(limit[${flags.sample}])`] : []),
    'test',
    'pitest:mutationCoverage',
  ]);

  const names = ['--subject', subject, '--revision', revision, '--sources', sources];
  const [{ id, cells }] = (await morphrankJson('import', reports, ...names)).campaigns;
  await morphrank('import', coverage, join(target, 'relation-times.csv'), '--into', id);
  await compareCounts(id, cells, pitSummary(log));
  return id;
}

async function compareCounts(campaign, cells, summary) {
  const { rows } = await morphrankJson('sql', `SELECT outcome FROM mutants WHERE campaign = ${campaign}`);
  const totals = { generated: rows.length, 'tests run': cells.failed + cells.held };
  const counts = Object.entries(summary).map(([name, count]) => [
    name,
    count,
    totals[name] ?? rows.filter(({ outcome }) => outcome === name).length,
  ]);
  console.log(formatTable(['', "PIT's summary", 'imported'], counts));
  if (counts.some(([, pit, imported]) => pit !== imported))
    throw new UserError("the import differs from PIT's summary");
}

async function runTopThree() {
  console.log(`\n# ${subject}: Maven runs the top three relations\n`);
  const file = join(target, 'morphrank-order.json');
  const filter = await morphrank('prioritize', '--subject', subject, '--top', 3, '--format', 'surefire', '--out', file);
  const wanted = JSON.parse(readFileSync(file, 'utf8')).order.flatMap(({ tests }) => tests);
  const ran = await testsRun(project, [filter, `-Dmorphrank.order=${file}`]);
  console.log(ran.map((test, place) => `${place + 1}. ${test}`).join('\n'));
  if (wanted.length !== 3 || ran.join() !== wanted.join()) throw new UserError(`the order was ${wanted.join(', ')}`);
}
