// Repeats the paper's experiment on the three TypeScript subjects: `run`, then `evaluate`, with no flags.
import { join } from 'node:path';
import { formatTable } from '../dist/src/report/terminal.js';
import { DEFAULT_STORE } from '../dist/src/store/database.js';
import { commandsOn } from './commands.js';

const SUBJECTS = ['aligner', 'knn', 'ner'];
const { morphrankJson, evaluate } = commandsOn(DEFAULT_STORE);

const columns = [];
for (const subject of SUBJECTS) {
  console.error(`\n# ${subject}: campaigns\n`);
  const { campaigns } = await morphrankJson('run', join(import.meta.dirname, subject));
  const ids = campaigns.map(({ id }) => id);
  columns.push(await evaluate(subject, ids));
}
const rows = columns[0].map(([measure], row) => [measure, ...columns.map((column) => column[row][1])]);
console.log(formatTable(['measure', ...SUBJECTS], rows));
