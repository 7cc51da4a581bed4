// What `--isolation process` costs beside the default, and whether both give the same cells.
import { rmSync } from 'node:fs';
import { copySubject, target, timedRun } from './timed-run.js';

const suite = copySubject('knn');
const flags = ['--engine', 'stryker', '--sources', 'test1', '--sample', 20];
const fast = await timedRun(suite, flags);
rmSync(`${suite}.db`);
const plain = await timedRun(suite, [...flags, '--isolation', 'process']);
const [cells, plainCells] = [fast, plain].map(({ campaigns }) => campaigns[0].cells);
const run = Object.values(cells).reduce((sum, count) => sum + count, -cells.unreached);
const seconds = ({ wallMs }) => `${(wallMs / 1000).toFixed(1)} s`;
console.log(`knn, ${run} cells to run: ${seconds(fast)} by default, ${seconds(plain)} the plain way`);
console.log(
  `${((plain.time.workers * (plain.wallMs - fast.wallMs)) / run).toFixed(0)} ms more of one worker for each cell`,
);
target('both ways count the same outcomes', JSON.stringify(cells) === JSON.stringify(plainCells));
