import { counted } from '../../report/query-tables.js';
import { deleteCampaigns } from '../../store/removal.js';
import { defineCommand, inform, printCampaigns, wholeNumber, withStore, type CommonFlags } from '../command.js';

export const command = defineCommand('delete', 'delete campaigns, with their matrices, coverage and splits')
  .argument('<id...>', 'the campaigns', (text, earlier: number[] = []) => [...earlier, wholeNumber(1)(text)])
  .option('--dry-run', 'only list what would be deleted')
  .action((ids: number[], { dryRun = false, ...flags }: CommonFlags & { dryRun?: boolean }) =>
    withStore(flags.db, {}, (db) => {
      const campaigns = deleteCampaigns(db, ids, { dryRun });
      printCampaigns(flags, campaigns, { dryRun });
      inform(`${dryRun ? 'Would delete' : 'Deleted'} ${counted(campaigns.length, 'campaign')}.`);
    }),
  );
