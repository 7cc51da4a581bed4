// Lists a subject's mutants, with the survivors that call for a new relation first.
import { posix } from 'node:path';
import { allKillersOf, mergeSourceSets, type MergedMutant } from '../analysis/merged-mutants.js';
import { factsOf, type ListedMutant } from '../model/answers.js';
import type { Campaign, Mutant } from '../model/campaign.js';
import { byPlace, isSurvivor, urgency, type Fate } from '../model/fate.js';
import { LETTER, type Outcome } from '../model/outcome.js';
import { UserError } from '../model/user-error.js';
import { getCampaign, type CampaignFilter } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { readMatrix } from '../store/matrix.js';
import { currentCampaigns, subjectCampaigns } from '../store/series.js';

export interface MutantQuery extends CampaignFilter {
  /** Look at this campaign instead of the newest ones. */
  campaign?: number;
  /** Only mutants that no relation notices. */
  survivors?: boolean;
  /** A path, its end, a folder in it, or a Java class name. */
  file?: string;
  operator?: string;
  /** The mutant's outcome or, for all but `unreached` and `unknown`, that of any of its cells. */
  outcome?: Fate | Outcome;
  killer?: string;
}

function isIn(mutant: Mutant, place: string): boolean {
  const path = posix.join('/', place.replaceAll('\\', '/'), '/');
  return `/${mutant.file ?? ''}/`.includes(path) || `.${mutant.className ?? ''}`.endsWith(`.${place}`);
}

function hasOutcome(mutant: MergedMutant, outcome: Fate | Outcome): boolean {
  if (mutant.outcome === outcome) return true;
  const ofCell = outcome in LETTER && outcome !== 'unreached' && outcome !== 'unknown';
  return ofCell && mutant.rows.some(({ row }) => row.outcomes.includes(LETTER[outcome as Outcome]));
}

/** An empty list would read as "this relation kills nothing", so a name that nothing has is a mistake. */
export function refuseUnknown(what: string, name: string, known: (string | undefined)[]): never {
  const all = [...new Set(known)].filter((other) => other !== undefined);
  const alike = all.filter((other) => other.toLowerCase().includes(name.toLowerCase()));
  const names = alike.length > 0 ? alike : all;
  const cure = `Choose among: ${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : '.'}`;
  throw new UserError(`these campaigns have no ${what} "${name}"`, { cure: names.length > 0 ? cure : undefined });
}

export function listed(merged: MergedMutant): ListedMutant {
  const { mutant, engine, rows, outcome, changed } = merged;
  const campaigns = rows.map(({ matrix }) => matrix.campaign.id);
  return Object.assign(factsOf(mutant), { engine, campaigns, outcome, changed, killers: allKillersOf(merged) });
}

export function listMutants(db: Db, query: MutantQuery = {}): { campaigns: Campaign[]; mutants: ListedMutant[] } {
  const { campaign, survivors, file, operator, outcome, killer } = query;
  const campaigns =
    campaign === undefined ? currentCampaigns(subjectCampaigns(db, query)) : [getCampaign(db, campaign)];
  const matrices = campaigns.map(({ id }) => readMatrix(db, id));
  let mutants = mergeSourceSets(matrices);
  const all = (): Mutant[] => matrices.flatMap((matrix) => matrix.mutants);
  if (file !== undefined) {
    mutants = mutants.filter(({ mutant }) => isIn(mutant, file));
    const files = (): (string | undefined)[] => all().map((mutant) => mutant.file ?? mutant.className);
    if (mutants.length === 0) refuseUnknown('mutant in', file, files());
  }
  if (operator !== undefined) {
    const operators = all().map((mutant) => mutant.operator);
    const fits = (name?: string): boolean => name?.toLowerCase() === operator.toLowerCase();
    if (!operators.some(fits)) refuseUnknown('operator', operator, operators);
    mutants = mutants.filter(({ mutant }) => fits(mutant.operator));
  }
  if (killer !== undefined) {
    const relations = matrices.flatMap((matrix) => matrix.relations.map(({ name }) => name));
    if (!relations.includes(killer)) refuseUnknown('relation', killer, relations);
    mutants = mutants.filter((mutant) => allKillersOf(mutant).includes(killer));
  }
  if (outcome !== undefined) mutants = mutants.filter((mutant) => hasOutcome(mutant, outcome));
  if (survivors) mutants = mutants.filter((mutant) => isSurvivor(mutant.outcome));
  mutants.sort((a, b) => urgency(a.outcome, a.changed) - urgency(b.outcome, b.changed) || byPlace(a.mutant, b.mutant));
  return { campaigns, mutants: mutants.map(listed) };
}
