// Finds the smallest source input on which a mutant of a program shows.
import type { Difference } from '../runner.js';
import type { SuppliedMutant } from '../supplied/supplied-mutant.js';
import { clockBudget } from '../node/limits.js';
import { buildMutant, type Judging } from './judge.js';

export async function findDifference(
  judging: Judging,
  mutant: SuppliedMutant,
  sets: string[],
): Promise<Difference | undefined> {
  const { suite, original, stations } = judging;
  const plain = await original.newCache();
  const places: { set: string; position: number; size: number }[] = [];
  for (const set of sets)
    (await original.sources(set)).inputs.forEach(({ size }, position) => places.push({ set, position, size }));
  return stations.lend(async (station) => {
    const mutated = await buildMutant(judging, station, mutant);
    if (!mutated) return undefined;
    for (const { set, position } of places.sort((a, b) => a.size - b.size)) {
      const job = { set, position, show: true };
      const before = await station.check(job, plain, original.allowance);
      if (!before.shown) continue;
      const executionMs = (): number => clockBudget(suite.limits, before.steps[0].timeMs);
      const after = await station.check(job, mutated, { ...original.allowance, executionMs });
      if (before.steps[0].result === after.steps[0]?.result) continue;
      const text = `none: ${after.failure?.message}`;
      const shown = { input: before.shown.input, original: before.shown.result };
      return { set, position: position + 1, ...shown, mutated: after.shown?.result ?? { value: text, text } };
    }
    return undefined;
  });
}
