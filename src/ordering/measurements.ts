// Finds the times and the coverage that belong with a campaign. Both depend on revision and source set, not on the engine.
import { sum } from '../analysis/measures.js';
import type { Clock } from '../analysis/results.js';
import type { Campaign, Coverage, CoverageKind } from '../model/campaign.js';
import { listCampaigns } from '../store/campaigns.js';
import { readCoverage } from '../store/coverage.js';
import type { Db } from '../store/database.js';
import { readRelationFacts, readRunFacts } from '../store/run-facts.js';
import type { CheckHistory } from './check-history.js';
import { presentRecords, withPresentKeys } from './present-names.js';

/** Times whose repetitions lie further apart than this share of them bear no claim of a saving. */
const MOST_SCATTER = 0.25;

/** The campaign itself, then the others of its revision and source set, newest first. */
function withSiblings(db: Db, campaign: Campaign): Campaign[] {
  const { subject, revision, sources } = campaign;
  const siblings = listCampaigns(db, { subject, revision, sources }).filter(({ id }) => id !== campaign.id);
  return [campaign, ...siblings.reverse()];
}

/** The known times, by relation name. */
export function timesFor(db: Db, campaign: Campaign): Map<string, number> {
  const times = new Map<string, number>();
  for (const sibling of withSiblings(db, campaign)) {
    for (const { name, timeMs } of presentRecords(db, sibling))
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
    if (coverage) return { ...coverage, items: withPresentKeys(db, from, coverage.items), from };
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
 * Each relation's time over all source sets that have timings. A campaign times relations warm and repeatedly, and
 * `check` once and cold, so its times only fill gaps.
 */
export function totalTimes(
  db: Db,
  campaigns: Campaign[],
  relations: string[],
  { checked, sources }: { checked?: CheckHistory['timesMs']; sources?: string[] } = {},
): (number | null)[] {
  const measured = new Map(campaigns.map((campaign) => [campaign.sources, timesFor(db, campaign)]));
  const timeOf = (relation: string, set: string): number | undefined =>
    measured.get(set)?.get(relation) ?? checked?.get(relation)?.get(set);
  const timed = (sources ?? [...measured.keys()]).filter((set) => {
    return relations.some((relation) => timeOf(relation, set) !== undefined);
  });
  return relations.map((relation) => {
    const times = timed.map((set) => timeOf(relation, set));
    if (times.length === 0 || times.includes(undefined)) return null;
    return (times as number[]).reduce((sum, time) => sum + time);
  });
}

/** Of the campaigns whose times `totalTimes` adds up. */
export function clockOf(db: Db, campaigns: Campaign[]): Clock {
  const timed = [...new Map(campaigns.map((campaign) => [campaign.sources, campaign])).values()];
  const startups = timed.flatMap(({ id }) => readRunFacts(db, id)?.startupMs ?? []);
  const scatters = timed.flatMap(({ id }) => [...readRelationFacts(db, id).values()].flatMap((r) => r.scatterMs ?? []));
  const totalMs = sum(timed.flatMap((campaign) => [...timesFor(db, campaign).values()]));
  return {
    startupMs: startups.length > 0 ? Math.max(...startups) : null,
    scatterMs: scatters.length > 0 ? sum(scatters) : null,
    steady: sum(scatters) <= MOST_SCATTER * totalMs,
  };
}

/** The first release timed only the subject's executions, and only once. */
export function timeNotes(db: Db, campaigns: Campaign[]): string[] {
  const old = campaigns.filter(({ id, origin }) => origin === 'run' && !readRunFacts(db, id));
  if (old.every((campaign) => timesFor(db, campaign).size === 0)) return [];
  return [
    `The times of campaign ${old.map(({ id }) => id).join(', ')} were taken cold and leave out the relations' own code. \`morphrank run --fresh\` measures them anew.`,
  ];
}
