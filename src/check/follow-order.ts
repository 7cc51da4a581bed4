// Applies a stored order to the relations that a suite has today, and to the change at hand.
import type { ChangeAdvice } from '../model/change-advice.js';
import type { FaultMap } from '../model/fault-map.js';
import { readOrderFile, type OrderFile } from '../model/order-file.js';
import { unpackMap } from '../model/packed-map.js';
import { renamesBetween, type Signed } from '../model/renames.js';
import { namesChange, orderForChange, type ChangeOptions } from '../ordering/change/order-for-change.js';

/** An order, from a file or from the store. */
export interface KnownOrder extends Omit<OrderFile, 'map'> {
  map?: () => FaultMap;
}

export function readKnownOrder(file: string): KnownOrder {
  const { map, ...order } = readOrderFile(file);
  return { ...order, map: map && (() => unpackMap(map, file)) };
}

export interface FollowOptions extends ChangeOptions {
  /** Where git is asked. Default: the working folder. */
  folder?: string;
  /** Of the relations' code today. */
  signatures?: Signed;
  /** The relations that may run. Default: all. */
  only?: readonly string[];
  /** So many of the ranked relations run. */
  top?: number;
  onWarning?: (message: string) => void;
}

export interface FollowedOrder {
  /** The relations to run: edited ones, then those that the order does not know, then the others, best first. */
  run: string[];
  /** The best that is ranked. */
  best?: string;
  /** Those that `top` cuts off, and those that were cut off when the order was written. */
  beyondTop: string[];
  leftOut: string[];
  /** Those that the order does not know. Empty when it knows none. */
  unranked: string[];
  renamed: { relation: string; formerName: string }[];
  /** The order's entries under their present names. */
  entries: OrderFile['order'];
  change?: ChangeAdvice;
  /** The killers of the known faults nearest to the change. */
  nearFaults?: string[][];
}

export function followOrder(
  names: readonly string[],
  known: KnownOrder | undefined,
  options: FollowOptions = {},
): FollowedOrder {
  const { only = names, top = Infinity, onWarning = () => {} } = options;
  const then = new Map<string, string | null>();
  for (const relation of [...(known?.order.map(({ relation }) => relation) ?? []), ...(known?.leftOut ?? [])])
    then.set(relation, null);
  for (const { relation, signature } of known?.signatures ?? []) then.set(relation, signature);
  const now = new Map(names.map((name) => [name, options.signatures?.get(name) ?? null]));
  const renames = renamesBetween(then, now);
  const nameOf = (former: string): string => renames.get(former) ?? former;

  const entries = (known?.order ?? []).map((entry) => ({ ...entry, relation: nameOf(entry.relation) }));
  const allowed = new Set(only);
  const present = (relations: string[]): string[] => [...new Set(relations)].filter((name) => allowed.has(name));
  const kept = present(entries.flatMap(({ relation, noHistory }) => (noHistory ? [] : relation)));
  let ranking = present([...kept, ...(known?.leftOut ?? []).map(nameOf)]);
  const unranked = ranking.length > 0 ? only.filter((name) => !ranking.includes(name)) : [];
  const length = ranking.length > 0 ? kept.length : Infinity;
  if (ranking.length === 0) ranking = [...only];

  let forChange: ReturnType<typeof orderForChange>;
  if (namesChange(options)) {
    const map = known?.map?.();
    const signed = new Map([...then].map(([former, signature]) => [nameOf(former), signature]));
    const presentNames = new Set(renames.values());
    const entryOf = new Map(entries.map((entry) => [entry.relation, entry]));
    const fixed = ranking.map((relation) => {
      const [before, after] = [signed.get(relation), now.get(relation)];
      const isEdited = before && after && before !== after ? true : presentNames.has(relation) ? false : undefined;
      return { faults: 0, ...entryOf.get(relation), relation, isEdited };
    });
    if (map) forChange = orderForChange({ ...map, relations: map.relations.map(nameOf) }, fixed, options, onWarning);
    else {
      onWarning(
        'The order does not say where its faults lie, so the change plays no part. Write it with `morphrank prioritize --out` after a campaign.',
      );
    }
    ranking = forChange?.order ?? ranking;
  }

  const edited = forChange?.advice.edited ?? [];
  ranking = ranking.filter((name) => !edited.includes(name));
  const cut = Math.min(top, length);
  return {
    run: [...edited, ...unranked, ...ranking.slice(0, cut)],
    best: cut > 0 ? ranking[0] : undefined,
    beyondTop: ranking.slice(cut, length),
    leftOut: ranking.slice(length),
    unranked,
    renamed: [...renames].flatMap(([formerName, relation]) => (allowed.has(relation) ? { relation, formerName } : [])),
    entries,
    change: forChange?.advice,
    nearFaults: forChange?.nearFaults,
  };
}
