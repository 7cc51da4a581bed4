// Keeps what each relation of a campaign covers.
import type { Coverage, CoverageKind } from '../model/campaign.js';
import type { Db } from './database.js';

/** Replaces the coverage of this kind for the named relations, and leaves that of others. */
export function writeCoverage(db: Db, campaignId: number, { kind, caveat, items }: Coverage): void {
  const insert = db.prepare(
    `INSERT OR REPLACE INTO coverage (campaign_id, relation_position, kind, caveat, items)
     SELECT campaign_id, position, ?, ?, ? FROM relation WHERE campaign_id = ? AND name = ?`,
  );
  for (const [relation, covered] of items) insert.run(kind, caveat, JSON.stringify(covered), campaignId, relation);
}

export function readCoverage(db: Db, campaignId: number, kind: CoverageKind): Coverage | undefined {
  const rows = db
    .prepare(
      `SELECT r.name, c.caveat, c.items FROM coverage c
       JOIN relation r ON r.campaign_id = c.campaign_id AND r.position = c.relation_position
       WHERE c.campaign_id = ? AND c.kind = ? ORDER BY r.position`,
    )
    .all(campaignId, kind) as { name: string; caveat: string | null; items: string }[];
  if (rows.length === 0) return undefined;
  const caveat = [...new Set(rows.flatMap((row) => row.caveat ?? []))].join(' ') || null;
  return { kind, caveat, items: new Map(rows.map((row) => [row.name, JSON.parse(row.items) as string[]])) };
}
