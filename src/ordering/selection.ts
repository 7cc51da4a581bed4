// Chooses the campaigns that an analysis reads.
import { plural } from '../analysis/wording.js';
import type { Campaign } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import { getCampaign, listCampaigns, resolveSubject } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { currentCampaigns } from '../store/series.js';
import { presentRecords } from './present-names.js';

export interface Selection {
  /** May be left out while the store holds one subject. */
  subject?: string;
  /** Only this campaign. Default: for each engine, those of its latest revision. */
  campaign?: number;
  /** This revision in place of the latest. */
  revision?: string;
  /** Only this engine's campaigns. */
  engine?: string;
  /** Accepts first-killer reports and unfinished runs, whose unknown cells then count as no kills. */
  allowIncomplete?: boolean;
}

export const NO_TIMES_CURE = 'Add them with `morphrank import --into ID`, from JUnit XML or a `relation,ms` table.';

/** The subject, and all its campaigns that the selection allows, oldest first. */
export function candidatesFor(db: Db, selection: Selection): { subject: string; candidates: Campaign[] } {
  if (selection.campaign !== undefined) {
    const campaign = namedCampaign(db, selection.campaign, selection);
    return { subject: campaign.subject, candidates: [campaign] };
  }
  const subject = resolveSubject(db, selection.subject);
  const { engine, revision } = selection;
  const candidates = oldestFirst(listCampaigns(db, { subject, engine, revision }));
  if (candidates.length > 0) return { subject, candidates };
  const wanted = [engine && `engine "${engine}"`, revision && `revision "${revision}"`].filter(Boolean).join(' and ');
  throw new UserError(`"${subject}" has no campaign of ${wanted}`, { cure: 'List them with `morphrank campaigns`.' });
}

export function namedCampaign(db: Db, id: number, { subject, engine, revision }: Selection): Campaign {
  const campaign = getCampaign(db, id);
  for (const [field, wanted] of Object.entries({ subject, engine, revision })) {
    const actual = campaign[field as keyof Campaign];
    if (wanted === undefined || wanted === actual) continue;
    throw new UserError(`campaign ${id} is of ${field} "${actual}", not "${wanted}"`, {
      cure: 'List the campaigns with `morphrank campaigns`.',
    });
  }
  return campaign;
}

export function oldestFirst(campaigns: Campaign[]): Campaign[] {
  return campaigns.toSorted((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt) || a.id - b.id);
}

/** Whether a campaign may stand for its revision without being asked for. */
export function isUsable({ scope, complete }: Campaign, { allowIncomplete }: Selection): boolean {
  return (scope === 'full' || scope === 'sample') && (complete || Boolean(allowIncomplete));
}

/** For each engine its latest revision, with a campaign a source set. A sample serves only for want of a full one. */
export function currentOf(usable: Campaign[]): Campaign[] {
  return oldestFirst(currentCampaigns(usable));
}

/** The relations of the latest revision among the campaigns. One that only older campaigns know is gone. */
export function presentRelations(db: Db, campaigns: Campaign[]): string[] {
  const latest = campaigns.filter(({ revision }) => revision === campaigns.at(-1)!.revision);
  return [...new Set(latest.flatMap((campaign) => presentRecords(db, campaign).map(({ name }) => name)))];
}

/** The campaigns with mutants to learn from. There may be none. */
export function chooseCampaigns(candidates: Campaign[], selection: Selection): Campaign[] {
  if (selection.campaign === undefined) return currentOf(candidates.filter((one) => isUsable(one, selection)));
  return candidates.filter(({ scope, complete }) => scope !== 'coverage' && (complete || selection.allowIncomplete));
}

/** Says why none of the candidates can be learned from. */
export function refusal(candidates: Campaign[], { campaign: named }: Selection): UserError {
  const incomplete = candidates.findLast(({ complete, scope }) => {
    return !complete && scope !== 'coverage' && (scope !== 'since' || named !== undefined);
  });
  if (incomplete) {
    const reason = incomplete.incompleteReason ?? 'Repeat the command that made it to finish it.';
    return new UserError(`campaign ${incomplete.id} is incomplete. ${reason}`, {
      cure: 'To use it as it is, add --allow-incomplete.',
    });
  }
  const partial = candidates.findLast(({ scope }) => scope === 'since');
  if (partial) {
    return new UserError(`campaign ${partial.id} holds only the mutants of changed lines, and there is no full one`, {
      cure: `Use \`morphrank run\` without --since, or name it: \`morphrank prioritize --campaign ${partial.id}\`.`,
    });
  }
  return new UserError(`campaign ${candidates.at(-1)!.id} holds coverage and no mutants`, {
    cure: 'Use `morphrank run` first, or order by coverage: `morphrank prioritize --strategy statement`.',
  });
}

/** What the user must know of the chosen campaigns, and of newer ones that were passed over. */
export function selectionWarnings(chosen: Campaign[], candidates: Campaign[]): string[] {
  const warnings = chosen.flatMap(({ id, scope, complete, incompleteReason }) => [
    ...(complete ? [] : [`Campaign ${id} is incomplete, which distorts the result. ${incompleteReason ?? ''}`.trim()]),
    ...(scope === 'sample' ? [`Campaign ${id} holds only a sample of the mutants.`] : []),
    ...(scope === 'since' ? [`Campaign ${id} holds only the mutants of changed lines.`] : []),
  ]);
  const latest = chosen.at(-1)?.revision;
  for (const { id, revision } of chosen.filter(({ revision }) => revision !== latest)) {
    warnings.push(`Campaign ${id} is of the earlier revision ${revision}; --revision ${latest} leaves it out.`);
  }
  const ids = new Set(chosen.map(({ id }) => id));
  const newer = candidates.slice(candidates.findIndex(({ id }) => ids.has(id)) + 1).filter(({ id }) => !ids.has(id));
  const passedOver = (reason: string, test: (campaign: Campaign) => boolean): void => {
    const last = newer.findLast(test);
    if (last) warnings.push(`Campaign ${last.id} is newer but was not used: ${reason}.`);
  };
  passedOver('it holds only the mutants of changed lines', ({ scope }) => scope === 'since');
  passedOver('it is only a sample', ({ scope, complete }) => scope === 'sample' && complete);
  passedOver('it is incomplete', ({ scope, complete }) => !complete && (scope === 'full' || scope === 'sample'));
  return warnings;
}

export function coverageCure(campaigns: Campaign[]): string {
  return campaigns.every(({ origin }) => origin !== 'run')
    ? "Add each relation's coverage report with `morphrank import --into ID`."
    : 'Measure it with `morphrank run --coverage-only`.';
}

export function unknownCellsWarning(cells: number): string {
  return `The counted mutants have ${plural(cells, 'unknown cell')}, taken for no kill.`;
}
