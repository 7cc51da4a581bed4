// Applies a stored order to the relations that a suite has today.
import type { OrderFile } from '../model/order-file.js';

export interface FollowedOrder {
  /** The relations to run, best first. Those that the order does not know come before all others. */
  order: string[];
  /** The relations that the order does not know. */
  unranked: string[];
  /** The relations that were cut off when the order was written. */
  leftOut: string[];
}

export function followOrder(names: readonly string[], file: OrderFile | undefined): FollowedOrder {
  const present = (relations: string[]): string[] => [...new Set(relations)].filter((name) => names.includes(name));
  const ranked = present(file?.order.map(({ relation }) => relation) ?? []);
  const leftOut = present(file?.leftOut ?? []).filter((name) => !ranked.includes(name));
  const unranked = names.filter((name) => !ranked.includes(name) && !leftOut.includes(name));
  return { order: [...unranked, ...ranked], unranked, leftOut };
}
