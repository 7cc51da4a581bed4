// Learns every order from one F_p, and scores it on one F_v.
import type { CoveredRun } from '../model/fault-map.js';
import { createRandom } from '../suite/random.js';
import { bestSets, expectedRandom, MOST_RELATIONS_FOR_BOUND } from './baselines.js';
import { membersOf, setOf, sizeOf, sizeOfBoth, takeAll, union, type BitSet } from './bit-set.js';
import { funnelOf } from './funnel.js';
import { gainsAlong } from './greedy.js';
import { countUnknownCells } from './kill-sets.js';
import { meanScore, scoreOf } from './measures.js';
import type { Configuration, Score } from './results.js';
import { isMatchable, type Sides } from './splits.js';
import { fault } from './strategies/fault.js';
import { orderBy, stepsBy, type OrderInput } from './strategies/index.js';
import type { Strategy } from './strategies/strategy.js';

const RANDOM_ORDERS = 100;
/** Percentages of F_p. */
export const CUTS = [10, 25, 50];

/** All lists follow `relations`. */
export interface Trial extends Sides {
  relations: string[];
  /** What each strategy learns from. `fault` is the first. */
  lessons: Map<Strategy, Omit<OrderInput, 'seed'>>;
  /** The kills in `judge`, and how many relations kill each of its mutants. */
  sets: BitSet[];
  killers: Int32Array;
  timesMs: number[] | null;
  /** The statement coverage of a file of `learn`. */
  covered: (file: string) => CoveredRun[];
  seed: (string | number)[];
}

export interface TrialResult {
  trial: Trial;
  /** By strategy, and for `optimal`. */
  orders: Map<string, number[]>;
  configuration: Configuration;
  /** For each of the cuts, how `fault` does when it learns from so much less. */
  afterCuts: Score[];
}

export function runTrial(trial: Trial, drawsOfEachCut: number): TrialResult {
  const { learn, judge, prioritizing, validation, relations, lessons, sets, timesMs, seed } = trial;
  const mutants = sizeOf(validation);
  const score = (order: number[]): Score =>
    scoreOf(gainsAlong(order, sets, validation), mutants, timesMs && order.map((relation) => timesMs[relation]));

  const orders = new Map<string, number[]>();
  for (const [strategy, lesson] of lessons) orders.set(strategy.name, orderBy(strategy, { ...lesson, seed }).order);
  orders.set('optimal', orderBy(fault, { sets, within: validation, seed }).order);
  const strategies: Configuration['strategies'] = {};
  for (const [name, order] of orders) strategies[name] = { order: order.map((r) => relations[r]), ...score(order) };
  const random = createRandom('orders', ...seed);
  strategies.random = meanScore(Array.from({ length: RANDOM_ORDERS }, () => score(random.shuffle(relations.keys()))));

  const known = membersOf(prioritizing);
  const killable = sizeOfBoth(union(sets), validation);
  const scoreAfter = (cut: number): Score => {
    const within = setOf(learn.mutants.length, random.sample(known, Math.round(known.length * (1 - cut / 100))));
    // Only detection is wanted here, so the order ends with its last kill.
    const [gains, open] = [relations.map(() => 0), validation.slice()];
    let [step, left] = [0, killable];
    for (const [relation] of stepsBy(fault, { ...lessons.get(fault)!, within, seed })) {
      if ((left -= gains[step++] = takeAll(open, sets[relation])) === 0) break;
    }
    return scoreOf(gains, mutants, null);
  };
  const afterCuts = CUTS.map((cut) => meanScore(Array.from({ length: drawsOfEachCut }, () => scoreAfter(cut))));

  const duplicatesRemoved = sizeOf(trial.duplicates);
  const funnel = funnelOf(judge.stages);
  funnel.duplicate += duplicatesRemoved;
  funnel.counted -= duplicatesRemoved;
  const configuration = {
    prioritizing: { campaign: learn.campaign.id, mutants: known.length, funnel: funnelOf(learn.stages) },
    validation: {
      campaign: judge.campaign.id,
      mutants,
      killable,
      matchable: isMatchable(trial),
      duplicatesRemoved,
      possibleDuplicates: sizeOf(trial.doubtful),
      unknownCells: countUnknownCells(judge, membersOf(validation)),
      funnel,
    },
    expectedRandom: expectedRandom(trial.killers, relations.length, validation),
    ...(relations.length <= MOST_RELATIONS_FOR_BOUND && { bound: bestSets(sets, validation) }),
    strategies,
  };
  return { trial, orders, configuration, afterCuts };
}
