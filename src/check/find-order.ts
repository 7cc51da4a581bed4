// Finds the order that `check` follows.
import type { CheckReport } from '../model/check-report.js';
import { DEFAULT_ORDER_FILE } from '../model/order-file.js';
import { renamesBetween, type Signed } from '../model/renames.js';
import { UserError } from '../model/user-error.js';
import { namesChange, type ChangeOptions } from '../ordering/change/order-for-change.js';
import { checkHistory } from '../ordering/check-history.js';
import { toOrderFile } from '../ordering/order-file-content.js';
import { signaturesIn } from '../ordering/present-names.js';
import { fixedOrder, strategyFor } from '../ordering/prioritize.js';
import { listCampaigns } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { findUpwards } from '../system/project.js';
import { readKnownOrder, type KnownOrder } from './follow-order.js';

export interface FoundOrder {
  from: CheckReport['orderFrom'];
  order?: KnownOrder;
}

export interface OrderOptions extends ChangeOptions {
  /** A file from `prioritize --out`. Default: morphrank-order.json if it is of this subject, or else the store's order. */
  order?: string;
  /** Orders by the store, with this strategy. */
  strategy?: string;
}

/** Opens the store for one reading. Gives nothing when there is none. */
export type StoreReader = <Result>(read: (db: Db) => Result) => Promise<Result | undefined>;

interface Suite {
  subject: string;
  /** Every relation, with its signature. */
  relations: Signed;
  sources: string[];
}

function fromFile({ subject }: Suite, { order: given, strategy }: OrderOptions): KnownOrder | undefined {
  const file = given ?? (strategy === undefined ? findUpwards(DEFAULT_ORDER_FILE) : undefined);
  const order = file === undefined ? undefined : readKnownOrder(file);
  if (!order || order.subject === subject) return order;
  if (given === undefined) return undefined;
  const cure = `Write the right one with \`morphrank prioritize --subject ${subject} --out FILE\`.`;
  throw new UserError(`this is the order of "${order.subject}", and the suite is "${subject}"`, { file, cure });
}

/** It has the store's names for the relations, as an order file would. */
function fromStore(db: Db, { subject, relations, sources }: Suite, options: OrderOptions): KnownOrder | undefined {
  const stored = signaturesIn(db, listCampaigns(db, { subject }).slice(-1));
  const former = renamesBetween(relations, stored);
  const names = [...relations.keys()].map((name) => former.get(name) ?? name);
  const { result, signatures, map } = fixedOrder(db, { ...options, subject, relations: names, sources });
  if (result.total.gain > 0) return { ...toOrderFile(result, signatures), map };
  // Nothing is known of faults, but what was just violated is the likeliest to be violated still.
  const violated = checkHistory(db, subject, relations).violated.filter((name) => relations.has(name));
  if (violated.length === 0) return undefined;
  const order = [...new Set([...violated, ...relations.keys()])].map((relation) => ({
    relation,
    faults: 0,
    timeMs: null,
  }));
  return { version: 1, subject, strategy: result.strategy, faults: 0, order };
}

export async function findOrder(readStore: StoreReader, suite: Suite, options: OrderOptions): Promise<FoundOrder> {
  const { order, strategy, since, changed } = options;
  // Refuses a strategy that does not go with the other flags, also where an order file is followed.
  strategyFor(options);
  const filed = fromFile(suite, { order, strategy: namesChange(options) ? undefined : strategy });
  if (filed) return { from: 'file', order: filed };
  const learned = await readStore((db) => ({ order: fromStore(db, suite, { strategy, since, changed }) }));
  if (!learned && strategy !== undefined && !namesChange(options)) {
    throw new UserError('--strategy needs a store', { cure: 'Use `morphrank run` first, or name yours with --db.' });
  }
  return learned?.order ? { from: 'store', order: learned.order } : { from: 'suite' };
}
