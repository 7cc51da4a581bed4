// Repeats the paper's experiment on a real Java program: `run` on two source sets, then `evaluate`.
import { join, resolve } from 'node:path';
import { Argument, program } from 'commander';
import { ExecaError } from 'execa';
import { wholeNumber } from '../../dist/src/cli/command.js';
import { formatTable } from '../../dist/src/report/terminal.js';
import { DEFAULT_STORE } from '../../dist/src/store/database.js';
import { commandsOn } from '../commands.js';
import { PROGRAMS } from './programs.js';

const flags = program
  .addArgument(new Argument('<subject>').choices(Object.keys(PROGRAMS)))
  .option('--sample <n>', 'only n mutants of each engine, stored apart in the target folder', wholeNumber(1))
  .option('--db <file>', 'the store')
  .parse()
  .opts();
const [subject] = program.args;
const { folder, classes, sample } = { ...PROGRAMS[subject], ...flags };
const db = resolve(flags.db ?? (flags.sample ? join(folder, 'target/store.db') : DEFAULT_STORE));
const { morphrankJson, evaluate } = commandsOn(db);

try {
  const chosen = ['--classes', classes, '--sources', 'test1,test2', ...(sample ? ['--sample', sample] : [])];
  const { campaigns } = await morphrankJson('run', folder, ...chosen);
  const ids = campaigns.map(({ id }) => id);
  console.log(formatTable(['measure', subject], await evaluate(subject, ids)));
} catch (error) {
  if (!(error instanceof ExecaError)) throw error;
  process.exitCode = error.exitCode ?? 1;
}
