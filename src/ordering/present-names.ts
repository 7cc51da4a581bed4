// Gives the relations of a stored campaign the names that they have in the subject's newest run.
import type { Campaign, RelationRecord } from '../model/campaign.js';
import { renamesBetween, type Signed } from '../model/renames.js';
import type { Db } from '../store/database.js';
import { readRelations } from '../store/matrix.js';
import { readRelationFacts } from '../store/run-facts.js';

type Named = Pick<Campaign, 'id' | 'subject'>;

/** Found from the newest campaign backwards, as far as was asked for. */
interface Lineage {
  state: string;
  /** Oldest first. */
  unread: number[];
  /** The relations as the oldest campaign that was read has them, under their present names. */
  signed: Map<string, string | null>;
  renames: Map<number, Map<string, string>>;
}

const lineages = new WeakMap<Db, Lineage>();

function signedIn(db: Db, id: number): Signed {
  return new Map([...readRelationFacts(db, id)].map(([name, { signature }]) => [name, signature]));
}

function lineageOf(db: Db, subject: string): Lineage {
  const state = db.prepare('SELECT json_array(subject, max(id), count(*)) FROM campaign WHERE subject = ?').pluck();
  const now = state.get(subject) as string;
  if (lineages.get(db)?.state !== now) {
    const unread = db.prepare('SELECT id FROM campaign WHERE subject = ? ORDER BY id').pluck().all(subject) as number[];
    lineages.set(db, { state: now, unread, signed: new Map(), renames: new Map() });
  }
  return lineages.get(db)!;
}

/** Goes from campaign to campaign, so a relation that was renamed in one and edited in another is still followed. */
export function renamesSince(db: Db, { id, subject }: Named): Map<string, string> {
  const { unread, signed, renames } = lineageOf(db, subject);
  while (!renames.has(id) && unread.length > 0) {
    const next = unread.pop()!;
    const own = signedIn(db, next);
    const found = renamesBetween(own, signed);
    for (const [name, signature] of own) if (signature !== null) signed.set(found.get(name) ?? name, signature);
    renames.set(next, found);
  }
  return renames.get(id) ?? new Map();
}

/** A renamed relation loses its tests, which bear the former name. */
export function presentRecords(db: Db, campaign: Named, records = readRelations(db, campaign.id)): RelationRecord[] {
  const renames = renamesSince(db, campaign);
  return records.map((one) => (renames.has(one.name) ? { ...one, name: renames.get(one.name)!, tests: [] } : one));
}

export function withPresentKeys<Value>(db: Db, campaign: Named, byName: Iterable<[string, Value]>): Map<string, Value> {
  const renames = renamesSince(db, campaign);
  return new Map([...byName].map(([name, value]) => [renames.get(name) ?? name, value]));
}

/** The signatures that the relations had when they were last in one of these campaigns. */
export function signaturesIn(db: Db, campaigns: Named[]): Map<string, string> {
  const all = campaigns.flatMap((campaign) => [...withPresentKeys(db, campaign, signedIn(db, campaign.id))]);
  return new Map(all.filter((entry): entry is [string, string] => entry[1] !== null));
}
