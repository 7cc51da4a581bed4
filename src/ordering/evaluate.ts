// Learns orders from some mutants, and judges them on others.
import { killerCounts } from '../analysis/baselines.js';
import { membersOf, sizeOf, type BitSet } from '../analysis/bit-set.js';
import { coveredFiles } from '../analysis/change/covered-runs.js';
import { isReprinted } from '../analysis/change/sites.js';
import { runExperiment, type Experiment } from '../analysis/experiment.js';
import { funnelOf } from '../analysis/funnel.js';
import { countUnknownCells, type KillSets } from '../analysis/kill-sets.js';
import { sum } from '../analysis/measures.js';
import { poolKills, statisticsOf } from '../analysis/pool.js';
import type { Count, Evaluation } from '../analysis/results.js';
import { describeSplit } from '../analysis/split-description.js';
import type { Sides } from '../analysis/splits.js';
import { coverageSets, STRATEGIES, type OrderInput } from '../analysis/strategies/index.js';
import type { Strategy } from '../analysis/strategies/strategy.js';
import type { Trial } from '../analysis/split-scores.js';
import type { SuiteTimes } from '../analysis/verdict.js';
import { plural, someNames } from '../analysis/wording.js';
import type { Campaign } from '../model/campaign.js';
import type { Db } from '../store/database.js';
import { campaignFunnel, funnelNotes } from './campaign-funnels.js';
import { campaignsOf, chooseSplit, type ChosenSplit, type SplitOptions } from './choose-split.js';
import { clockOf, coverageFor, timeNotes, totalTimes } from './measurements.js';
import { coverageCure, NO_TIMES_CURE, unknownCellsWarning } from './selection.js';
import { loadSplit, storeSplit } from './stored-split.js';

export interface EvaluateOptions extends SplitOptions {
  /** Default `violations`. */
  count?: Count;
  /** Of halvings, ties and random orders. Default 1. */
  seed?: number;
  /** The id of a stored split. It brings its own campaigns, count and seed. */
  repeat?: number;
  /** Whether to keep the split in the store. Default true. */
  store?: boolean;
  /** Called for each step, first with 0, where the matrices are large enough to take seconds. */
  onProgress?: (done: number, total: number) => void;
}

/** Under this many independent observations, only a large lead can be told from chance. */
const FEW = 20;

/** With more relations or cells than this, an evaluation takes seconds. */
const [MANY_RELATIONS, MANY_CELLS] = [300, 2_000_000];

/** What a campaign knows of the relations, in their order. */
interface Knowledge {
  /** By what strategies learn from. */
  lessons: Map<Strategy['learnsFrom'], Pick<OrderInput, 'sets' | 'first'>>;
  sets: BitSet[];
  killers: Int32Array;
  timesMs: number[] | null;
  covered: Trial['covered'];
  caveats: string[];
}

function knowledgeOf(db: Db, matrix: KillSets, relations: string[]): Knowledge {
  const sets = relations.map((name) => matrix.kills.get(name)!);
  const lessons: Knowledge['lessons'] = new Map();
  lessons.set('kills', { sets });
  const caveats: string[] = [];
  let covered: Trial['covered'] = () => [];
  for (const { learnsFrom: kind } of STRATEGIES) {
    const coverage = kind !== 'kills' && coverageFor(db, matrix.campaign, kind);
    if (!coverage) continue;
    const first = [...relations.keys()].filter((r) => !coverage.items.has(relations[r]));
    lessons.set(kind, { sets: coverageSets(relations, [coverage]), first });
    if (kind === 'statement') covered = coveredFiles(relations, [coverage]).runsIn;
    if (first.length > 0) {
      caveats.push(
        `The ${kind} strategy puts first what has no coverage: ${someNames(first.map((r) => relations[r]))}.`,
      );
    }
    if (coverage.caveat) caveats.push(coverage.caveat);
  }
  const times = totalTimes(db, [matrix.campaign], relations);
  const timesMs = times.includes(null) ? null : (times as number[]);
  return { lessons, sets, killers: killerCounts(sets), timesMs, covered, caveats };
}

