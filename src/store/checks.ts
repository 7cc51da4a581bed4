// Keeps the results of `check`, and reads them back as real faults and times.
import type { CheckHistory } from '../model/campaign.js';
import type { Outcome } from '../model/outcome.js';
import type { Db } from './database.js';

export interface CheckRecord {
  relation: string;
  sources: string;
  outcome: Outcome;
  timeMs: number;
}

export function recordCheck(db: Db, subject: string, revision: string, results: CheckRecord[]): void {
  const insertRun = db.prepare('INSERT INTO check_run (subject, revision, created_at) VALUES (?, ?, ?)');
  const insertResult = db.prepare(
    'INSERT INTO check_result (check_id, relation, sources, outcome, time_ms) VALUES (?, ?, ?, ?, ?)',
  );
  db.transaction(() => {
    const id = insertRun.run(subject, revision, new Date().toISOString()).lastInsertRowid;
    for (const { relation, sources, outcome, timeMs } of results)
      insertResult.run(id, relation, sources, outcome, timeMs);
  }).immediate();
}

/** A revision with violations counts as one fault, however often it was checked. */
export function readCheckHistory(db: Db, subject: string): CheckHistory {
  const results = 'FROM check_result JOIN check_run ON id = check_id WHERE subject = ?';
  const faults = db
    .prepare(
      `SELECT json_group_array(DISTINCT relation) ${results} AND outcome = 'violated' GROUP BY revision ORDER BY min(id)`,
    )
    .pluck()
    .all(subject) as string[];
  const times = db
    .prepare(
      `SELECT relation, sources, time_ms AS timeMs, max(id) ${results} AND outcome = 'held' GROUP BY relation, sources`,
    )
    .all(subject) as CheckRecord[];
  const timesMs = new Map<string, Map<string, number>>();
  for (const { relation, sources, timeMs } of times) {
    timesMs.set(relation, (timesMs.get(relation) ?? new Map<string, number>()).set(sources, timeMs));
  }
  return { faults: faults.map((relations) => JSON.parse(relations) as string[]), timesMs };
}
