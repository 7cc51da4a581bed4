// Deletes campaigns, by id or by age.
import type { Campaign, CampaignSummary } from '../model/campaign.js';
import { getCampaign, listCampaigns, summarize, type CampaignFilter } from './campaigns.js';
import type { Db } from './database.js';
import { bySeries } from './series.js';

/** Deletes all of the campaigns or, when one does not exist, none. Returns what they were. */
export function deleteCampaigns(db: Db, ids: number[], { dryRun = false } = {}): CampaignSummary[] {
  const remove = db.prepare('DELETE FROM campaign WHERE id = ?');
  const transaction = db.transaction(() => {
    const campaigns = [...new Set(ids)].map((id) => summarize(db, getCampaign(db, id)));
    if (!dryRun) for (const { id } of campaigns) remove.run(id);
    return campaigns;
  });
  return dryRun ? transaction() : transaction.immediate();
}

export interface PruneOptions extends CampaignFilter {
  /** How many of the newest campaigns of each subject, engine and source set stay, whatever the filter. Default 1. */
  keep?: number;
  dryRun?: boolean;
}

/** The newest, and the newest that an order can be learned from, lest partial or unfinished ones push that out. */
function worthKeeping(series: Campaign[], keep: number): (Campaign | undefined)[] {
  const whole = series.filter(({ complete }) => complete);
  const best = whole.findLast(({ scope }) => scope === 'full') ?? whole.findLast(({ scope }) => scope === 'sample');
  return [...series.slice(-keep), best];
}

/** Deletes the old campaigns that match the filter. */
export function pruneCampaigns(db: Db, { keep = 1, dryRun, ...filter }: PruneOptions): CampaignSummary[] {
  const kept = new Set(bySeries(listCampaigns(db)).flatMap((series) => worthKeeping(series, keep).map((c) => c?.id)));
  const old = listCampaigns(db, filter).flatMap(({ id }) => (kept.has(id) ? [] : id));
  return deleteCampaigns(db, old, { dryRun });
}

/** Gives the space of deleted campaigns back to the disk. */
export function shrinkStore(db: Db): void {
  if (db.pragma('freelist_count', { simple: true }) !== 0) db.exec('VACUUM');
}
