// The strategies that `prioritize` offers and `evaluate` scores. A new one is a file in this folder, listed here.
import type { Coverage } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import { createRandom } from '../../suite/random.js';
import { setOf, type BitSet } from '../bit-set.js';
import { greedySteps, type GreedyStep } from '../greedy.js';
import { branch } from './branch.js';
import { differential } from './differential.js';
import { faultPerTime } from './fault-per-time.js';
import { fault } from './fault.js';
import { statement } from './statement.js';
import type { Strategy } from './strategy.js';

export const STRATEGIES: Strategy[] = [fault, statement, branch, faultPerTime, differential];

/** It reorders a fixed order for the lines that have changed, so it is no rule for the greedy choice here. */
export const CHANGE = 'change';

export const STRATEGY_NAMES = [...STRATEGIES.map(({ name }) => name), CHANGE];

export function strategyNamed(name: string): Strategy {
  const strategy = STRATEGIES.find((candidate) => candidate.name === name);
  if (strategy) return strategy;
  const cure = `Choose one of ${STRATEGY_NAMES.join(', ')}.`;
  throw new UserError(`there is no strategy "${name}"`, { cure });
}

export interface OrderInput {
  /** Each relation's items, of the kind that the strategy learns from. */
  sets: BitSet[];
  timesMs?: (number | null)[] | null;
  within?: BitSet;
  first?: number[];
  /** Names the stream that breaks ties. */
  seed: (string | number)[];
}

export function stepsBy({ cost }: Strategy, { sets, timesMs, seed, ...options }: OrderInput): Iterable<GreedyStep> {
  const costs = sets.map((_, relation) => cost?.(timesMs?.[relation] ?? 0) ?? 1);
  return greedySteps(sets, { ...options, costs, random: createRandom('ties', ...seed) });
}

export function orderBy(strategy: Strategy, input: OrderInput): { order: number[]; rounds: number[] } {
  const steps = [...stepsBy(strategy, input)];
  return { order: steps.map(([relation]) => relation), rounds: steps.map(([, round]) => round) };
}

/** What each of the relations covers in any of the measurements. */
export function coverageSets(relations: string[], coverages: Coverage[]): BitSet[] {
  const numbers = new Map<string, number>();
  const numberOf = (item: string): number => numbers.get(item) ?? numbers.set(item, numbers.size).size - 1;
  const lists = relations.map((name) => coverages.flatMap(({ items }) => items.get(name) ?? []).map(numberOf));
  return lists.map((list) => setOf(numbers.size, list));
}
