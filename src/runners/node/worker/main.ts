// A worker: takes one job at a time from its parent. One that has a folder does a single job, the plain way.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../../model/user-error.js';
import type { ProgramSuite } from '../../../suite/suite.js';
import { limitsOf, PREPARING_MS } from '../limits.js';
import type { Context, Job, Order, Reply, Results, SuiteDescription, WorkerSettings } from '../protocol.js';
import { portable } from '../values/packed-format.js';
import { installFileWatch } from './data-files.js';
import { stackOf, wordError } from './failure.js';
import { installGuard } from './guard.js';
import { PlainHost, WarmHost, type Host } from './host.js';
import { beginStretch } from './journal.js';
import { judgeMutant } from './judge-mutant.js';
import { outputsOf } from './outputs.js';
import { beginChecked, recordRelation, timeRelation } from './relation-record.js';
import { LoadFailure, Subject } from './subject.js';

const { parent, heapMb, folder } = JSON.parse(process.argv.pop()!) as WorkerSettings;
const MB = 2 ** 20;
/** What Node itself, the young generation, buffers and other threads may take on top of the heap. */
const mostBytes = heapMb ? (heapMb * 1.25 + (folder ? 400 : 150)) * MB : Infinity;

let context: Context;
let host: Host;
/** It lasts from job to job, so that a load which nothing has changed serves the next. */
let unmutated: Subject | undefined;
/** The source set whose record it has been making. */
let recordedSet: string | undefined;

async function describe(subject: Subject): Promise<SuiteDescription> {
  const { suite } = await subject.pristine();
  const { name, mutate = [], sources, relations, seed = 0, cache = true, limits, alias = {}, conditions = [] } = suite;
  const { program } = suite as Partial<ProgramSuite>;
  const names = { sets: Object.keys(sources), relations: Object.keys(relations) };
  const settings = structuredClone({ mutate: [...mutate], program, alias, conditions: [...conditions] });
  return { name, ...names, ...settings, seed, cache, limits: limitsOf(limits), dataFiles: [...subject.dataFiles] };
}

async function sources(subject: Subject, set: string): Promise<Results['sources']> {
  const inputs = await beginChecked(subject, set);
  const isPure = subject.instance.inputs.has(set);
  await subject.end();
  return { inputs: inputs.map(portable), isPure, dataFiles: [...subject.dataFiles] };
}

async function perform(job: Job, isNewContext: boolean): Promise<Results[Job['kind']]> {
  beginStretch({ allowedMs: PREPARING_MS });
  // What must show every file that it reads, or has other modules, cannot go on from an earlier load.
  const set = job.kind === 'relation' && (job.keptBytes !== undefined || context.probes) ? job.set : undefined;
  if (
    isNewContext ||
    set !== recordedSet ||
    job.kind === 'mutant' ||
    job.kind === 'sources' ||
    job.kind === 'outputs'
  ) {
    await unmutated?.end();
    unmutated = undefined;
  }
  recordedSet = set;
  if (host.isSpoiled) return void (host.unfit = 'it leaves state in its process that cannot be reset') as never;
  if (job.kind === 'mutant') return judgeMutant(host, context, job);
  if (job.kind === 'outputs') return outputsOf(new Subject(host, context, job), job);
  if (job.kind === 'sources') return sources(new Subject(host, context), job.set);
  unmutated ??= new Subject(host, context);
  if (job.kind === 'describe') return describe(unmutated);
  return job.kind === 'time' ? timeRelation(unmutated, job) : recordRelation(unmutated, job);
}

function explain(error: unknown): Reply {
  const wraps = error instanceof LoadFailure;
  const cause = wraps ? error.cause : error;
  if (cause instanceof UserError) return { error: { message: cause.message, isUsers: true, isWorded: true } };
  const message = wraps ? `${error.message}: ${wordError(cause)}` : wordError(error);
  return { error: { message, stack: stackOf(cause), isUsers: wraps, isWorded: false } };
}

/** Whether so much is left over from earlier mutants that the next might run out of memory through no fault of its own. */
function isWorn(): boolean {
  const isFull = (): boolean => getHeapStatistics().used_heap_size > (heapMb! * MB) / 2;
  if (!heapMb) return false;
  if (process.memoryUsage.rss() > 0.7 * mostBytes) return true;
  if (!isFull()) return false;
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return isFull();
}

function hostFor(job: Job): Host {
  const records =
    job.kind === 'mutant'
      ? job.cells.map(({ set, relation }) => context.recordings![set].relations.get(relation)!)
      : [job];
  const needsLoads = records.some((record) => 'freshModules' in record && record.freshModules);
  return folder === undefined || needsLoads ? new WarmHost(folder) : new PlainHost(folder);
}

new Worker(new URL('watchdog.js', import.meta.url), {
  workerData: { parent, mostBytes, folder },
  execArgv: [],
}).unref();
installGuard();
installFileWatch((path) => Object.hasOwn(context?.program.modules ?? {}, path));
const [send, channel] = [process.send!.bind(process), process.channel!];
// Some programs talk to a parent if they find one, and pass their own options on to the processes that they start.
Object.assign(process, { send: undefined, execArgv: [] });

process.on('message', async (order: Order) => {
  context = order.context ?? context;
  // With the channel out of the count, Node notices when the subject waits for nothing.
  channel.unref();
  host ??= hostFor(order.job);
  let reply = await perform(order.job, order.context !== undefined).then(
    (result): Reply => ({ result, worn: host.isSpoiled || host.unfit !== undefined || isWorn() }),
    explain,
  );
  if (host.unfit !== undefined && !(order.job.kind === 'mutant' && 'result' in reply && reply.result))
    reply = { unfit: host.unfit };
  channel.ref();
  send(reply);
});
