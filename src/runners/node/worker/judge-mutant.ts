// Chooses the load in which a mutant is judged, and judges the unmutated subject again between mutants.
import type { Cell } from '../../runner.js';
import type { Context, MutantJob, Results } from '../protocol.js';
import type { Host } from './host.js';
import { MutantCells } from './mutant-cells.js';
import { Subject } from './subject.js';
import { runsDuringLoad, swapOut } from './swap.js';

/** The unmutated subject is judged again after every so many mutants. */
const CONTROL_INTERVAL = 25;
let judged = 0;

/** The unmutated subject into which mutants are swapped. */
const kept = new WeakMap<Context, Subject>();

/** Runs one relation on the unmutated subject, in full: what earlier mutants have left behind would show in it. */
async function control(subject: Subject, context: Context, job: MutantJob): Promise<{ doubt?: string }> {
  const names = Object.entries(context.recordings!).flatMap(([set, { relations }]) =>
    [...relations.keys()].map((relation) => ({ set, relation })),
  );
  const name = names[Math.floor(judged / CONTROL_INTERVAL) % names.length];
  const unmutated = new MutantCells(subject, context, { ...job, probe: undefined, fatal: {} });
  const cell = await unmutated.cell(name, undefined, false);
  const { outcome } = context.recordings![name.set].relations.get(name.relation)!;
  if (cell?.outcome === outcome && !cell.changed) return {};
  return { doubt: `after some mutants, "${name.relation}" no longer did on the unmutated subject what it had done` };
}

/** Adds the job's further cells, for as long as they can be had, and gives the time spent in the subject. */
async function addCells(mutant: MutantCells, job: MutantJob, cells: Cell[]): Promise<number> {
  const { host, timeMs } = mutant.subject;
  while (cells.length < job.cells.length && !host.isSpoiled && host.unfit === undefined) {
    const cell = await mutant.cell(job.cells[cells.length], cells);
    if (!cell) break;
    cells.push(cell);
  }
  swapOut();
  return mutant.subject.timeMs - timeMs;
}

/** A job without cells asks for the control alone. */
export async function judgeMutant(host: Host, context: Context, job: MutantJob): Promise<Results['mutant']> {
  const cells: Cell[] = [];
  const loaded = (modules = {}): Subject => new Subject(host, context, { modules, budget: job.loadBudget });
  let subjectMs = 0;
  const unmutated = kept.get(context) ?? loaded(context.guarded);
  kept.set(context, unmutated);
  if (job.swap && unmutated.isReusable && !runsDuringLoad(job.swap))
    subjectMs += await addCells(new MutantCells(unmutated, context, job, job.swap), job, cells);
  subjectMs += await addCells(new MutantCells(loaded(job.modules), context, job), job, cells);
  // A new worker would get no further.
  if (cells.length === 0 && host.isSpoiled) host.unfit ??= 'it leaves state in its process that cannot be reset';
  const result = { cells, subjectMs, unfit: host.unfit };
  const isDue = job.cells.length === 0 ? judged > 0 : ++judged % CONTROL_INTERVAL === 0;
  if (!isDue || host.isSpoiled || host.unfit) return result;
  return { ...result, control: await control(unmutated.isLoaded ? unmutated : loaded(), context, job) };
}
