// The funnel of several campaigns, with each mutant once however many source sets it met.
import { funnelOf, stageOf, withLeftOut, type Stage } from './funnel.js';
import type { MergedMutant } from './merged-mutants.js';
import type { Funnel, Prioritization } from './results.js';

/** A mutant leaves at the first of these that it has on any source set. */
const PRECEDENCE: Stage[] = ['counted', 'nonviable', 'crashed', 'timedOut', 'noVerdict', 'unchanged', 'unreached'];

/** Of the counted mutants, the order knows how many distinct changes they make. The others are duplicates. */
export function mutantFunnel(
  mutants: MergedMutant[],
  order: Pick<Prioritization, 'count' | 'funnel' | 'campaigns'>,
): Funnel {
  const {
    count,
    campaigns,
    funnel: { counted: changes },
  } = order;
  const stages = mutants.map(({ rows }) => {
    const own = rows.map(({ row }) => stageOf(row, count));
    return PRECEDENCE.find((stage) => own.includes(stage)) ?? own[0];
  });
  let funnel = funnelOf(stages);
  // All source sets of an engine drew their sample from one pool.
  for (const [engine, pool] of new Map(campaigns.map(({ engine, pool }) => [engine, pool]))) {
    if (!pool) continue;
    const undrawn = pool.reached - mutants.filter((mutant) => mutant.engine === engine).length;
    funnel = withLeftOut(funnel, { unreached: pool.unreached, reached: funnel.generated + undrawn });
  }
  return { ...funnel, counted: changes, duplicate: funnel.counted - changes };
}
