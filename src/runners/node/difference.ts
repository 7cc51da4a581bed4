// Finds the smallest source input whose output a mutant changes. Each step has a new process.
import { UserError } from '../../model/user-error.js';
import type { Difference, Shown } from '../runner.js';
import { clockBudget, stepBudget } from './limits.js';
import type { OpenSuite } from './open-suite.js';
import { PLAIN } from './pool.js';
import type { Modules } from './program.js';
import type { Output, OutputsJob } from './protocol.js';
import { WorkerDeath } from './worker-process.js';

type Request = Omit<OutputsJob, 'kind' | 'limits'>;

const outputs = ({ pool, context, limits }: OpenSuite, request: Request): Promise<Output[]> =>
  pool.perform(context, { kind: 'outputs', limits, ...request }, { ...PLAIN, showOutput: false });

/** A mutant may end its process, or keep the suite from loading. */
async function mutatedOutputs(
  suite: OpenSuite,
  request: Request,
): Promise<Output[] | { position?: number; shown: Shown }> {
  try {
    return await outputs(suite, request);
  } catch (error) {
    if (!(error instanceof WorkerDeath || error instanceof UserError)) throw error;
    const text = `no output: ${error.message.split('\n')[0].replace(`${suite.context.program.entry}: `, '')}`;
    return { position: error instanceof WorkerDeath ? error.entry?.position : undefined, shown: { value: text, text } };
  }
}

async function differenceOn(
  suite: OpenSuite,
  modules: Modules,
  set: string,
): Promise<(Difference & { size: number }) | undefined> {
  const started = performance.now();
  const original = await outputs(suite, { set });
  const allowedMs = clockBudget(suite.limits, performance.now() - started);
  const request = {
    set,
    modules,
    allowedMs,
    budget: stepBudget(
      suite.limits,
      original.map(({ steps }) => steps),
    ),
  };
  const mutated = await mutatedOutputs(suite, request);
  const differs = (i: number): boolean =>
    Array.isArray(mutated) ? mutated[i]?.resultKey !== original[i].resultKey : (mutated.position ?? i) === i;
  const [position] = [...original.keys()].filter(differs).sort((a, b) => original[a].size - original[b].size);
  if (position === undefined) return undefined;
  const [[{ shown, size }], after] = await Promise.all([
    outputs(suite, { set, position }),
    Array.isArray(mutated) ? mutatedOutputs(suite, { ...request, position }) : mutated,
  ]);
  const output = Array.isArray(after) ? after[0].shown!.output : after.shown;
  return { set, position: position + 1, input: shown!.input, original: shown!.output, mutated: output, size };
}

export async function findDifference(
  suite: OpenSuite,
  modules: Modules,
  sets: string[],
): Promise<Difference | undefined> {
  const found = await Promise.all(sets.map((set) => differenceOn(suite, modules, set)));
  const [smallest] = found.filter((difference) => difference !== undefined).sort((a, b) => a.size - b.size);
  return (
    smallest && {
      set: smallest.set,
      position: smallest.position,
      input: smallest.input,
      original: smallest.original,
      mutated: smallest.mutated,
    }
  );
}
