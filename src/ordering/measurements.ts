// Finds the times and the coverage that belong with a campaign. Both depend on revision and source set, not on the engine.
import type { Campaign, CheckHistory, Coverage, CoverageKind } from '../model/campaign.js';
import { listCampaigns } from '../store/campaigns.js';
import { readCoverage } from '../store/coverage.js';
import type { Db } from '../store/database.js';
import { readRelations } from '../store/matrix.js';

/** The campaign itself, then the others of its revision and source set, newest first. */
function withSiblings(db: Db, campaign: Campaign): Campaign[] {
  const { subject, revision, sources } = campaign;
  const siblings = listCampaigns(db, { subject, revision, sources }).filter(({ id }) => id !== campaign.id);
  return [campaign, ...siblings.reverse()];
}

/** The known times, by relation name. */
export function timesFor(db: Db, campaign: Campaign): Map<string, number> {
  const times = new Map<string, number>();
  for (const { id } of withSiblings(db, campaign)) {
    for (const { name, timeMs } of readRelations(db, id))
      if (timeMs !== null && !times.has(name)) times.set(name, timeMs);
  }
  return times;
}

export function coverageFor(
  db: Db,
  campaign: Campaign,
  kind: CoverageKind,
): (Coverage & { from: Campaign }) | undefined {
  for (const from of withSiblings(db, campaign)) {
    const coverage = readCoverage(db, from.id, kind);
    if (coverage) return { ...coverage, from };
  }
  return undefined;
}

/** The coverage of each source set, from the latest revision among the candidates that has any. */
export function latestCoverage(db: Db, candidates: Campaign[], kind: CoverageKind): (Coverage & { from: Campaign })[] {
  const found: (Coverage & { from: Campaign })[] = [];
  for (const campaign of candidates.toReversed()) {
    if (found.some(({ from }) => from.revision !== campaign.revision || from.sources === campaign.sources)) continue;
    const coverage = coverageFor(db, campaign, kind);
    if (coverage) found.push(coverage);
  }
  return found.reverse();
}

/**
 * Each relation's time over all source sets that have timings. `check` runs more often than a campaign, so its
 * times come first.
 */
export function totalTimes(
  db: Db,
  campaigns: Campaign[],
  relations: string[],
  { checked, sources }: { checked?: CheckHistory['timesMs']; sources?: string[] } = {},
): (number | null)[] {
  const measured = new Map(campaigns.map((campaign) => [campaign.sources, timesFor(db, campaign)]));
  const timeOf = (relation: string, set: string): number | undefined =>
    checked?.get(relation)?.get(set) ?? measured.get(set)?.get(relation);
  const timed = (sources ?? [...measured.keys()]).filter((set) => {
    return relations.some((relation) => timeOf(relation, set) !== undefined);
  });
  return relations.map((relation) => {
    const times = timed.map((set) => timeOf(relation, set));
    if (times.length === 0 || times.includes(undefined)) return null;
    return (times as number[]).reduce((sum, time) => sum + time);
  });
}
