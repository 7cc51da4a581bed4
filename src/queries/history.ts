// Follows the relations, or one mutant, over revisions.
import { relationsWithHistory } from '../analysis/kill-sets.js';
import { poolKills, statisticsOf } from '../analysis/pool.js';
import type { Count } from '../analysis/results.js';
import { orderBy, strategyNamed } from '../analysis/strategies/index.js';
import { factsOf, type MutantHistory, type Occasion, type RelationHistoryEntry } from '../model/answers.js';
import type { Campaign } from '../model/campaign.js';
import { fateOf, killersOf } from '../model/fate.js';
import type { CampaignFilter } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { readMutant, resolveMutantKey } from '../store/mutant-lookup.js';
import { bySeries, holdsEveryMutant, subjectCampaigns } from '../store/series.js';
import { refuseUnknown } from './list-mutants.js';
import { killSetReader } from '../ordering/kill-statistics.js';
import { timesFor } from '../ordering/measurements.js';
import { presentRecords, renamesSince } from '../ordering/present-names.js';

export interface HistoryQuery extends CampaignFilter {
  /** Only so many of the newest campaigns of each engine and source set. */
  last?: number;
}

export interface RelationHistoryQuery extends HistoryQuery {
  relation?: string;
  /** Default `violations`. */
  count?: Count;
  /** Breaks ties between ranks. Default 1. */
  seed?: number;
}

function campaignsWithMutants(db: Db, { last = Infinity, ...filter }: HistoryQuery): Campaign[] {
  const campaigns = subjectCampaigns(db, filter).filter(({ scope }) => scope !== 'coverage');
  const newest = new Set(bySeries(campaigns).flatMap((series) => series.slice(-last)));
  return campaigns.filter((campaign) => newest.has(campaign));
}

export function occasionOf({ id, engine, sources, revision, createdAt, scope, complete }: Campaign): Occasion {
  return { campaign: id, engine, sources, revision, createdAt, scope, complete };
}

/** Whether a campaign's rates and ranks can stand beside those of others. */
export function isComparable({ complete, scope }: Pick<Campaign, 'complete' | 'scope'>): boolean {
  return complete && (scope === 'full' || scope === 'sample');
}

export function relationsIn(
  db: Db,
  campaign: Campaign,
  { count = 'violations', seed = 1 }: Pick<RelationHistoryQuery, 'count' | 'seed'>,
): RelationHistoryEntry[] {
  const matrix = killSetReader(db, count)(campaign.id);
  const formerNames = new Map([...renamesSince(db, campaign)].map(([former, name]) => [name, former]));
  const names = matrix.relations.map(({ name }) => name);
  const pool = poolKills([matrix], names);
  const times = timesFor(db, campaign);
  const timesMs = names.map((name) => times.get(name) ?? null);
  const { mutants, killable, relations } = statisticsOf(pool, names, timesMs);
  const { order } = orderBy(strategyNamed('fault'), { sets: pool.sets, seed: [seed] });
  const rated = new Set(isComparable(campaign) && mutants > 0 ? relationsWithHistory(matrix) : []);
  return relations.map(({ relation, kills, killRate, uniqueKills, timeMs }, position) => ({
    relation,
    ...(formerNames.has(relation) && { formerName: formerNames.get(relation) }),
    ...occasionOf(campaign),
    mutants,
    kills,
    killRate: rated.has(relation) ? killRate : null,
    uniqueKills: rated.has(relation) ? uniqueKills : null,
    timeMs,
    // Without a single kill the order is only a shuffle.
    rank: rated.has(relation) && killable > 0 ? order.indexOf(position) + 1 : null,
  }));
}

/** An entry for each relation of each campaign, oldest campaign first. */
export function relationHistory(db: Db, query: RelationHistoryQuery = {}): RelationHistoryEntry[] {
  const history = campaignsWithMutants(db, query).flatMap((campaign) => relationsIn(db, campaign, query));
  if (query.relation === undefined) return history;
  const names = history.map(({ relation }) => relation);
  const renamed = history.findLast(({ formerName }) => formerName === query.relation);
  const wanted = names.includes(query.relation) ? query.relation : renamed?.relation;
  const own = history.filter(({ relation }) => relation === wanted);
  return own.length > 0 ? own : refuseUnknown('relation', query.relation, names);
}

/** `name` is a key, its start, or a report's label for the mutant. */
export function mutantHistory(db: Db, name: string, query: HistoryQuery = {}): MutantHistory {
  const campaigns = campaignsWithMutants(db, query);
  const key = resolveMutantKey(db, campaigns, name);
  const sightings = campaigns.map((campaign) => ({ campaign, row: readMutant(db, campaign.id, key) }));
  const found = sightings.filter(({ row }) => row);
  const engines = new Set(found.map(({ campaign }) => campaign.engine));
  const history = sightings
    .filter(({ campaign, row }) => row ?? (engines.has(campaign.engine) && holdsEveryMutant(campaign)))
    .map(({ campaign, row }) => ({
      ...occasionOf(campaign),
      outcome: row ? fateOf(row) : ('absent' as const),
      line: row?.line ?? null,
      killers: row ? killersOf(row, presentRecords(db, campaign)) : [],
    }));
  return { mutant: factsOf(found.at(-1)!.row!), history };
}
