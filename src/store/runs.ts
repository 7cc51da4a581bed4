// Campaigns that `run` fills a mutant at a time: what is done, what is left, and what earlier ones can lend.
import type { MutantStatus } from '../model/campaign.js';
import type { Db } from './database.js';

export interface RunRecord {
  fingerprint: string;
  /** The mutants over all shards. */
  planned: number;
  shardCount: number;
  fresh: boolean;
}

/** A mutant's finished row. `changes` has a character a relation: 1 where an output differed, 0 where none did, else ?. */
export interface FinishedRow {
  outcomes: string;
  changes: string;
  status?: MutantStatus;
}

export const UNFINISHED =
  'The run is unfinished. Repeat the same `morphrank run`, or `morphrank merge` all its shards.';

export function writeRun(db: Db, id: number, { planned, shardCount, fresh }: Omit<RunRecord, 'fingerprint'>): void {
  db.prepare('INSERT OR REPLACE INTO run VALUES (?, ?, ?, ?)').run(id, planned, shardCount, Number(fresh));
}

export function readRun(db: Db, id: number): RunRecord | undefined {
  const row = db
    .prepare(
      'SELECT fingerprint, planned, shard_count AS shardCount, fresh FROM run JOIN campaign ON id = campaign_id WHERE id = ?',
    )
    .get(id) as RunRecord | undefined;
  return row && { ...row, fresh: Boolean(row.fresh) };
}

/** By position, each mutant that has a row; null until it has run. */
export function readRows(db: Db, id: number): Map<number, FinishedRow | null> {
  const rows = db
    .prepare('SELECT position, outcomes, changed_cells, status FROM mutant WHERE campaign_id = ? ORDER BY position')
    .raw()
    .all(id) as [number, string, string | null, MutantStatus | null][];
  return new Map(
    rows.map(([position, outcomes, changes, status]) => [
      position,
      changes === null ? null : { outcomes, changes, status: status ?? undefined },
    ]),
  );
}

/** The letters of one finished row. Nothing if its mutant did not compile. */
export function readOutcomes(db: Db, id: number, position: number): string | undefined {
  const query = db.prepare('SELECT outcomes FROM mutant WHERE campaign_id = ? AND position = ? AND status IS NULL');
  return query.pluck().get(id, position) as string | undefined;
}

/** Returns a function that fills in one mutant's row. It tells whether the row was still there. */
export function rowFinisher(db: Db): (id: number, position: number, row: FinishedRow) => boolean {
  const update = db.prepare(
    'UPDATE mutant SET outcomes = ?, changed_cells = ?, changed = ?, status = ? WHERE campaign_id = ? AND position = ?',
  );
  return (id, position, { outcomes, changes, status }) => {
    const changed = changes.includes('1') ? 1 : changes.includes('?') ? null : 0;
    return update.run(outcomes, changes, changed, status ?? null, id, position).changes > 0;
  };
}

/** Marks a campaign complete if every planned mutant has run. */
export function completeIfDone(db: Db, id: number): void {
  db.prepare(
    `UPDATE campaign SET complete = 1, incomplete_reason = NULL WHERE id = @id
     AND (SELECT planned FROM run WHERE campaign_id = @id)
       = (SELECT count(changed_cells) FROM mutant WHERE campaign_id = @id)`,
  ).run({ id });
}

/** By mutant key, the outcome's letter and the mark of change that runs have stored for a relation. The newest wins. */
export function reusableCells(db: Db, engine: string, fingerprint: string): Map<string, string> {
  const cells = db
    .prepare(
      `SELECT m.key, substr(m.outcomes, r.position + 1, 1) || substr(m.changed_cells, r.position + 1, 1)
       FROM relation r JOIN campaign c ON c.id = r.campaign_id JOIN mutant m ON m.campaign_id = c.id
       WHERE r.fingerprint = ? AND c.engine = ? AND m.changed_cells IS NOT NULL AND m.status IS NULL ORDER BY c.id`,
    )
    .raw()
    .iterate(fingerprint, engine);
  return new Map(cells as Iterable<[string, string]>);
}