/** A strategy takes part only if every configuration has its data, so that all averages are over the same mutants. */
function prepareTrials(db: Db, { configurations, relations, seed }: ChosenSplit): { trials: Trial[]; notes: string[] } {
  const known = new Map(campaignsOf(configurations).map((matrix) => [matrix, knowledgeOf(db, matrix, relations)]));
  const both = ({ learn, judge }: Sides): Knowledge[] => [known.get(learn)!, known.get(judge)!];
  const pairs = configurations.map(both);
  const timed = pairs.every(([learn, judge]) => learn.timesMs ?? judge.timesMs);
  const hasItems = ({ learnsFrom }: Strategy): boolean => pairs.every(([learn]) => learn.lessons.has(learnsFrom));
  const strategies = STRATEGIES.filter((strategy) => hasItems(strategy) && (timed || !strategy.cost));

  const trials = configurations.map((sides, index) => {
    const [learn, judge] = pairs[index];
    const lessons = strategies.map((strategy) => {
      const within = strategy.learnsFrom === 'kills' ? sides.prioritizing : undefined;
      const lesson = { ...learn.lessons.get(strategy.learnsFrom)!, within, timesMs: learn.timesMs ?? judge.timesMs };
      return [strategy, lesson] as const;
    });
    const { sets, killers } = judge;
    const timesMs = timed ? (judge.timesMs ?? learn.timesMs) : null;
    return {
      ...sides,
      relations,
      lessons: new Map(lessons),
      sets,
      killers,
      timesMs,
      covered: learn.covered,
      seed: [seed, index],
    };
  });

  const notes = [...new Set(pairs.flatMap(([learn]) => learn.caveats))];
  const uncovered = STRATEGIES.filter((strategy) => !hasItems(strategy)).map(({ name }) => name);
  if (uncovered.includes('statement')) {
    const cure = coverageCure(configurations.map(({ learn }) => learn.campaign));
    notes.push(`Not scored, for lack of coverage: ${uncovered.join(', ')}. ${cure}`);
  } else if (uncovered.length > 0)
    notes.push(`Not scored, for lack of that kind of coverage: ${uncovered.join(', ')}.`);
  if (!timed) notes.push(`Some relations have no timings, so no time is measured. ${NO_TIMES_CURE}`);
  else if (pairs.flat().some(({ timesMs }) => !timesMs)) notes.push("A side without timings uses the other side's.");
  return { trials, notes };
}

function doubts({ kind, configurations }: ChosenSplit, experiment: Experiment): string[] {
  const warnings: string[] = [];
  const unknown = sum(
    campaignsOf(configurations).map((matrix) => countUnknownCells(matrix, membersOf(matrix.counted))),
  );
  if (unknown > 0) warnings.push(unknownCellsWarning(unknown));
  const doubtful = Math.max(...configurations.map((sides) => sizeOf(sides.doubtful)));
  if (doubtful > 0) {
    warnings.push(
      `The held-out set keeps up to ${plural(doubtful, 'mutant')} that may repeat a learned change and flatter the order.`,
    );
  }
  const { verdict } = experiment;
  const fewest = Math.min(...experiment.configurations.map(({ validation }) => validation.killable));
  if (verdict.effectiveMutants < FEW) {
    const judged = `${plural(verdict.mutants, 'killable mutant')} in ${plural(verdict.effectiveMutants, 'place')}`;
    const cure = kind === 'revision' ? ' With --split location, all mutants are judged.' : '';
    warnings.push(`Only ${judged} could be judged, so the figures are rough.${cure}`);
  } else if (fewest < FEW && kind !== 'location') {
    warnings.push(
      `A held-out set with only ${plural(fewest, 'killable mutant')} weighs as much in the averages as the others.`,
    );
  }
  return warnings;
}

function suiteTimes(db: Db, campaigns: Campaign[], relations: string[]): SuiteTimes | null {
  const times = totalTimes(db, campaigns, relations);
  if (times.includes(null)) return null;
  return { timesMs: new Map(relations.map((name, r) => [name, times[r]!])), clock: clockOf(db, campaigns) };
}

/** Builds F_p and F_v, and scores every strategy that the store has data for. */
export function evaluate(db: Db, options: EvaluateOptions = {}): Evaluation {
  const { repeat, store = true, onProgress } = options;
  const split =
    repeat === undefined
      ? chooseSplit(db, options, options.count ?? 'violations', options.seed ?? 1)
      : loadSplit(db, repeat);
  const { kind, configurations, relations, count, seed } = split;
  const { trials, notes } = prepareTrials(db, split);
  const matrices = campaignsOf(configurations);
  const judged = matrices.filter((matrix) => configurations.some(({ judge }) => judge === matrix));
  const [own, all] = [judged, matrices].map((some) => some.map(({ campaign }) => campaign));
  const timesMs = totalTimes(db, own, relations);
  const cells = relations.length * sum(matrices.map(({ mutants }) => mutants.length));
  const experiment = runExperiment(
    kind,
    trials,
    suiteTimes(db, own, relations) ?? suiteTimes(db, all, relations),
    relations.length > MANY_RELATIONS || cells > MANY_CELLS ? onProgress : undefined,
  );
  if (!experiment.change) notes.push('Not scored, for lack of lines that both sides share: change.');
  else if (matrices.some(isReprinted)) {
    notes.push(
      "The change strategy is scored by the lines of µJava's reprint. A real change is placed only by its method, and gains less.",
    );
  }

  const campaigns = matrices.map((matrix) => campaignFunnel(db, matrix, funnelOf(matrix.stages)));
  const warnings = [...split.warnings, ...doubts(split, experiment)];
  const isStored = repeat === undefined && store;
  if (isStored && db.readonly) warnings.push('The store is read-only, so the split was not kept.');
  return {
    subject: judged[0].campaign.subject,
    split: kind,
    splitId: repeat ?? (isStored && !db.readonly ? storeSplit(db, split) : null),
    ...describeSplit(split),
    count,
    seed,
    campaigns,
    ...experiment,
    relations: statisticsOf(poolKills(judged, relations), relations, timesMs).relations,
    notes: [...funnelNotes(campaigns), ...timeNotes(db, own), ...notes],
    warnings,
  };
}
