// Decides which mutants count.
import type { MutantRow, RunFacts } from '../model/campaign.js';
import { LETTER } from '../model/outcome.js';
import type { Count, Funnel } from './results.js';

export type Stage = Exclude<keyof Funnel, 'generated'>;

const KILL = new RegExp(`[${LETTER.violated}${LETTER.failed}]`);
const NEVER_RAN = new RegExp(`^[${LETTER.unreached}${LETTER.skipped}]*$`);
const NO_VERDICT = new RegExp(`^[${LETTER.unknown}${LETTER.unreached}]*$`);

/** Where a mutant leaves the funnel. Duplicates take a second mutant, so they are found later. */
export function stageOf({ outcomes, status, changed }: MutantRow, count: Count): Stage {
  if (status === 'nonviable') return 'nonviable';
  const crashed = status === 'crashed' || outcomes.includes(LETTER.crashed);
  if (crashed || status === 'timeout' || outcomes.includes(LETTER.timeout)) {
    return count === 'any' ? 'counted' : crashed ? 'crashed' : 'timedOut';
  }
  if (KILL.test(outcomes)) return 'counted';
  if (status === 'equivalent') return 'unchanged';
  if (status === 'uncovered' || NEVER_RAN.test(outcomes)) return 'unreached';
  // A mutant that `--screen` set aside has no known cell, and is known to change nothing.
  if (changed === false) return 'unchanged';
  return status === 'not-run' || (status !== 'survived' && NO_VERDICT.test(outcomes)) ? 'noVerdict' : 'counted';
}

export function emptyFunnel(): Funnel {
  return {
    generated: 0,
    unreached: 0,
    crashed: 0,
    timedOut: 0,
    unchanged: 0,
    nonviable: 0,
    noVerdict: 0,
    duplicate: 0,
    counted: 0,
  };
}

export function funnelOf(stages: Iterable<Stage>): Funnel {
  const funnel = emptyFunnel();
  for (const stage of stages) {
    funnel.generated++;
    funnel[stage]++;
  }
  return funnel;
}

/** Adds what a run left out of its campaign: the mutants that no relation reaches, and those that a sample did not draw. */
export function withLeftOut(funnel: Funnel, { unreached, reached }: NonNullable<RunFacts['pool']>): Funnel {
  return {
    ...funnel,
    generated: unreached + reached,
    unreached: funnel.unreached + unreached,
    noVerdict: funnel.noVerdict + reached - funnel.generated,
  };
}

export function sumFunnels(funnels: Funnel[]): Funnel {
  const sum = emptyFunnel();
  for (const funnel of funnels) for (const key of Object.keys(sum) as (keyof Funnel)[]) sum[key] += funnel[key];
  return sum;
}
