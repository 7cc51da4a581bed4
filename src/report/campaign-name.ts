// A campaign in a few words, with what limits it.
import type { Campaign } from '../model/campaign.js';

export function caveatOf({ scope, complete }: Pick<Campaign, 'scope' | 'complete'>): string {
  const scopes = { full: '', sample: 'sample', since: 'changed lines only', coverage: 'no mutants' };
  return [scopes[scope], complete ? '' : 'incomplete'].filter(Boolean).join(', ');
}

export function nameOf(campaign: Campaign): string {
  const { id, engine, sources, revision } = campaign;
  return `campaign ${id} (${[engine, sources, revision, caveatOf(campaign)].filter(Boolean).join(', ')})`;
}
