// Orders a subject's relations by what the store knows of them.
import { membersOf, sizeOf, type BitSet } from '../analysis/bit-set.js';
import { sumFunnels } from '../analysis/funnel.js';
import { gainsAlong } from '../analysis/greedy.js';
import { countUnknownCells, relationsWithHistory, type KillSets } from '../analysis/kill-sets.js';
import { poolKills } from '../analysis/pool.js';
import type { Count, OrderEntry, Prioritization } from '../analysis/results.js';
import { fault } from '../analysis/strategies/fault.js';
import { CHANGE, coverageSets, orderBy, strategyNamed } from '../analysis/strategies/index.js';
import { statement } from '../analysis/strategies/statement.js';
import type { Strategy } from '../analysis/strategies/strategy.js';
import { someNames } from '../analysis/wording.js';
import type { Campaign, Coverage, TestName } from '../model/campaign.js';
import type { FaultMap } from '../model/fault-map.js';
import { testSelector } from '../model/test-selector.js';
import { UserError } from '../model/user-error.js';
import { listCampaigns } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { campaignFunnel, funnelNotes } from './campaign-funnels.js';
import { namesChange, orderForChange, type ChangeOptions } from './change/order-for-change.js';
import { checkHistory } from './check-history.js';
import { cutOrder, demandTimes } from './cut-order.js';
import { faultMapOf } from './fault-map.js';
import { killSetReader } from './kill-statistics.js';
import { clockOf, latestCoverage, timeNotes, totalTimes } from './measurements.js';
import { presentRecords, signaturesIn } from './present-names.js';
import {
  candidatesFor,
  chooseCampaigns,
  coverageCure,
  presentRelations,
  refusal,
  selectionWarnings,
  unknownCellsWarning,
  type Selection,
} from './selection.js';

export interface PrioritizeOptions extends Selection, ChangeOptions {
  /** Default `fault`, or `change` with `since` or `changed`. */
  strategy?: string;
  /** Default `violations`. */
  count?: Count;
  /** Breaks ties. Default 1. */
  seed?: number;
  /** Keeps so many relations, beside those that are edited or have no history. */
  top?: number;
  /** Keeps the longest start of the order that fits. */
  budgetMs?: number;
  /**
   * The relations that exist today: others are dropped, and those without history come first. With this and `subject`,
   * a store without a campaign to learn from is no error.
   */
  relations?: string[];
  /** The source sets whose times are added up. Default: those of the campaigns. */
  sources?: string[];
}

/** What the store has to say. */
interface Evidence {
  subject: string;
  strategy: Strategy;
  /** Oldest first, used or not. */
  candidates: Campaign[];
  /** Those whose coverage may be used. */
  measured: Campaign[];
  matrices: KillSets[];
  coverages: (Coverage & { from: Campaign })[];
  warnings: string[];
}

/** The strategy of the fixed order, which `change` starts from. */
export function strategyFor({
  strategy,
  ...change
}: Pick<PrioritizeOptions, 'strategy' | keyof ChangeOptions>): Strategy {
  if (!namesChange(change)) {
    if (strategy !== CHANGE) return strategyNamed(strategy ?? fault.name);
    throw new UserError('the change strategy needs a change', { cure: 'Add --since REF or --changed FILE:LINE.' });
  }
  if (strategy === undefined || strategy === CHANGE) return fault;
  throw new UserError(`--since and --changed select the change strategy, not "${strategy}"`, {
    cure: 'Leave out --strategy.',
  });
}

