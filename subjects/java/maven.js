// Runs Maven for the scripts of the subjects.
import { execa } from 'execa';
import { UserError } from '../../dist/src/model/user-error.js';

/** Returns Maven's output, and shows it only on failure. */
export async function maven(project, args) {
  console.error(`mvn ${args.join(' ')}`);
  const { all, failed, code } = await execa('mvn', ['--batch-mode', '--no-transfer-progress', ...args], {
    cwd: project,
    all: true,
    reject: false,
  });
  if (code === 'ENOENT') throw new UserError('mvn is not on the PATH. Install Maven and a JDK, 17 or later.');
  if (failed) throw new UserError(`Maven failed in ${project}:\n${all.split('\n').slice(-60).join('\n')}`);
  return all;
}
