// What `run` and `check` share: the argument and the flags that say what the subject is.
import type { Command } from 'commander';
import { nameList, wholeNumber } from './command.js';

export function withSubject(command: Command): Command {
  return command
    .argument('[suite]', 'a suite file, a pom.xml, or a folder that holds one (default: this folder)')
    .option('--sources <names>', 'the source sets (default: all)', nameList)
    .option('--seed <n>', "replace the suite's seed", wholeNumber(0))
    .option('--tests <patterns>', 'Java: the tests that are relations (default: *RelationsTest)', nameList)
    .option('--classes <patterns>', "Java: the classes under test (default: the project's own)", nameList)
    .option('--classpath <paths>', 'Java: the compiled classes, tests and jars, in place of Maven');
}
