// Orders a subject's relations by what the store knows of them.
import { membersOf, sizeOf, type BitSet } from '../analysis/bit-set.js';
import { sumFunnels } from '../analysis/funnel.js';
import { gainsAlong } from '../analysis/greedy.js';
import { countUnknownCells, relationsWithHistory, type KillSets } from '../analysis/kill-sets.js';
import { poolKills } from '../analysis/pool.js';
import type { Count, OrderEntry, Prioritization } from '../analysis/results.js';
import { coverageSets, orderBy, strategyNamed } from '../analysis/strategies/index.js';
import type { Strategy } from '../analysis/strategies/strategy.js';
import { someNames } from '../analysis/wording.js';
import type { Campaign, Coverage, TestName } from '../model/campaign.js';
import type { OrderFile } from '../model/order-file.js';
import { testSelector } from '../model/test-selector.js';
import { UserError } from '../model/user-error.js';
import { listCampaigns } from '../store/campaigns.js';
import { readCheckHistory } from '../store/checks.js';
import type { Db } from '../store/database.js';
import { readRelations } from '../store/matrix.js';
import { killSetReader } from './kill-statistics.js';
import { latestCoverage, totalTimes } from './measurements.js';
import {
  candidatesFor,
  chooseCampaigns,
  coverageCure,
  importNotes,
  NO_TIMES_CURE,
  presentRelations,
  refusal,
  selectionWarnings,
  unknownCellsWarning,
  type Selection,
} from './selection.js';

export interface PrioritizeOptions extends Selection {
  /** Default `fault`. */
  strategy?: string;
  /** Default `violations`. */
  count?: Count;
  /** Breaks ties. Default 1. */
  seed?: number;
  /** Keeps at most so many relations. */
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
  /** The latest campaign, used or not. */
  newest?: Campaign;
  matrices: KillSets[];
  coverages: (Coverage & { from: Campaign })[];
  warnings: string[];
}

function gather(db: Db, { learnsFrom }: Strategy, options: PrioritizeOptions): Evidence {
  const lenient = options.relations !== undefined && options.campaign === undefined;
  const { subject, candidates } =
    lenient && options.subject !== undefined && listCampaigns(db, { subject: options.subject }).length === 0
      ? { subject: options.subject, candidates: [] }
      : candidatesFor(db, options);
  const chosen = chooseCampaigns(candidates, options);
  if (learnsFrom === 'kills' && chosen.length === 0 && !lenient) throw refusal(candidates, options);
  const measured = candidates.filter(({ scope }) => scope !== 'since' || options.campaign !== undefined);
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
  return { subject, newest: candidates.at(-1), matrices, coverages, warnings };
}

