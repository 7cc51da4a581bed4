// Keeps the start of an order that `top` and a budget allow.
import type { OrderEntry, Prioritization } from '../analysis/results.js';
import { scatterText } from '../analysis/verdict.js';
import { someNames } from '../analysis/wording.js';
import { UserError } from '../model/user-error.js';
import { NO_TIMES_CURE } from './selection.js';

export function demandTimes(entries: OrderEntry[], needer: string): void {
  const untimed = entries.filter(({ timeMs, noHistory }) => timeMs === null && !noHistory);
  if (untimed.length === 0) return;
  throw new UserError(
    `${needer} needs times, and there are none for ${someNames(untimed.map(({ relation }) => relation))}`,
    {
      cure: NO_TIMES_CURE,
    },
  );
}

function budgetWarnings({ order, clock, total }: Prioritization): string[] {
  const untimed = order.filter(({ timeMs }) => timeMs === null).map(({ relation }) => relation);
  return [
    ...(untimed.length > 0 ? [`The budget leaves out the unknown time of ${someNames(untimed)}.`] : []),
    ...(clock.steady ? [] : [`The budget is rough. ${scatterText(clock, total.timeMs!)}`]),
  ];
}

/** Relations that are edited or have no history lead the order. They do not count towards `top`, unless all are such. */
export function cutOrder(
  result: Prioritization,
  { top = Infinity, budgetMs }: { top?: number; budgetMs?: number },
): Prioritization {
  const { order, change } = result;
  if (budgetMs !== undefined) demandTimes(order, '--budget');
  const unranked = order.filter(({ noHistory }) => noHistory).length;
  const beside = unranked === order.length ? 0 : unranked + (change?.edited.length ?? 0);
  const over = order.findIndex(({ cumulativeTimeMs }) => (cumulativeTimeMs ?? 0) > (budgetMs ?? Infinity));
  const length = Math.min(beside + top, over < 0 ? order.length : over);
  const warnings = [...result.warnings, ...(budgetMs === undefined ? [] : budgetWarnings(result))];
  if (length === 0 && order.length > 0) warnings.push('Not even the first relation fits the budget.');
  return { ...result, order: order.slice(0, length), leftOut: order.slice(length), warnings };
}
