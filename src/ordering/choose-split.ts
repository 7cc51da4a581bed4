// Finds the most independent split that a store allows, or the one that was asked for.
import { sizeOf, sizeOfBoth, union, type BitSet } from '../analysis/bit-set.js';
import type { KillSets } from '../analysis/kill-sets.js';
import type { Count, SplitKind } from '../analysis/results.js';
import { halvedSides, wholeSides, type Sides, type Split } from '../analysis/splits.js';
import { plural } from '../analysis/wording.js';
import type { Campaign } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import { listCampaigns } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { judgedRelations } from './judged-relations.js';
import { killSetReader } from './kill-statistics.js';
import {
  candidatesFor,
  chooseCampaigns,
  currentOf,
  isUsable,
  oldestFirst,
  refusal,
  selectionWarnings,
  type Selection,
} from './selection.js';

/** The most independent first. */
export const SPLITS = ['engine', 'revision', 'location'] as const;

export interface SplitOptions extends Selection {
  /** Default: the first of `engine`, `revision` and `location` that the store allows. */
  split?: (typeof SPLITS)[number];
  /** With `validateOn`: the campaigns of F_p and F_v, in place of `split`. */
  prioritizeOn?: number;
  validateOn?: number;
  /** How often `location` halves the mutants. Default: up to 20 times, less where they are many. */
  halvings?: number;
  /** Leaves out the relations that some campaigns lack, in place of refusing them. */
  sharedRelations?: boolean;
}

export interface ChosenSplit extends Split {
  count: Count;
  seed: number;
  relations: string[];
  warnings: string[];
}

const MOST_HALVINGS = 1000;

type CampaignPair = [learn: Campaign, judge: Campaign];

/** Only those across source sets, if there are any. */
function pairsOf(learn: Campaign[], judge: Campaign[]): CampaignPair[] {
  const all = learn.flatMap((a) => judge.map((b): CampaignPair => [a, b]));
  const crossed = all.filter(([a, b]) => a.sources !== b.sources);
  return crossed.length > 0 ? crossed : all;
}

function pairsByKind(db: Db, current: Campaign[], options: Selection): Record<(typeof SPLITS)[number], CampaignPair[]> {
  const names = new Set(current.map(({ engine }) => engine));
  const engines = [...names].map((name) => current.filter(({ engine }) => engine === name));
  const earlier = ([{ id, subject, engine, revision }]: Campaign[]): Campaign[] => {
    const all = oldestFirst(listCampaigns(db, { subject, engine }));
    const before = all.slice(0, all.map((campaign) => campaign.id).indexOf(id));
    return currentOf(before.filter((campaign) => campaign.revision !== revision && isUsable(campaign, options)));
  };
  return {
    engine: engines.flatMap((a) => engines.flatMap((b) => (a === b ? [] : pairsOf(a, b)))),
    revision: options.campaign === undefined ? engines.flatMap((own) => pairsOf(earlier(own), own)) : [],
    location: engines.flatMap((own) => pairsOf(own, own)),
  };
}

/** Why a configuration can judge nothing, and the cure. */
export function flawOf(kind: SplitKind, sides: Sides, relations: string[]): [cause: string, cure: string] | undefined {
  const { learn, judge, prioritizing, validation, duplicates } = sides;
  const kills = (matrix: KillSets, within: BitSet): number =>
    sizeOfBoth(union(relations.map((name) => matrix.kills.get(name)!)), within);
  if (kills(learn, prioritizing) > 0 && kills(judge, validation) > 0) return undefined;
  for (const [side, matrix] of Object.entries({ F_p: learn, F_v: judge })) {
    if (kills(matrix, matrix.counted) > 0) continue;
    const dropped = matrix.stages.filter((stage) => stage === 'crashed' || stage === 'timedOut').length;
    return [
      `${side} is empty of kills: no relation kills a counted mutant of campaign ${matrix.campaign.id}`,
      dropped > 0
        ? `Add --count any to count the ${plural(dropped, 'mutant')} that crashed or timed out.`
        : 'See what escapes with `morphrank mutants --survivors`, and add relations that catch it.',
    ];
  }
  if (kind === 'location') {
    const cause = `a half of campaign ${judge.campaign.id} is empty of kills: they lie on too few lines`;
    return [cause, 'Mutate more code, or add relations that kill more.'];
  }
  const repeated = `${sizeOf(duplicates)} of the ${sizeOf(judge.counted)} mutants of campaign ${judge.campaign.id}`;
  return [
    `F_v is empty of kills: ${repeated} repeat those of campaign ${learn.campaign.id}`,
    'Halve them with --split location, or add a campaign of another engine.',
  ];
}

