import { Option } from 'commander';
import { SPLITS } from '../../ordering/choose-split.js';
import { evaluate, type EvaluateOptions } from '../../ordering/evaluate.js';
import { evaluationRows, evaluationText } from '../../report/evaluation-text.js';
import { defineAnalysis } from '../analysis-flags.js';
import { warn, wholeNumber, withStore } from '../command.js';
import { showProgress, type Progress } from '../progress.js';
import { printAnswer, type QueryFlags } from '../query.js';

const numeric = (flags: string, description: string, conflicts: string[]): Option =>
  new Option(flags, description).argParser(wholeNumber(1)).conflicts(conflicts);
const CHOSEN = ['split', 'campaign', 'halvings'];
const STORED = [...CHOSEN, 'prioritizeOn', 'validateOn', 'subject', 'revision', 'engine', 'count', 'seed'];

function withProgress<Result>(work: (onProgress: Progress['update']) => Result): Result {
  const progress = showProgress('steps');
  try {
    return work(progress.update);
  } finally {
    progress.stop();
  }
}

export const command = defineAnalysis('evaluate', 'judge the strategies on mutants that they did not learn from', [
  'csv',
])
  .addOption(new Option('--split <kind>', 'how to divide the mutants (default: the first possible)').choices(SPLITS))
  .addOption(numeric('--prioritize-on <id>', 'learn from this campaign', CHOSEN))
  .addOption(numeric('--validate-on <id>', 'judge on this campaign', CHOSEN))
  .addOption(numeric('--campaign <id>', 'halve this campaign alone', []))
  .addOption(numeric('--halvings <n>', 'how often the location split halves (default: up to 20)', []))
  .addOption(numeric('--repeat <id>', 'use a stored split again', STORED))
  .option('--shared-relations', 'leave out relations that some campaigns lack')
  .option('--no-store', 'do not keep the split in the store')
  .option('--details', 'also print the funnels, the curves, the tests of significance and each relation')
  .action((flags: EvaluateOptions & QueryFlags & { details?: boolean }) =>
    withStore(flags.db, {}, (db) => {
      const result = withProgress((onProgress) => evaluate(db, { ...flags, onProgress }));
      result.warnings.forEach(warn);
      printAnswer(flags, {
        json: () => result,
        csv: () => evaluationRows(result),
        table: () => evaluationText(result, flags),
      });
    }),
  );
