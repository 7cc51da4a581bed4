import { formatTable } from '../../report/terminal.js';
import { querySql } from '../../store/read-only-query.js';
import { withStore } from '../command.js';
import { defineQuery, filterOf, printAnswer, type QueryFlags } from '../query.js';

export const command = defineQuery('sql', 'run a read-only query on the views that docs/queries.md describes')
  .argument('<query>', 'one SELECT statement')
  .action((query: string, flags: QueryFlags) =>
    withStore(flags.db, {}, (db) => {
      const { columns, rows } = querySql(db, query, filterOf(flags));
      printAnswer(flags, {
        json: () => ({
          columns,
          rows: rows.map((row) => Object.fromEntries(columns.map((name, column) => [name, row[column]]))),
        }),
        csv: () => [columns, ...rows],
        table: () => formatTable(columns, rows),
      });
    }),
  );
