import { UserError } from '../../model/user-error.js';
import { counted } from '../../report/query-tables.js';
import { pruneCampaigns, shrinkStore, type PruneOptions } from '../../store/removal.js';
import { defineCommand, inform, printCampaigns, wholeNumber, withStore, type CommonFlags } from '../command.js';
import { filterOf, withFilters } from '../query.js';

export const command = withFilters(defineCommand('prune', 'delete old campaigns'))
  .option('--keep <n>', 'keep the newest n of each subject, engine and source set (default: 1)', wholeNumber(1))
  .option('--dry-run', 'only list what would be deleted')
  .action(async ({ keep, dryRun = false, ...flags }: CommonFlags & PruneOptions) => {
    if (keep === undefined && flags.before === undefined) {
      throw new UserError('say which campaigns are old', { cure: 'Give --keep 10, --before 90d, or both.' });
    }
    const campaigns = await withStore(flags.db, {}, (db) => pruneCampaigns(db, { ...filterOf(flags), keep, dryRun }));
    if (flags.json || campaigns.length > 0) printCampaigns(flags, campaigns, { dryRun });
    inform(`${dryRun ? 'Would delete' : 'Deleted'} ${counted(campaigns.length, 'campaign')}.`);
    // A step of its own, since it cannot be part of a transaction: a signal here leaves only the shrinking undone.
    if (!dryRun) await withStore(flags.db, {}, shrinkStore);
  });
