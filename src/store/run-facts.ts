// What a run knows of a campaign and its relations beyond their cells.
import type { RelationFacts, RunFacts } from '../model/campaign.js';
import type { Db } from './database.js';

export function writeRunFacts(db: Db, id: number, facts: RunFacts): void {
  db.prepare('UPDATE campaign SET facts = ? WHERE id = ?').run(JSON.stringify(facts), id);
}

/** Nothing for an import, or for a run of a version that kept none. */
export function readRunFacts(db: Db, id: number): RunFacts | undefined {
  const facts = db.prepare('SELECT facts FROM campaign WHERE id = ?').pluck().get(id) as string | null | undefined;
  return facts ? (JSON.parse(facts) as RunFacts) : undefined;
}

/** By name, in the campaign's order. */
export function readRelationFacts(db: Db, id: number): Map<string, RelationFacts> {
  const rows = db
    .prepare(
      'SELECT name, fingerprint, signature, scatter_ms AS scatterMs FROM relation WHERE campaign_id = ? ORDER BY position',
    )
    .all(id) as (RelationFacts & { name: string })[];
  return new Map(rows.map(({ name, ...facts }) => [name, facts]));
}
