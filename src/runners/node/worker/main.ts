// A worker: takes one job at a time from its parent. Its arguments are the parent's id and its heap in MB.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../../model/user-error.js';
import { sourceInputs } from '../../../suite/check.js';
import type { ProgramSuite } from '../../../suite/suite.js';
import { ANY_STEPS, limitsOf, PREPARING_MS } from '../limits.js';
import { pack } from '../values/pack.js';
import { uncopyableInput } from '../values/copy.js';
import type { Context, Job, Order, Reply, Results, SuiteDescription } from '../protocol.js';
import { installFileWatch, watchingFiles } from './data-files.js';
import { stackOf, wordError } from './failure.js';
import { guarded, installGuard } from './guard.js';
import { beginStretch } from './journal.js';
import { runPass } from './pass.js';
import { LoadFailure, Subject } from './subject.js';
import { judgeMutant } from './mutant-cells.js';

const [parent, heapMb] = process.argv.splice(2).map(Number);
const MB = 2 ** 20;
/** What Node itself, the young generation and buffers may take on top of the heap. */
const mostBytes = heapMb ? (heapMb * 1.25 + 150) * MB : Infinity;

class SourceFailure extends Error {}

async function describe(context: Context): Promise<SuiteDescription> {
  const [{ suite }, dataFiles] = await watchingFiles(() => new Subject(context).instance());
  const { name, mutate = [], sources, relations, seed = 0, cache = true, limits } = suite;
  const { program } = suite as Partial<ProgramSuite>;
  const names = { sets: Object.keys(sources), relations: Object.keys(relations) };
  return { name, mutate: [...mutate], program, ...names, seed, cache, limits: limitsOf(limits), dataFiles };
}

async function sources(context: Context, set: string): Promise<Results['sources']> {
  const [inputs, dataFiles] = await watchingFiles(async () => {
    const { suite, names } = await new Subject(context).instance();
    const { ending } = await guarded(ANY_STEPS, () => sourceInputs(suite, set));
    if (!('value' in ending)) {
      const cause = 'halt' in ending ? ending.halt : ending.error;
      throw cause instanceof UserError ? cause : new SourceFailure(`source set "${set}" cannot be made`, { cause });
    }
    return Array.from(ending.value, (input) => pack(input, names));
  });
  const bad = inputs.findIndex(({ problem }) => problem);
  if (bad >= 0) throw uncopyableInput(`input ${bad + 1} of source set "${set}"`, inputs[bad].problem!);
  return { inputs, dataFiles };
}

function perform(context: Context, job: Job): Promise<Results[Job['kind']]> {
  if (job.kind === 'mutant') return judgeMutant(context, job);
  beginStretch({ allowedMs: PREPARING_MS, cells: [] });
  if (job.kind === 'pass') return runPass(context, job);
  return job.kind === 'describe' ? describe(context) : sources(context, job.set);
}

function explain(error: unknown): Reply {
  const wraps = error instanceof LoadFailure || error instanceof SourceFailure;
  const cause = wraps ? error.cause : error;
  if (cause instanceof UserError) return { error: { message: cause.message, isUsers: true, isWorded: true } };
  const message = wraps ? `${error.message}: ${wordError(cause)}` : wordError(error);
  return { error: { message, stack: stackOf(cause), isUsers: wraps, isWorded: false } };
}

/** Whether so much is left over from earlier mutants that the next might run out of memory through no fault of its own. */
function isWorn(): boolean {
  const isFull = (): boolean => getHeapStatistics().used_heap_size > (heapMb * MB) / 2;
  if (!heapMb) return false;
  if (process.memoryUsage.rss() > 0.7 * mostBytes) return true;
  if (!isFull()) return false;
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return isFull();
}

new Worker(new URL('watchdog.js', import.meta.url), { workerData: { parent, mostBytes }, execArgv: [] }).unref();
installGuard();
installFileWatch();
const send = process.send!.bind(process);
// Some programs talk to a parent if they find one.
process.send = undefined;

let context: Context;
process.on('message', async (order: Order) => {
  context = order.context ?? context;
  // With the channel out of the count, Node notices when the subject waits for nothing.
  process.channel!.unref();
  const reply = await perform(context, order.job).then((result) => ({ result, worn: isWorn() }), explain);
  process.channel?.ref();
  send(reply);
});
