// Compiles a suite and learns what it holds. None of the user's code runs in this process.
import { realpathSync } from 'node:fs';
import { glob } from 'tinyglobby';
import { UserError } from '../../model/user-error.js';
import type { RunnerOptions } from '../runner.js';
import { isCompilable } from './compile/compile-module.js';
import { Project } from './compile/project.js';
import { DEFAULT_LIMITS } from './limits.js';
import { Pool } from './pool.js';
import type { Context, Job, Results, SuiteDescription } from './protocol.js';
import { WorkerDeath } from './worker-process.js';

export interface OpenSuite extends SuiteDescription {
  /** As the user named it. */
  file: string;
  project: Project;
  context: Context;
  /** Close it when done. */
  pool: Pool;
}

const MORE_ROOM = 'If it only needs more time or memory, raise `timeoutMs` or `memoryMb` in the `limits` of the suite.';

/** Performs a job that involves no mutant and no relation, so that a worker's death is the suite's fault. */
export async function prepare<Kind extends 'describe' | 'sources'>(
  { file, pool, context }: Pick<OpenSuite, 'file' | 'pool' | 'context'>,
  job: Job & { kind: Kind },
): Promise<Results[Kind]> {
  try {
    return await pool.perform<Kind>(context, job);
  } catch (error) {
    if (!(error instanceof WorkerDeath)) throw error;
    const what = 'set' in job ? `source set "${job.set}" cannot be made` : 'the suite cannot be loaded';
    throw new UserError(`${what}: ${error.message}`, { file, cure: MORE_ROOM });
  }
}

export async function openSuite(
  file: string,
  options: Pick<RunnerOptions, 'purpose' | 'concurrency' | 'seed'>,
): Promise<OpenSuite> {
  const { purpose, concurrency, seed } = options;
  const [showOutput, limitMemory] = [purpose === 'check', purpose === 'campaign'];
  const poolWith = (heapMb?: number): Pool => new Pool(concurrency, { heapMb, showOutput });
  // The suite's own limit is not known yet. Most keep the default, and their workers start while it compiles.
  let heapMb = limitMemory ? DEFAULT_LIMITS.memoryMb : undefined;
  let pool = poolWith(heapMb).warm(2);
  const usePool = (mb: number | undefined): void => {
    if (mb === heapMb) return;
    pool.close();
    pool = poolWith((heapMb = mb));
  };
  try {
    const project = await Project.open(file);
    const context = { program: project.program, seed };
    const description = await pool.perform(context, { kind: 'describe' }).catch((error: unknown) => {
      if (!(error instanceof WorkerDeath)) throw error;
      usePool(undefined);
      return prepare({ file, pool, context }, { kind: 'describe' });
    });
    if (limitMemory) usePool(description.limits.memoryMb);
    return { ...description, file, project, context, pool };
  } catch (error) {
    pool.close();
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
