import { Option } from 'commander';
import { listMutants, type MutantQuery } from '../../queries/list-mutants.js';
import { FACT_FIELDS } from '../../model/answers.js';
import { FATES } from '../../model/fate.js';
import { OUTCOMES } from '../../model/outcome.js';
import { mutantsTable } from '../../report/query-tables.js';
import { wholeNumber, withStore } from '../command.js';
import { csvRows, defineQuery, printAnswer, type QueryFlags } from '../query.js';

const TABLE_ROWS = 50;

export const command = defineQuery('mutants', 'list mutants; survivors that change an output come first')
  .addOption(
    new Option('--campaign <id>', 'look at this campaign instead of the newest ones')
      .argParser(wholeNumber(1))
      .conflicts(['engine', 'sources', 'revision', 'after', 'before']),
  )
  .option('--survivors', 'only mutants that no relation notices')
  .option('--file <path>', 'only this file, folder or Java class')
  .option('--operator <name>', 'only this operator')
  .addOption(new Option('--outcome <outcome>', 'only this outcome').choices([...new Set([...FATES, ...OUTCOMES])]))
  .option('--killer <relation>', 'only mutants that this relation kills')
  .option('--limit <n>', `at most this many (default: ${TABLE_ROWS} in a table, otherwise all)`, wholeNumber(1))
  .action((flags: QueryFlags & MutantQuery & { limit?: number }) =>
    withStore(flags.db, {}, (db) => {
      const { campaigns, mutants } = listMutants(db, flags);
      const shown = mutants.slice(0, flags.limit);
      printAnswer(flags, {
        json: () => ({ campaigns, total: mutants.length, mutants: shown }),
        csv: () => csvRows([...FACT_FIELDS, 'engine', 'campaigns', 'outcome', 'changed', 'killers'], shown),
        table: () => mutantsTable(campaigns, mutants, flags.limit ?? TABLE_ROWS),
      });
    }),
  );
