// The command line, as the scripts that repeat the paper's experiment use it.
import { join } from 'node:path';
import { execa } from 'execa';
import { figures } from './figures.js';

const CLI = join(import.meta.dirname, '../dist/src/cli/main.js');

export function commandsOn(db) {
  async function morphrank(...args) {
    const { stdout } = await execa(process.execPath, [CLI, ...args.map(String), '--db', db], { stderr: 'inherit' });
    return stdout;
  }

  const morphrankJson = async (...args) => JSON.parse(await morphrank(...args, '--json'));

  /** Prints the evaluation, and returns the paper's measures. */
  async function evaluate(subject, campaigns) {
    console.log(`\n# ${subject}: evaluation\n\n${await morphrank('evaluate', '--subject', subject)}\n`);
    const killers = `SELECT killers FROM mutants WHERE outcome = 'killed' AND campaign IN (${campaigns})`;
    return figures(await morphrankJson('evaluate', '--subject', subject), (await morphrankJson('sql', killers)).rows);
  }

  return { morphrank, morphrankJson, evaluate };
}
