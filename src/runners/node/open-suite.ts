// Compiles a suite and learns what it holds. None of the user's code runs in this process.
import { realpathSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { isDeepStrictEqual } from 'node:util';
import { glob } from 'tinyglobby';
import { UserError } from '../../model/user-error.js';
import type { RunnerOptions } from '../runner.js';
import { isCompilable } from './compile/module-kind.js';
import { Project } from './compile/project.js';
import { DEFAULT_LIMITS } from './limits.js';
import { PLAIN, Pool } from './pool.js';
import type { Context, Job, Results, SuiteDescription } from './protocol.js';
import { Unfit, WorkerDeath } from './worker-process.js';

export interface OpenSuite extends SuiteDescription {
  /** As the user named it. */
  file: string;
  project: Project;
  context: Context;
  /** Close it when done. */
  pool: Pool;
  /** Set when every job needs a new process: the reason, or nothing if the user asked for it. */
  plain?: { reason?: string };
  /** How long Node took to start, and the suite to compile and load. */
  startupMs: number;
}

type Loading = Pick<OpenSuite, 'file' | 'pool' | 'context' | 'plain'>;

const MORE_ROOM = 'If it only needs more time or memory, raise `timeoutMs` or `memoryMb` in the `limits` of the suite.';

/** What fails in a warm worker is left to Node's own loader, which has the last word. */
async function performSomehow<Kind extends Job['kind']>(
  suite: Loading,
  job: Job & { kind: Kind },
): Promise<Results[Kind]> {
  const { pool, context } = suite;
  if (suite.plain) return pool.perform<Kind>(context, job, PLAIN);
  try {
    return await pool.perform<Kind>(context, job);
  } catch (error) {
    if (!(error instanceof Unfit || error instanceof UserError)) throw error;
    const result = await pool.perform<Kind>(context, job, PLAIN);
    suite.plain ??= { reason: error instanceof Unfit ? error.message : 'it loads only in a new process' };
    return result;
  }
}

/** Performs a job that involves no mutant and no relation, so that a worker's death is the suite's fault. */
export async function prepare<Kind extends 'describe' | 'sources'>(
  suite: Loading,
  job: Job & { kind: Kind },
): Promise<Results[Kind]> {
  try {
    return await performSomehow<Kind>(suite, job);
  } catch (error) {
    if (!(error instanceof WorkerDeath)) throw error;
    const what = 'set' in job ? `source set "${job.set}" cannot be made` : 'the suite cannot be loaded';
    throw new UserError(`${what}: ${error.message}`, { file: suite.file, cure: MORE_ROOM });
  }
}

function demandWrittenSettings(file: string, { settings }: Project, description: SuiteDescription): void {
  for (const name of ['alias', 'conditions'] as const) {
    if (isDeepStrictEqual(settings[name], description[name])) continue;
    throw new UserError(`\`${name}\` is computed, but it is needed before the suite can run`, {
      file,
      cure: "Write it out in the suite's file, with plain strings. A path is relative to the suite's folder.",
    });
  }
}

export async function openSuite(
  file: string,
  options: Pick<RunnerOptions, 'purpose' | 'concurrency' | 'seed' | 'isolation'>,
): Promise<OpenSuite> {
  const started = performance.now() - performance.nodeTiming.bootstrapComplete;
  const { purpose, concurrency, seed, isolation } = options;
  const [showOutput, limitMemory] = [purpose === 'check', purpose === 'campaign'];
  const project = await Project.open(file);
  const { conditions } = project.settings;
  const poolWith = (heapMb?: number): Pool => new Pool(concurrency, { heapMb, showOutput, conditions });
  // The suite's own limit is not known yet. Most keep the default, and their workers start while it compiles.
  let heapMb = limitMemory ? DEFAULT_LIMITS.memoryMb : undefined;
  const suite: Loading = {
    file,
    pool: poolWith(heapMb),
    context: { program: project.program, seed },
    plain: isolation && {},
  };
  const usePool = (mb: number | undefined): void => {
    if (mb === heapMb) return;
    suite.pool.close();
    suite.pool = poolWith((heapMb = mb));
  };
  try {
    if (!isolation) suite.pool.warm(2);
    await project.include([project.program.entry]);
    const description = await performSomehow(suite, { kind: 'describe' }).catch((error: unknown) => {
      if (!(error instanceof WorkerDeath)) throw error;
      usePool(undefined);
      return prepare(suite, { kind: 'describe' });
    });
    demandWrittenSettings(file, project, description);
    if (limitMemory) usePool(description.limits.memoryMb);
    return { ...description, ...suite, project, startupMs: performance.now() - started };
  } catch (error) {
    suite.pool.close();
    throw error;
  }
}

/** The paths of the files that `mutate` names. The suite itself is never among them. */
export async function filesToMutate({ mutate, project }: OpenSuite): Promise<string[]> {
  const found = await glob(mutate, { cwd: project.folder, absolute: true, ignore: ['**/node_modules/**'] });
  return [...new Set(found.map((path) => realpathSync(path)))]
    .filter((path) => isCompilable(path) && !/\.(json|d\.[cm]?ts)$/.test(path) && path !== project.program.entry)
    .sort();
}

/** Adds the files that `mutate` names to the program, and returns their paths. */
export async function addFilesToMutate(suite: OpenSuite): Promise<string[]> {
  const { mutate, project, file } = suite;
  const paths = await filesToMutate(suite);
  await project.include(paths);
  // A new object, so that workers get the larger program.
  suite.context = { ...suite.context };
  if (paths.length > 0) return paths;
  throw new UserError(`\`mutate\` matches no TypeScript or JavaScript file: ${JSON.stringify(mutate)}`, {
    file,
    cure: "Write globs relative to the suite's folder. The subject must be in another file than the suite.",
  });
}