function gather(db: Db, options: PrioritizeOptions): Evidence {
  let strategy = strategyFor(options);
  const lenient = options.relations !== undefined && options.campaign === undefined;
  const { subject, candidates } =
    lenient && options.subject !== undefined && listCampaigns(db, { subject: options.subject }).length === 0
      ? { subject: options.subject, candidates: [] }
      : candidatesFor(db, options);
  const chosen = chooseCampaigns(candidates, options);
  const measured = candidates.filter(({ scope }) => scope !== 'since' || options.campaign !== undefined);
  const isCoverageOnly = measured.every(({ scope }) => scope === 'coverage');
  if (namesChange(options) && isCoverageOnly && latestCoverage(db, measured, 'statement').length > 0)
    strategy = statement;
  const { learnsFrom } = strategy;
  if (learnsFrom === 'kills' && chosen.length === 0 && !lenient) throw refusal(candidates, options);
  const coverages = learnsFrom === 'kills' ? [] : latestCoverage(db, measured, learnsFrom);
  if (learnsFrom !== 'kills' && coverages.length === 0) {
    const cure =
      learnsFrom === 'differential'
        ? 'Measure it with `morphrank run --coverage-only`; imported reports cannot give it.'
        : coverageCure(candidates);
    throw new UserError(`there is no ${learnsFrom} coverage of "${subject}"`, { cure });
  }
  const warnings = selectionWarnings(chosen, chosen.length > 0 || learnsFrom === 'kills' ? candidates : []);
  const revision = coverages[0]?.from.revision;
  if (revision !== undefined && revision !== measured.at(-1)!.revision) {
    warnings.push(`The coverage is that of the earlier revision ${revision}.`);
  }
  const matrices = chosen.map(({ id }) => id).map(killSetReader(db, options.count));
  return { subject, strategy, candidates, measured, matrices, coverages, warnings };
}

/** The tests behind each relation of the campaigns. */
function testsByRelation(db: Db, campaigns: Campaign[]): Map<string, TestName[]> {
  const tests = new Map<string, Map<string, TestName>>();
  for (const relation of campaigns.flatMap((campaign) => presentRecords(db, campaign))) {
    const known = tests.get(relation.name) ?? new Map<string, TestName>();
    for (const test of relation.tests) known.set(test.name, test);
    tests.set(relation.name, known);
  }
  return new Map([...tests].map(([name, known]) => [name, [...known.values()]]));
}

/** A relation that some campaigns lack has fewer chances to kill. */
function mismatchWarnings(matrices: KillSets[], relations: string[]): string[] {
  const known = relations.filter((name) => matrices.some(({ kills }) => kills.has(name)));
  return matrices.flatMap(({ campaign, kills }) => {
    const missing = known.filter((name) => !kills.has(name));
    if (missing.length === 0) return [];
    const cure =
      campaign.origin === 'run' ? 'Run it again' : 'If the names differ, import it again with --relation-map';
    return `Campaign ${campaign.id} lacks ${someNames(missing)}, which may so rank too low. ${cure}, or choose one with --campaign.`;
  });
}

/** The order for every commit, uncut, and what else its followers need. */
export interface FixedOrder {
  result: Prioritization;
  /** Of the relations' code, as the campaigns saw it. */
  signatures: Map<string, string>;
  map: () => FaultMap;
  /** The entries of another order of the same relations. */
  entriesFor: (order: string[]) => OrderEntry[];
}

