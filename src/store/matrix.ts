// Writes and reads a campaign's relations and mutants.
import type { Matrix, MutantRow, RelationFacts, RelationRecord, TestName } from '../model/campaign.js';
import { getCampaign } from './campaigns.js';
import type { Db } from './database.js';

export function insertRelations(
  db: Db,
  campaignId: number,
  relations: (RelationRecord & Partial<RelationFacts>)[],
): void {
  const insert = db.prepare(
    `INSERT INTO relation (campaign_id, position, name, time_ms, tests, fingerprint, signature, scatter_ms)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
  );
  relations.forEach(({ name, timeMs, tests, fingerprint = null, signature = null, scatterMs = null }, position) => {
    insert.run(campaignId, position, name, timeMs, JSON.stringify(tests), fingerprint, signature, scatterMs);
  });
}

export function readRelations(db: Db, campaignId: number): RelationRecord[] {
  const rows = db
    .prepare('SELECT name, time_ms AS timeMs, tests FROM relation WHERE campaign_id = ? ORDER BY position')
    .all(campaignId) as { name: string; timeMs: number | null; tests: string }[];
  return rows.map((row) => ({ ...row, tests: JSON.parse(row.tests) as TestName[] }));
}

const COLUMN_OF = {
  key: 'key',
  outcomes: 'outcomes',
  status: 'status',
  changed: 'changed',
  label: 'label',
  file: 'file',
  className: 'class_name',
  method: 'method',
  line: 'line',
  column: 'start_column',
  endLine: 'end_line',
  endColumn: 'end_column',
  operator: 'operator',
  original: 'original',
  replacement: 'replacement',
  description: 'description',
} satisfies Record<keyof MutantRow, string>;
const FIELDS = Object.keys(COLUMN_OF) as (keyof MutantRow)[];
const COLUMNS = Object.values(COLUMN_OF).join(', ');

/** Returns a function that adds one row to the campaign. */
export function mutantWriter(db: Db, campaignId: number): (position: number, row: MutantRow) => void {
  const insert = db.prepare(
    `INSERT INTO mutant (campaign_id, position, ${COLUMNS}) VALUES (?, ?${', ?'.repeat(FIELDS.length)})`,
  );
  return (position, row) => {
    const values = FIELDS.map((field) => (typeof row[field] === 'boolean' ? Number(row[field]) : (row[field] ?? null)));
    insert.run(campaignId, position, values);
  };
}

export function readMutants(db: Db, campaignId: number): MutantRow[] {
  const rows = db
    .prepare(`SELECT ${COLUMNS} FROM mutant WHERE campaign_id = ? ORDER BY position`)
    .raw()
    .iterate(campaignId);
  const mutants: MutantRow[] = [];
  for (const values of rows as Iterable<unknown[]>) {
    const mutant: Record<string, unknown> = {};
    for (let i = 0; i < FIELDS.length; i++) if (values[i] !== null) mutant[FIELDS[i]] = values[i];
    if ('changed' in mutant) mutant.changed = Boolean(mutant.changed);
    mutants.push(mutant as unknown as MutantRow);
  }
  return mutants;
}

/** Reads in one transaction, so a campaign that is running gives a consistent picture. */
export function readMatrix(db: Db, id: number): Matrix {
  return db.transaction(() => ({
    campaign: getCampaign(db, id),
    relations: readRelations(db, id),
    mutants: readMutants(db, id),
  }))();
}

/** Sets the times of the named relations. */
export function writeTimes(db: Db, campaignId: number, timesMs: Map<string, number>): void {
  const update = db.prepare('UPDATE relation SET time_ms = ?, scatter_ms = NULL WHERE campaign_id = ? AND name = ?');
  for (const [name, timeMs] of timesMs) update.run(timeMs, campaignId, name);
}
