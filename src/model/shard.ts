// One part of a run that is spread over machines.
import { UserError } from './user-error.js';

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** Neighbouring mutants cost about the same, so dealing them out in turn gives shards of even length. */
export const shardOf = (position: number, count: number): number => (position % count) + 1;

function fromScheduler(env: NodeJS.ProcessEnv): Shard {
  if (env.SLURM_ARRAY_TASK_ID !== undefined) {
    const read = (name: string): number => Number(env[`SLURM_ARRAY_TASK_${name}`]);
    const [first, count, step] = [read('MIN'), read('COUNT'), read('STEP') || 1];
    if (read('MAX') === first + (count - 1) * step) return { index: (read('ID') - first) / step + 1, count };
    throw new UserError('the indexes of this Slurm array are not evenly spaced', {
      cure: 'Submit it as --array=1-N, or give --shard K/N.',
    });
  }
  if (env.CI_NODE_TOTAL !== undefined)
    return { index: Number(env.CI_NODE_INDEX ?? 1), count: Number(env.CI_NODE_TOTAL) };
  throw new UserError('--shard auto finds neither SLURM_ARRAY_TASK_ID nor CI_NODE_TOTAL', {
    cure: 'Run it in a Slurm array or a parallel GitLab job, or give --shard K/N.',
  });
}

/** Reads `K/N` or `auto`. */
export function parseShard(text: string, env: NodeJS.ProcessEnv = process.env): Shard {
  const [, k, n] = /^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? [];
  const { index, count } = text === 'auto' ? fromScheduler(env) : { index: Number(k), count: Number(n) };
  if (Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count) return { index, count };
  throw new UserError(`"${text === 'auto' ? `${index}/${count}` : text}" is no shard`, {
    cure: 'Use K/N with K from 1 to N, or auto.',
  });
}
