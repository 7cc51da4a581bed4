import { Option } from 'commander';
import { runCampaigns, type RunOptions, type RunResult } from '../../campaign/run.js';
import { findSuite } from '../../runners/find-suite.js';
import { parseShard } from '../../model/shard.js';
import { formatDuration } from '../../report/duration.js';
import { defineCommand, inform, nameList, printCampaigns, warn, wholeNumber, withStore } from '../command.js';
import type { CommonFlags } from '../command.js';
import { showProgress } from '../progress.js';

type Flags = CommonFlags & Omit<RunOptions, 'engines'> & { engine?: string[] };

function summary({ reuse: { cells, reused }, time }: RunResult): string {
  const took = `Took ${formatDuration(time.wallMs)}.`;
  if (reused === 0) return took;
  return [
    `${took} Reused ${reused} of ${cells} cells (${Math.floor((100 * reused) / cells)}%).`,
    'Reuse cannot see changes in environment variables, services or other programs: after one, use --fresh.',
  ].join('\n');
}

export const command = defineCommand('run', 'run mutation campaigns on a suite of relations')
  .argument('[suite]', 'the suite file (default: the only *.relations.ts or .js under this folder)')
  .option('--engine <names>', 'stryker or classic (default: both)', nameList)
  .option('--sources <names>', 'the source sets (default: all)', nameList)
  .option('--concurrency <n>', 'the number of workers (default: one a core)', wholeNumber(1))
  .option('--sample <n>', 'draw so many mutants of each engine', wholeNumber(1))
  .option('--seed <n>', "replace the suite's seed", wholeNumber(0))
  .option('--since <ref>', 'mutate only the lines changed since this git revision')
  .option('--shard <k/n>', 'run part K of N, or `auto` under Slurm or GitLab', (text) => parseShard(text))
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
    const suite = await findSuite(path);
    const progress = showProgress();
    const options = { ...flags, engines: flags.engine, onWarning: warn, onProgress: progress.update };
    const result = await withStore(flags.db, { create: true }, (db) => runCampaigns(db, suite, options)).finally(
      progress.stop,
    );
    inform(summary(result));
    printCampaigns(flags, result.campaigns, { reuse: result.reuse, time: result.time });
  });
