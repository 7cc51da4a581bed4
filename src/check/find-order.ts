// Finds the order that `check` follows.
import { existsSync } from 'node:fs';
import type { CheckReport } from '../model/check-report.js';
import { DEFAULT_ORDER_FILE, readOrderFile, type OrderFile } from '../model/order-file.js';
import { UserError } from '../model/user-error.js';
import type { Db } from '../store/database.js';
import { prioritize, toOrderFile } from '../ordering/prioritize.js';

export interface FoundOrder {
  from: CheckReport['orderFrom'];
  order?: OrderFile;
}

export interface OrderOptions {
  /** A file from `prioritize --out`. Default: morphrank-order.json if it is of this subject, or else the store's order. */
  order?: string;
  /** Orders by the store, with this strategy. */
  strategy?: string;
}

export function findOrder(
  db: Db | undefined,
  { subject, relations, sources }: { subject: string; relations: string[]; sources: string[] },
  { order: given, strategy }: OrderOptions,
): FoundOrder {
  if (given !== undefined || (strategy === undefined && existsSync(DEFAULT_ORDER_FILE))) {
    const order = readOrderFile(given ?? DEFAULT_ORDER_FILE);
    if (order.subject === subject) return { from: 'file', order };
    if (given !== undefined) {
      const cure = `Write the right one with \`morphrank prioritize --subject ${subject} --out FILE\`.`;
      throw new UserError(`this is the order of "${order.subject}", and the suite is "${subject}"`, {
        file: given,
        cure,
      });
    }
  }
  if (!db && strategy !== undefined) {
    throw new UserError('--strategy needs a store', { cure: 'Use `morphrank run` first, or name yours with --db.' });
  }
  const learned = db && prioritize(db, { subject, relations, sources, strategy });
  return learned?.total.gain ? { from: 'store', order: toOrderFile(learned) } : { from: 'suite' };
}
