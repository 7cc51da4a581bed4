// What each relation kills, alone and with others.
import { toKillSets, type KillSets } from '../analysis/kill-sets.js';
import { poolKills, statisticsOf } from '../analysis/pool.js';
import type { Count, KillStatistics } from '../analysis/results.js';
import type { Db } from '../store/database.js';
import { readMatrix } from '../store/matrix.js';
import { totalTimes } from './measurements.js';
import { presentRecords } from './present-names.js';
import { candidatesFor, chooseCampaigns, presentRelations, refusal, type Selection } from './selection.js';

/** Reads each campaign once, with its relations under their present names. */
export function killSetReader(db: Db, count: Count = 'violations'): (id: number) => KillSets {
  const known = new Map<number, KillSets>();
  const read = (id: number): KillSets => {
    const matrix = readMatrix(db, id);
    const relations = presentRecords(db, matrix.campaign, matrix.relations);
    return toKillSets({ ...matrix, relations }, count, [...known.values()]);
  };
  return (id) => known.get(id) ?? known.set(id, read(id)).get(id)!;
}

/** Kill rates, unique kills, subsumption and overlap, over the mutants that `prioritize` would learn from. */
export function killStatistics(db: Db, options: Selection & { count?: Count } = {}): KillStatistics {
  const { candidates } = candidatesFor(db, options);
  const campaigns = chooseCampaigns(candidates, options);
  if (campaigns.length === 0) throw refusal(candidates, options);
  const matrices = campaigns.map(({ id }) => id).map(killSetReader(db, options.count));
  const relations = presentRelations(db, campaigns);
  return statisticsOf(poolKills(matrices, relations), relations, totalTimes(db, campaigns, relations));
}
