import { Option } from 'commander';
import { mutantHistory, relationHistory, type RelationHistoryQuery } from '../../queries/history.js';
import { historyTable, mutantHistoryTable } from '../../report/query-tables.js';
import { wholeNumber, withStore } from '../command.js';
import { csvRows, defineQuery, printAnswer, type Answer, type QueryFlags } from '../query.js';

const OCCASION = ['campaign', 'engine', 'sources', 'revision', 'createdAt', 'scope', 'complete'] as const;
const FIGURES = ['mutants', 'kills', 'killRate', 'uniqueKills', 'timeMs', 'rank'] as const;

function ofRelations(history: ReturnType<typeof relationHistory>): Answer {
  return {
    json: () => ({ history }),
    csv: () => csvRows(['relation', ...OCCASION, ...FIGURES], history),
    table: () => historyTable(history),
  };
}

function ofMutant(answer: ReturnType<typeof mutantHistory>): Answer {
  const rows = answer.history.map((entry) => ({ key: answer.mutant.key, ...entry }));
  return {
    json: () => answer,
    csv: () => csvRows(['key', ...OCCASION, 'line', 'outcome', 'killers'], rows),
    table: () => mutantHistoryTable(answer),
  };
}

export const command = defineQuery('history', 'follow the relations, or one mutant, over revisions')
  .option('--relation <name>', 'only this relation')
  .addOption(new Option('--mutant <key>', 'show who killed this mutant when').conflicts('relation'))
  .option('--last <n>', 'only the newest n campaigns of each engine and source set', wholeNumber(1))
  .addOption(new Option('--count <what>', 'what counts as a kill').choices(['violations', 'any']).default('violations'))
  .option('--seed <n>', 'breaks ties between ranks', wholeNumber(0), 1)
  .action(({ mutant, ...flags }: QueryFlags & RelationHistoryQuery & { mutant?: string }) =>
    withStore(flags.db, {}, (db) => {
      const answer =
        mutant === undefined ? ofRelations(relationHistory(db, flags)) : ofMutant(mutantHistory(db, mutant, flags));
      printAnswer(flags, answer);
    }),
  );
