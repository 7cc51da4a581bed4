// Finds the bugs of the subject among the violations that `check` saw.
import type { Observation } from '../model/check-report.js';
import { groupBy } from './duplicates/find.js';

/** The same code on the same inputs, whatever it is called. */
const codeOf = ({ relation, signature, harness, sources }: Observation): string =>
  JSON.stringify([signature ?? [relation], harness, sources]);

/**
 * The violations of each bug. One counts only if the very same relation held on another version of the subject, and not
 * on this one. Violations are of one bug if they share their subject or their symptom, or if the relation never held in
 * between. `checks` is oldest first, and `baselines` are what campaigns saw hold.
 */
export function realFaultsOf(checks: Observation[], baselines: Observation[]): Observation[][] {
  const signed = checks.filter(({ subject }) => subject !== null);
  const holding = [...baselines, ...signed].filter(({ outcome }) => outcome === 'held');
  const heldOn = groupBy(holding, codeOf);
  const violations: Observation[] = [];
  const sameAs: number[] = [];
  const bugOf = (i: number): number => {
    while (sameAs[i] !== i) i = sameAs[i];
    return i;
  };
  /** By what violations can share, the latest that has it. */
  const latest = new Map<string, number>();
  for (const seen of signed) {
    const code = codeOf(seen);
    if (seen.outcome === 'held') latest.delete(code);
    if (seen.outcome !== 'violated' || !heldOn.get(code)?.every(({ subject }) => subject !== seen.subject)) continue;
    const own = sameAs.push(violations.push(seen) - 1) - 1;
    for (const shared of [code, seen.subject!, ...(seen.symptom === null ? [] : [code + seen.symptom])]) {
      if (latest.has(shared)) sameAs[bugOf(own)] = bugOf(latest.get(shared)!);
      latest.set(shared, own);
    }
  }
  return [...groupBy([...violations.keys()], bugOf).values()].map((bug) => bug.map((i) => violations[i]));
}
