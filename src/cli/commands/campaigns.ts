import { listCampaigns, summarize, type CampaignFilter } from '../../store/campaigns.js';
import { defineCommand, printCampaigns, withStore, type CommonFlags } from '../command.js';

export const command = defineCommand('campaigns', 'list the stored campaigns')
  .option('--subject <name>', 'only this subject')
  .action((flags: CommonFlags & CampaignFilter) =>
    withStore(flags.db, {}, (db) => {
      printCampaigns(
        flags,
        listCampaigns(db, flags).map((campaign) => summarize(db, campaign)),
      );
    }),
  );
