// A first run against stock Stryker with Vitest: the same mutants, relations, source set and concurrency.
import { availableParallelism } from 'node:os';
import { stockStryker } from '../support/stock-stryker.js';
import { copySubject, SUBJECTS, target, timedRun } from './timed-run.js';

const concurrency = availableParallelism();
/** Stock Stryker takes about an hour on all subjects. With STOCK_MUTANTS, it runs so many of each and the rest is estimated. */
const most = Number(process.env.STOCK_MUTANTS ?? Infinity);
const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

const rows = [];
for (const name of SUBJECTS) {
  const suite = copySubject(name);
  const ours = await timedRun(suite, ['--engine', 'stryker', '--sources', 'test1', '--concurrency', concurrency]);
  const [{ mutants }] = ours.campaigns;
  const stock = await stockStryker({ suite, sources: 'test1', concurrency, every: Math.ceil(mutants / most) || 1 });
  const stockMutants = Object.values(stock.report.files).flatMap((file) => file.mutants).length;
  if (stockMutants !== mutants) throw new Error(`${name}: ${stockMutants} mutants against ${mutants}`);
  const ratio = stock.wallMs / ours.wallMs;
  const share = (100 * ours.time.subjectMs) / (concurrency * ours.wallMs);
  console.log(ours.stderr.match(/^(Slowed down|Audited).*/gm).join('\n'));
  rows.push({ name, ratio, workerMb: ours.workerMb });
  console.log(
    `${name}: ${mutants} mutants, stock ${seconds(stock.wallMs)}${stock.measured ? ` (estimated from ${stock.measured})` : ''}, morphrank ${seconds(ours.wallMs)}, ` +
      `${ratio.toFixed(1)} times faster; ${share.toFixed(0)}% of the cores' time inside the subject`,
  );
}

for (const { name, ratio, workerMb } of rows) {
  if (name === 'knn') target(`knn: ${ratio.toFixed(1)} times faster, of at least 7`, ratio >= 7);
  if (workerMb) target(`${name}: ${workerMb.toFixed(0)} MB a worker, of under 500`, workerMb < 500);
  else console.log(`${name}: memory is not measured on this system`);
}
const mean = rows.reduce((product, { ratio }) => product * ratio, 1) ** (1 / rows.length);
target(`geometric mean over ${SUBJECTS.join(', ')}: ${mean.toFixed(1)} times faster, of at least 12`, mean >= 12);