/** The tests behind each relation of the campaigns. */
function testsByRelation(db: Db, campaigns: Campaign[]): Map<string, TestName[]> {
  const tests = new Map<string, Map<string, TestName>>();
  for (const relation of campaigns.flatMap(({ id }) => readRelations(db, id))) {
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

function cutLength(entries: OrderEntry[], { top = Infinity, budgetMs = Infinity }: PrioritizeOptions): number {
  const over = entries.findIndex(({ cumulativeTimeMs }) => (cumulativeTimeMs ?? 0) > budgetMs);
  return Math.min(top, over < 0 ? entries.length : over);
}

function timeWarnings(entries: OrderEntry[], { name, cost }: Strategy, { budgetMs }: PrioritizeOptions): string[] {
  const untimed = entries.filter(({ timeMs }) => timeMs === null);
  const needed = untimed.filter(({ noHistory }) => !noHistory).map(({ relation }) => relation);
  if (needed.length > 0 && (cost || budgetMs !== undefined)) {
    throw new UserError(`${cost ? name : '--budget'} needs times, and there are none for ${someNames(needed)}`, {
      cure: NO_TIMES_CURE,
    });
  }
  if (untimed.length === 0 || budgetMs === undefined) return [];
  return [`The budget leaves out the unknown time of ${someNames(untimed.map(({ relation }) => relation))}.`];
}

/** Puts the relations in the order in which to run them. */
export function prioritize(db: Db, options: PrioritizeOptions = {}): Prioritization {
  const { count = 'violations', seed = 1 } = options;
  const strategy = strategyNamed(options.strategy ?? 'fault');
  const { subject, newest, matrices, coverages, warnings } = gather(db, strategy, options);
  const byKills = strategy.learnsFrom === 'kills';
  const campaigns = byKills ? matrices.map(({ campaign }) => campaign) : coverages.map(({ from }) => from);
  const tests = testsByRelation(db, campaigns);
  // Even a partial run lists the whole suite, and so shows the relations that were added since.
  const added = newest?.origin === 'run' ? presentRelations(db, [newest]) : [];
  const relations = options.relations ?? [...new Set([...presentRelations(db, campaigns), ...added])];
  const history = readCheckHistory(db, subject);
  const realFaults = history.faults.filter((violated) => violated.some((name) => relations.includes(name)));
  const timesMs = totalTimes(db, campaigns, relations, { checked: history.timesMs, sources: options.sources });

  const pool = poolKills(matrices, relations, realFaults);
  const sets: BitSet[] = byKills ? pool.sets : coverageSets(relations, coverages);
  const known = new Set(
    byKills ? matrices.flatMap(relationsWithHistory) : coverages.flatMap(({ items }) => [...items.keys()]),
  );
  const first = [...relations.keys()].filter((relation) => !known.has(relations[relation]));
  first.sort((a, b) => sizeOf(pool.sets[b]) - sizeOf(pool.sets[a]));
  const { order, rounds } = orderBy(strategy, { sets, timesMs, first, seed: [seed] });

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
    round: rounds[i],
    noHistory: i < first.length,
    tests: tests.get(relations[relation]) ?? [],
  }));

  const length = cutLength(entries, options);
  const unknownCells = matrices.reduce((sum, matrix) => sum + countUnknownCells(matrix, membersOf(matrix.counted)), 0);
  warnings.push(...timeWarnings(entries, strategy, options), ...mismatchWarnings(matrices, relations));
  if (unknownCells > 0) warnings.push(unknownCellsWarning(unknownCells));
  if (length === 0 && entries.length > 0) warnings.push('Not even the first relation fits the budget.');
  if (total.gain === 0 && first.length < relations.length) {
    const dropped = byKills && pool.campaigns.some(({ funnel }) => funnel.crashed + funnel.timedOut > 0);
    const cure = dropped ? ' With --count any, crashes and timeouts count as kills.' : '';
    warnings.push(`No relation gains any ${strategy.unit}, so the order is random.${cure}`);
  }
  return {
    subject,
    strategy: strategy.name,
    unit: strategy.unit,
    count,
    seed,
    order: entries.slice(0, length),
    leftOut: entries.slice(length),
    total,
    campaigns: pool.campaigns,
    coverageCampaigns: coverages.map(({ from }) => from.id),
    funnel: sumFunnels(pool.campaigns.map(({ funnel }) => funnel)),
    realFaults: realFaults.length,
    unknownCells,
    notes: [...importNotes(pool.campaigns), ...new Set(coverages.flatMap(({ caveat }) => caveat ?? []))],
    warnings,
  };
}

/** The content of the file that `check` and the test framework plugins follow. */
export function toOrderFile({ subject, strategy, total, order, leftOut }: Prioritization): OrderFile {
  return {
    version: 1,
    subject,
    strategy,
    faults: total.faults,
    order: order.map(({ relation, faults, timeMs, tests }) => ({
      relation,
      faults,
      // Three digits, so that a file under version control does not fill with noise.
      timeMs: timeMs === null ? null : Number(timeMs.toPrecision(3)),
      ...(tests.length > 0 && { tests: [...new Set(tests.map(testSelector))] }),
    })),
    ...(leftOut.length > 0 && { leftOut: leftOut.map(({ relation }) => relation) }),
  };
}
