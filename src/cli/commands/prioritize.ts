import { Option } from 'commander';
import { STRATEGY_NAMES } from '../../analysis/strategies/index.js';
import { someNames } from '../../analysis/wording.js';
import { packMap } from '../../model/packed-map.js';
import { toOrderFile } from '../../ordering/order-file-content.js';
import { learnOrder, type PrioritizeOptions } from '../../ordering/prioritize.js';
import { changeLines } from '../../report/change-text.js';
import { orderRows, orderText } from '../../report/order-text.js';
import { gradleFilter, surefireFilter } from '../../report/test-filters.js';
import { writeOutputFile } from '../../system/output-file.js';
import { defineAnalysis, withChange } from '../analysis-flags.js';
import { duration, inform, printResult, warn, wholeNumber, withStore } from '../command.js';
import { printAnswer, type QueryFlags } from '../query.js';

interface Flags extends Omit<PrioritizeOptions, 'sources'> {
  db: string;
  json?: boolean;
  format: QueryFlags['format'] | 'surefire' | 'gradle';
  budget?: number;
  out?: string;
}

const FORMATS = ['csv', 'surefire', 'gradle'];

export const command = withChange(
  defineAnalysis('prioritize', 'print the order in which to run the relations', FORMATS),
)
  .addOption(
    new Option('--strategy <name>', 'how to choose the next relation (default: fault)').choices(STRATEGY_NAMES),
  )
  .option('--campaign <id>', 'learn from this campaign instead of all current ones', wholeNumber(1))
  .option('--top <n>', 'keep only the first n relations, and any that are new', wholeNumber(1))
  .option('--budget <time>', 'keep only the first relations that fit, such as 30s', duration)
  .option('--out <file>', 'also write an order file, for `check` and the Vitest and JUnit plugins')
  .action(({ format, ...flags }: Flags) =>
    withStore(flags.db, {}, async (db) => {
      const { result, signatures, map } = learnOrder(db, { ...flags, budgetMs: flags.budget });
      result.warnings.forEach(warn);
      if (result.change && format !== 'table' && format !== 'json') changeLines(result.change).forEach(inform);
      if (format === 'surefire' || format === 'gradle') {
        const filter = format === 'surefire' ? surefireFilter : gradleFilter;
        printResult({}, result, () => filter(result.order.flatMap(({ tests }) => tests)));
        const missed = result.order.flatMap(({ relation, tests }) => (tests.length === 0 ? relation : []));
        if (missed.length > 0) warn(`The filter leaves out ${someNames(missed)}, for which no Java test is known.`);
      } else {
        const answer = { json: () => result, csv: () => orderRows(result), table: () => orderText(result) };
        printAnswer({ ...flags, format }, answer);
      }
      if (flags.out === undefined) return;
      const content = { ...toOrderFile(result, signatures), map: packMap(map()) };
      await writeOutputFile(flags.out, `${JSON.stringify(content, null, 2)}\n`);
      inform(`Wrote ${flags.out}`);
    }),
  );
