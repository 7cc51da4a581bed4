// Keeps the splits that `evaluate` made.
import { createHash } from 'node:crypto';
import { UserError } from '../model/user-error.js';
import type { Db } from './database.js';

export const SPLIT_SETS = ['prioritizing', 'validation', 'duplicates', 'doubtful'] as const;

/** Campaign ids, and lists of mutant keys. */
export type StoredSides = { learn: number; judge: number } & Record<(typeof SPLIT_SETS)[number], string[]>;

export interface StoredSplit {
  kind: string;
  count: string;
  seed: number;
  configurations: StoredSides[];
}

/** Returns its id, which is the earlier one if the same split is stored already. */
export function saveSplit(db: Db, { kind, count, seed, configurations }: StoredSplit): number {
  const rows = configurations.map((sides) => [
    sides.learn,
    sides.judge,
    ...SPLIT_SETS.map((set) => JSON.stringify(sides[set])),
  ]);
  const hash = createHash('sha256');
  for (const part of [kind, count, seed, ...rows.flat()]) hash.update(`${part}\n`);
  const fingerprint = hash.digest('hex');
  const find = db.prepare('SELECT id FROM split WHERE fingerprint = ?').pluck();
  const save = db.transaction(() => {
    const id =
      (find.get(fingerprint) as number | undefined) ??
      db
        .prepare('INSERT INTO split (kind, counting, seed, created_at, fingerprint) VALUES (?, ?, ?, ?, ?)')
        .run(kind, count, seed, new Date().toISOString(), fingerprint).lastInsertRowid;
    const insert = db.prepare('INSERT OR IGNORE INTO split_configuration VALUES (?, ?, ?, ?, ?, ?, ?, ?)');
    rows.forEach((row, i) => insert.run(id, i + 1, row));
    return Number(id);
  });
  return (find.get(fingerprint) as number | undefined) ?? save.immediate();
}

export function readSplit(db: Db, id: number): StoredSplit {
  const split = db.prepare('SELECT kind, counting AS count, seed FROM split WHERE id = ?').get(id);
  if (!split) {
    throw new UserError(`there is no split ${id}`, {
      file: db.name,
      cure: 'List them with `morphrank sql "SELECT * FROM splits"`. A split is deleted with any of its campaigns.',
    });
  }
  const rows = db
    .prepare(
      `SELECT prioritizing_campaign AS learn, validation_campaign AS judge, ${SPLIT_SETS.join(', ')}
       FROM split_configuration WHERE split_id = ? ORDER BY position`,
    )
    .all(id) as Record<string, string>[];
  const configurations = rows.map((row) => ({
    ...row,
    ...Object.fromEntries(SPLIT_SETS.map((set) => [set, JSON.parse(row[set])])),
  }));
  return { ...split, configurations } as StoredSplit;
}
