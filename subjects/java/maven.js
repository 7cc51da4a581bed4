// Runs Maven, and reads what PIT and Surefire say they did. It shares no code with the importers, which it checks.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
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

/** The totals that PIT prints at its end, under the outcomes of the store's `mutants` view. */
export function pitSummary(log) {
  const total = (pattern) => {
    const matches = [...log.matchAll(new RegExp(`^>.* ${pattern}`, 'gm'))];
    if (matches.length === 0) throw new UserError(`PIT's summary has no line like "${pattern}"`);
    return matches.reduce((sum, [, count]) => sum + Number(count), 0);
  };
  const status = (...names) => total(`(?:${names.join('|')}) (\\d+)`);
  return {
    generated: total('Generated (\\d+) mutations'),
    killed: status('KILLED'),
    survived: status('SURVIVED'),
    unreached: status('NO_COVERAGE'),
    timeout: status('TIMED_OUT'),
    crashed: status('MEMORY_ERROR') + status('RUN_ERROR'),
    nonviable: status('NON_VIABLE'),
    'tests run': total('Ran (\\d+) tests'),
  };
}

/** Runs `mvn test`, and returns the tests that ran as `class#method`, in their order. */
export async function testsRun(project, args) {
  const reports = join(project, 'target/surefire-reports');
  rmSync(reports, { recursive: true, force: true });
  const log = await maven(project, ['test', ...args]);
  const tests = readdirSync(reports)
    .filter((name) => name.endsWith('.xml'))
    .flatMap((name) => [
      ...readFileSync(join(reports, name), 'utf8').matchAll(/<testcase name="(\w+)[^"]*" classname="([^"]+)"/g),
    ]);
  // A report has the order within a class and its nested classes, and the log that of the classes.
  const start = (className) => log.search(new RegExp(`Running ${className.split('$')[0]}$`, 'm'));
  tests.sort((a, b) => start(a[2]) - start(b[2]));
  return [...new Set(tests.map(([, method, className]) => `${className}#${method}`))];
}