const NO_PAIRS = {
  engine: [
    'the engine split needs campaigns of two engines',
    "Use `morphrank run` with both engines, import another engine's report, or leave out --split.",
  ],
  revision: [
    'the revision split needs campaigns of one engine at two revisions',
    'Add one after the code has changed, or leave out --split.',
  ],
};

function givenPair(db: Db, { prioritizeOn, validateOn, ...options }: SplitOptions): CampaignPair {
  if (prioritizeOn === undefined || validateOn === undefined) {
    throw new UserError('--prioritize-on and --validate-on go together', { cure: 'Give both, or neither.' });
  }
  const [learn, judge] = [prioritizeOn, validateOn].map((campaign) => {
    const { candidates } = candidatesFor(db, { ...options, campaign });
    const [chosen] = chooseCampaigns(candidates, { ...options, campaign });
    if (!chosen) throw refusal(candidates, { campaign });
    return chosen;
  });
  return [learn, judge];
}

export function campaignsOf(pairs: Pick<Sides, 'learn' | 'judge'>[]): KillSets[] {
  const matrices = new Set(pairs.flatMap(({ learn, judge }) => [learn, judge]));
  return [...matrices].sort((a, b) => a.campaign.id - b.campaign.id);
}

function plansFor(db: Db, options: SplitOptions): { plans: [SplitKind, CampaignPair[]][]; warnings: string[] } {
  if (options.prioritizeOn !== undefined || options.validateOn !== undefined) {
    const pair = givenPair(db, options);
    const warnings = [...new Set(pair)].flatMap((campaign) => selectionWarnings([campaign], []));
    const [a, b] = pair.map(({ subject }) => subject);
    if (a !== b) warnings.push(`The campaigns are of different subjects, "${a}" and "${b}".`);
    return { plans: [['given', [pair]]], warnings };
  }
  const { candidates } = candidatesFor(db, options);
  const current = chooseCampaigns(candidates, options);
  if (current.length === 0) throw refusal(candidates, options);
  const pairs = pairsByKind(db, current, options);
  const { split } = options;
  if (split && split !== 'location' && pairs[split].length === 0) {
    throw new UserError(NO_PAIRS[split][0], { cure: NO_PAIRS[split][1] });
  }
  const kinds = split ? [split] : SPLITS.filter((kind) => pairs[kind].length > 0);
  return { plans: kinds.map((kind) => [kind, pairs[kind]]), warnings: selectionWarnings(current, candidates) };
}

export function chooseSplit(db: Db, options: SplitOptions, count: Count, seed: number): ChosenSplit {
  const { halvings = 1 } = options;
  if (!(halvings >= 1 && halvings <= MOST_HALVINGS)) {
    throw new UserError(`cannot halve ${halvings} times`, { cure: `Give --halvings from 1 to ${MOST_HALVINGS}.` });
  }
  const { plans, warnings } = plansFor(db, options);
  const read = killSetReader(db, count);
  let error: UserError | undefined;
  for (const [kind, campaigns] of plans) {
    const pairs = campaigns.map(([learn, judge]) => ({ learn: read(learn.id), judge: read(judge.id) }));
    // A suite gains and loses relations over time.
    const common = judgedRelations(campaignsOf(pairs), kind === 'revision' || Boolean(options.sharedRelations));
    const all = kind === 'location' ? halvedSides(pairs, seed, options.halvings) : pairs.map(wholeSides);
    const found = all.map((sides) => flawOf(kind, sides, common.relations));
    const configurations = all.filter((_, i) => !found[i]);
    const flaws = found.filter((flaw) => flaw !== undefined);
    if (configurations.length > 0) {
      if (flaws.length > 0) warnings.push(`Left out ${flaws.length} of ${all.length} configurations. ${flaws[0][0]}.`);
      const { relations } = common;
      return { kind, configurations, count, seed, relations, warnings: [...warnings, ...common.warnings] };
    }
    const [[cause, cure]] = flaws;
    warnings.push(`The ${kind} split was not possible. ${cause}.`);
    error = new UserError(cause, { cure });
  }
  throw error;
}
