import { Option, type Command } from 'commander';
import { runCampaigns, type RunOptions, type RunResult } from '../../campaign/run.js';
import { findSuite } from '../../runners/find-suite.js';
import { parseShard } from '../../model/shard.js';
import { nextSteps } from '../../queries/next-steps.js';
import { nextStepsText } from '../../report/next-steps-text.js';
import { formatDuration } from '../../report/duration.js';
import {
  defineCommand,
  inform,
  nameList,
  printCampaigns,
  printResult,
  warn,
  wholeNumber,
  withStore,
} from '../command.js';
import type { CommonFlags } from '../command.js';
import { showProgress } from '../progress.js';
import { withSubject } from '../subject-flags.js';

type Flags = CommonFlags & Omit<RunOptions, 'engines'> & { engine?: string[]; covered?: string };

function summary({ reuse: { cells, reused }, time }: Omit<RunResult, 'campaigns'>): string {
  const took = `Took ${formatDuration(time.wallMs)}.`;
  if (reused === 0) return took;
  return [
    `${took} Reused ${reused} of ${cells} cells (${Math.floor((100 * reused) / cells)}%).`,
    'Reuse cannot see changes in environment variables, services or other programs: after one, use --fresh.',
  ].join('\n');
}

export const command: Command = withSubject(
  defineCommand('run', 'run every relation on every mutant, and store the kill matrix'),
)
  .option('--engine <names>', 'stryker or classic; for Java, pit or classic (default: both)', nameList)
  .option('--mutants <path>', 'a folder of patches or exported mutants, in place of the engines')
  .option('--screen', 'programs: set aside a mutant that changes no output of a source input')
  .option('--covered <file>', 'leave out the mutants on lines that this LCOV or JaCoCo report shows uncovered')
  .option('--concurrency <n>', 'the number of workers (default: one a core)', wholeNumber(1))
  .option('--sample <n>', 'draw so many mutants of each engine', wholeNumber(1))
  .option('--since <ref>', 'mutate only the lines changed since this git revision')
  .option('--shard <k/n>', 'run part K of N, or `auto` under Slurm or GitLab', (text) => parseShard(text))
  .addOption(
    new Option('--isolation <kind>', 'give every cell a new process; slow, and seldom needed').choices(['process']),
  )
  .option('--fresh', 'reuse nothing from earlier runs')
  .addOption(
    new Option('--coverage-only', 'measure times and coverage, and run no mutant').conflicts([
      'engine',
      'sample',
      'since',
      'shard',
    ]),
  )
  .action(async (path: string | undefined, flags: Flags) => {
    const suite = await findSuite(path, flags);
    const isCovered =
      flags.covered === undefined
        ? undefined
        : await (await import('../../importers/covered-lines.js')).readCoveredLines(flags.covered, warn);
    const progress = showProgress();
    progress.stage('loading the subject');
    const options = {
      ...flags,
      engines: flags.engine,
      isCovered,
      onNote: progress.around(inform),
      onWarning: progress.around(warn),
      onStage: progress.stage,
      onProgress: progress.update,
    };
    const { campaigns, ...result } = await withStore(flags.db, { create: true }, async (db) => {
      const result = await runCampaigns(db, suite, options);
      return { ...result, next: nextSteps(db, result.campaigns) };
    }).finally(progress.stop);
    inform(summary(result));
    printCampaigns(flags, campaigns, result);
    const advice = nextStepsText(result.next, command.getOptionValueSource('db') === 'cli' ? flags.db : undefined);
    if (!flags.json && advice) printResult({}, advice, () => `\n${advice}`);
  });
