// Joins the kills of several campaigns into one matrix that holds each change once.
import { add, emptySet, membersOf, sizeOf, sizeOfBoth, union, type BitSet } from './bit-set.js';
import { funnelOf } from './funnel.js';
import { identifyChanges } from './identity.js';
import type { KillSets } from './kill-sets.js';
import type { Funnel, KillStatistics } from './results.js';

export interface Pool {
  /** What each relation kills under any source set, and the real faults that it found. */
  sets: BitSet[];
  /** Counted mutants, without the real faults. */
  mutants: number;
  /** For each campaign, the member of `sets` that each counted mutant is. */
  changeOf: Int32Array[];
  /** By campaign. A change that several hold counts in the first. */
  funnels: Funnel[];
}

export function poolKills(matrices: KillSets[], relations: string[], realFaults: string[][] = []): Pool {
  const { changeOf, size } = identifyChanges(matrices);
  const seen = new Uint8Array(size);
  const funnels = matrices.map(({ stages }, index) => {
    const own = stages.map((stage, place) => {
      if (stage !== 'counted') return stage;
      const change = changeOf[index][place];
      if (seen[change]) return 'duplicate';
      seen[change] = 1;
      return stage;
    });
    return funnelOf(own);
  });

  const sets = relations.map((name) => {
    const set = emptySet(size + realFaults.length);
    matrices.forEach(({ kills }, index) => {
      const killed = kills.get(name);
      // The first campaign keeps its places, so its sets can be copied whole.
      if (killed && index === 0) set.set(killed);
      else if (killed) for (const place of membersOf(killed)) add(set, changeOf[index][place]);
    });
    realFaults.forEach((violated, i) => violated.includes(name) && add(set, size + i));
    return set;
  });
  return { sets, changeOf, funnels, mutants: funnels.reduce((sum, { counted }) => sum + counted, 0) };
}

export function statisticsOf({ sets, mutants }: Pool, relations: string[], timesMs: (number | null)[]): KillStatistics {
  const overlap = sets.map(() => sets.map(() => 0));
  sets.forEach((set, i) => {
    for (let j = i; j < sets.length; j++) overlap[i][j] = overlap[j][i] = sizeOfBoth(set, sets[j]);
  });
  const killable = union(sets);
  const [once, twice] = [0, 1].map(() => new Int32Array(killable.length));
  for (const set of sets) {
    for (let i = 0; i < set.length; i++) {
      twice[i] |= once[i] & set[i];
      once[i] |= set[i];
    }
  }
  return {
    mutants,
    killable: sizeOf(killable),
    relations: relations.map((relation, i) => {
      const kills = overlap[i][i];
      return {
        relation,
        kills,
        killRate: mutants === 0 ? 0 : (100 * kills) / mutants,
        uniqueKills: kills - sizeOfBoth(sets[i], twice),
        subsumedBy: relations.filter((_, j) => j !== i && kills > 0 && overlap[i][j] === kills),
        timeMs: timesMs[i],
      };
    }),
    overlap,
  };
}
