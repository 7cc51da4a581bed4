import { OUTCOMES } from '../../model/outcome.js';
import { CAMPAIGN_HEAD, campaignRow } from '../../report/campaign-table.js';
import { formatTable } from '../../report/terminal.js';
import { listCampaigns, summarize } from '../../store/campaigns.js';
import { withStore } from '../command.js';
import { csvRows, defineQuery, filterOf, printAnswer, type QueryFlags } from '../query.js';

const FIELDS = ['id', 'subject', 'engine', 'sources', 'revision', 'origin', 'createdAt', 'scope', 'complete'] as const;

export const command = defineQuery('campaigns', 'list the stored campaigns').action((flags: QueryFlags) =>
  withStore(flags.db, {}, (db) => {
    const campaigns = listCampaigns(db, filterOf(flags)).map((campaign) => summarize(db, campaign));
    printAnswer(flags, {
      json: () => ({ campaigns }),
      csv: () =>
        csvRows(
          [...FIELDS, 'mutants', 'relations', 'kills', ...OUTCOMES],
          campaigns.map((campaign) => ({ ...campaign, ...campaign.cells })),
        ),
      table: () => formatTable(CAMPAIGN_HEAD, campaigns.map(campaignRow)),
    });
  }),
);
