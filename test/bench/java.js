// Engine `pit` against PIT's own Maven plugin on IBk: time, memory and cells. Both projects are built beforehand.
import { join } from 'node:path';
import { PROGRAMS } from '../../subjects/java/programs.js';
import { compareKills, copyIbk, ibkForPit, runPit } from '../java/plain-pit.js';
import { matrixOf, morphrankJson } from '../java/support.js';
import { target, timedRun } from './timed-run.js';

const { classes } = PROGRAMS['weka-ibk'];
const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

// A first use of each fetches its jars, and compiles our Java sources.
const [plain, project] = [await ibkForPit(classes), copyIbk()];
await runPit(plain, '-DskipPitest');
await morphrankJson(project, ['check', '--classes', classes, '--relation', 'mr07PermuteLabels']);

const started = performance.now();
await runPit(plain);
const pitMs = performance.now() - started;
const pom = join(project, 'pom.xml');
const run = await timedRun(pom, ['--classes', classes, '--engine', 'pit', '--concurrency', 2]);
console.log(`plain PIT ${seconds(pitMs)}, morphrank ${seconds(run.wallMs)}`);
console.log(
  `of its workers' time, ${Math.round((50 * run.time.subjectMs) / run.wallMs)}% is in the relations on mutants`,
);

const [imported] = (await morphrankJson(plain, ['import', 'target/pit-reports', '--subject', 'plain'])).campaigns;
const own = await matrixOf(project, run.campaigns[0].id, `${pom}.db`);
const { killed, violated, crashed, withoutRow, differing } = compareKills(await matrixOf(plain, imported.id), own);
console.log(
  `${own.length} mutants. PIT kills in ${killed} cells; here ${violated} are violated and ${crashed} crashed.`,
);
for (const line of withoutRow) console.log(`PIT has no row for ${line}`);
for (const line of differing) console.log(`differs: ${line}`);

target(`no longer than plain PIT: ${(run.wallMs / pitMs).toFixed(2)} of its time`, run.wallMs <= pitMs);
if (run.workerMb) target(`under 1 GB a worker: ${Math.round(run.workerMb)} MB`, run.workerMb < 1024);
target('violated plus crashed is what PIT calls killed, cell by cell', differing.length === 0);