export function fixedOrder(db: Db, options: PrioritizeOptions): FixedOrder {
  const { count = 'violations', seed = 1 } = options;
  const { subject, strategy, candidates, measured, matrices, coverages, warnings } = gather(db, options);
  const byKills = strategy.learnsFrom === 'kills';
  const campaigns = byKills ? matrices.map(({ campaign }) => campaign) : coverages.map(({ from }) => from);
  // Even a partial run lists the whole suite, and so shows the relations that were added since.
  const newest = candidates.slice(-1).filter(({ origin }) => origin === 'run');
  const tests = testsByRelation(db, [...campaigns, ...newest]);
  const relations = options.relations ?? [
    ...new Set([campaigns, newest].flatMap((some) => presentRelations(db, some))),
  ];
  const signatures = signaturesIn(db, campaigns);
  const history = checkHistory(db, subject, new Map([...signatures, ...signaturesIn(db, newest)]));
  const realFaults = history.faults.filter((violated) => violated.some((name) => relations.includes(name)));
  const timesMs = totalTimes(db, campaigns, relations, { checked: history.timesMs, sources: options.sources });

  const pool = poolKills(matrices, relations, realFaults);
  const sets: BitSet[] = byKills ? pool.sets : coverageSets(relations, coverages);
  const known = new Set(
    byKills ? matrices.flatMap(relationsWithHistory) : coverages.flatMap(({ items }) => [...items.keys()]),
  );
  const first = [...relations.keys()].filter((relation) => !known.has(relations[relation]));
  first.sort((a, b) => sizeOf(pool.sets[b]) - sizeOf(pool.sets[a]));

  function entriesOf(order: number[], rounds?: number[]): Pick<Prioritization, 'order' | 'total'> {
    const gains = gainsAlong(order, sets);
    const faults = byKills ? gains : gainsAlong(order, pool.sets);
    const total = { gain: 0, faults: 0, timeMs: timesMs.some((time) => time !== null) ? 0 : null };
    const entries = order.map((relation, i) => ({
      relation: relations[relation],
      gain: gains[i],
      cumulative: (total.gain += gains[i]),
      faults: faults[i],
      cumulativeFaults: (total.faults += faults[i]),
      timeMs: timesMs[relation],
      cumulativeTimeMs: total.timeMs === null ? null : (total.timeMs += timesMs[relation] ?? 0),
      round: rounds?.[i] ?? Number(known.has(relations[relation])),
      noHistory: !known.has(relations[relation]),
      tests: tests.get(relations[relation]) ?? [],
    }));
    return { order: entries, total };
  }
  const greedy = orderBy(strategy, { sets, timesMs, first, seed: [seed] });
  const { order, total } = entriesOf(greedy.order, greedy.rounds);

  const funnels = matrices.map((matrix, i) => campaignFunnel(db, matrix, pool.funnels[i]));
  const unknownCells = matrices.reduce((sum, matrix) => sum + countUnknownCells(matrix, membersOf(matrix.counted)), 0);
  warnings.push(...mismatchWarnings(matrices, relations));
  if (unknownCells > 0) warnings.push(unknownCellsWarning(unknownCells));
  if (total.gain === 0 && first.length < relations.length) {
    const dropped = byKills && pool.funnels.some(({ crashed, timedOut }) => crashed + timedOut > 0);
    const cure = dropped ? ' With --count any, crashes and timeouts count as kills.' : '';
    warnings.push(`No relation gains any ${strategy.unit}, so the order is random.${cure}`);
  }
  const caveats = new Set(coverages.flatMap(({ caveat }) => caveat ?? []));
  const result = {
    subject,
    strategy: strategy.name,
    unit: strategy.unit,
    count,
    seed,
    order,
    leftOut: [],
    total,
    clock: clockOf(db, campaigns),
    campaigns: funnels,
    coverageCampaigns: coverages.map(({ from }) => from.id),
    funnel: sumFunnels(funnels.map(({ funnel }) => funnel)),
    realFaults: realFaults.length,
    unknownCells,
    notes: [...funnelNotes(funnels), ...timeNotes(db, campaigns), ...caveats],
    warnings,
  };
  if (strategy.cost) demandTimes(order, strategy.name);
  return {
    result,
    signatures,
    map: () => faultMapOf(db, { relations, matrices, pool, coverages: latestCoverage(db, measured, 'statement') }),
    entriesFor: (names) => entriesOf(names.map((name) => relations.indexOf(name))).order,
  };
}

function forChange({ result, map, entriesFor }: FixedOrder, options: ChangeOptions): Prioritization {
  const warnings = [...result.warnings];
  const fixed = result.order.flatMap(({ relation, faults, tests, noHistory }) => {
    return noHistory ? [] : { relation, faults, tests: tests.map(testSelector) };
  });
  const found = fixed.length > 0 && orderForChange(map(), fixed, options, (warning) => warnings.push(warning));
  if (!found) return { ...result, change: null, warnings };
  const unranked = result.order.filter(({ noHistory }) => noHistory).map(({ relation }) => relation);
  const order = entriesFor([...new Set([...found.advice.edited, ...unranked, ...found.order])]);
  return { ...result, strategy: CHANGE, order, change: found.advice, warnings };
}

/** The order that was asked for, with the fixed one behind it. */
export function learnOrder(db: Db, options: PrioritizeOptions): FixedOrder {
  const fixed = fixedOrder(db, options);
  const { since, changed } = options;
  return {
    ...fixed,
    result: cutOrder(namesChange(options) ? forChange(fixed, { since, changed }) : fixed.result, options),
  };
}

/** Puts the relations in the order in which to run them. */
export function prioritize(db: Db, options: PrioritizeOptions = {}): Prioritization {
  return learnOrder(db, options).result;
}
