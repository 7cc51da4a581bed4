// The table that `run`, `import`, `merge` and `campaigns` end with.
import type { CampaignSummary } from '../model/campaign.js';
import type { Cell } from './terminal.js';

export const CAMPAIGN_HEAD = [
  'id',
  'subject',
  'engine',
  'sources',
  'revision',
  'date',
  'mutants',
  'relations',
  'kills',
  'scope',
  'complete',
];

export function campaignRow(campaign: CampaignSummary): Cell[] {
  const { id, subject, engine, sources, revision, createdAt, mutants, relations, kills, scope, complete } = campaign;
  return [
    id,
    subject,
    engine,
    sources,
    revision,
    createdAt.slice(0, 10),
    mutants,
    relations,
    kills,
    scope,
    complete ? 'yes' : 'no',
  ];
}
