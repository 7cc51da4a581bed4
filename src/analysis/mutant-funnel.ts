// The funnel of several campaigns, with each mutant once however many source sets it met.
import { funnelOf, stageOf, type Stage } from './funnel.js';
import type { MergedMutant } from './merged-mutants.js';
import type { Count, Funnel } from './results.js';

/** A mutant leaves at the first of these that it has on any source set. */
const PRECEDENCE: Stage[] = ['counted', 'nonviable', 'crashed', 'timedOut', 'noVerdict', 'unchanged', 'unreached'];

/** `changes` is how many distinct changes the counted mutants make. The others are duplicates. */
export function mutantFunnel(mutants: MergedMutant[], count: Count, changes: number): Funnel {
  const stages = mutants.map(({ rows }) => {
    const own = rows.map(({ row }) => stageOf(row, count));
    return PRECEDENCE.find((stage) => own.includes(stage)) ?? own[0];
  });
  const funnel = funnelOf(stages);
  return { ...funnel, counted: changes, duplicate: funnel.counted - changes };
}
