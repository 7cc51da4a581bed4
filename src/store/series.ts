// Campaigns over time. A series is the campaigns of one subject, engine and source set.
import type { Campaign } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import { listCampaigns, resolveSubject, type CampaignFilter } from './campaigns.js';
import type { Db } from './database.js';

export function seriesKey({ subject, engine, sources }: Campaign): string {
  return JSON.stringify([subject, engine, sources]);
}

/** Groups campaigns into series, and keeps their order. */
export function bySeries(campaigns: Campaign[]): Campaign[][] {
  const series = new Map<string, Campaign[]>();
  for (const campaign of campaigns) {
    const key = seriesKey(campaign);
    if (!series.get(key)?.push(campaign)) series.set(key, [campaign]);
  }
  return [...series.values()];
}

/** One subject's campaigns that match the filter, oldest first. Finding none is the user's mistake. */
export function subjectCampaigns(db: Db, filter: CampaignFilter): Campaign[] {
  const subject = resolveSubject(db, filter.subject);
  const campaigns = listCampaigns(db, { ...filter, subject });
  if (campaigns.length > 0) return campaigns;
  const all = listCampaigns(db, { subject });
  const cures = (['engine', 'sources', 'revision'] as const).flatMap((field) => {
    const names = [...new Set(all.map((campaign) => campaign[field]))];
    return names.includes(filter[field] ?? names[0])
      ? []
      : `For --${field}, choose among: ${names.slice(-10).join(', ')}.`;
  });
  throw new UserError(`no campaign of "${subject}" matches these filters`, {
    file: db.name,
    cure: cures.join(' ') || 'List them with `morphrank campaigns`.',
  });
}

/** An import lists every mutant even when it lacks cells; an unfinished run may be a single shard. */
function isFinished({ complete, origin }: Campaign): boolean {
  return complete || origin !== 'run';
}

/** Whether a mutant that the campaign lacks does not exist at its revision. */
export function holdsEveryMutant(campaign: Campaign): boolean {
  return campaign.scope === 'full' && isFinished(campaign);
}

/** The campaign that speaks best for a series: the newest, but a partial or unfinished one only for want of a better. */
export function bestOf(series: Campaign[]): Campaign | undefined {
  return (
    series.findLast(holdsEveryMutant) ??
    series.findLast((campaign) => campaign.scope === 'sample' && isFinished(campaign)) ??
    series.findLast(({ scope }) => scope !== 'coverage')
  );
}

/** The present state: for each engine its best campaign, and those of the other source sets at the same revision. */
export function currentCampaigns(campaigns: Campaign[]): Campaign[] {
  const engines = [...new Set(campaigns.map(({ engine }) => engine))];
  return engines.flatMap((engine) => {
    const own = campaigns.filter((campaign) => campaign.engine === engine);
    const revision = bestOf(own)?.revision;
    return bySeries(own.filter((campaign) => campaign.revision === revision)).flatMap((series) => bestOf(series) ?? []);
  });
}
