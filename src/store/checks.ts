// Keeps the results of `check`, reads them back, and forgets them.
import type { CheckReport, Observation } from '../model/check-report.js';
import { digest } from '../model/digest.js';
import { UserError } from '../model/user-error.js';
import type { Db } from './database.js';

/** What a check ran: the signatures of the code under test, of what the relations share, and of each relation. */
export interface CheckedCode {
  subject: string;
  harness: string;
  relations: ReadonlyMap<string, string>;
}

/** Line numbers are left out, since they move while a bug stays. */
const symptomOf = (text: string): string => digest(text.replace(/(?<=\.\w+)(:\d+)+/g, ''));

export function recordCheck(
  db: Db,
  { subject, revision, results }: Pick<CheckReport, 'subject' | 'revision' | 'results'>,
  code: CheckedCode,
): void {
  const insertRun = db.prepare(
    'INSERT INTO check_run (subject, revision, created_at, subject_signature, harness_signature) VALUES (?, ?, ?, ?, ?)',
  );
  const insertResult = db.prepare('INSERT INTO check_result VALUES (?, ?, ?, ?, ?, ?, ?)');
  db.transaction(() => {
    const id = insertRun.run(subject, revision, new Date().toISOString(), code.subject, code.harness).lastInsertRowid;
    for (const { relation, sources: bySet } of results) {
      const signature = code.relations.get(relation) ?? null;
      for (const { sources, outcome, timeMs, failure } of bySet)
        insertResult.run(id, relation, sources, outcome, timeMs, signature, failure ? symptomOf(failure.text) : null);
    }
  }).immediate();
}

/** Oldest first. */
export function readChecks(db: Db, subject: string): (Observation & { timeMs: number })[] {
  const query = db.prepare(
    `SELECT relation, sources, outcome, time_ms AS timeMs, signature, symptom,
            subject_signature AS subject, harness_signature AS harness
     FROM check_result JOIN check_run ON id = check_id WHERE check_run.subject = ? ORDER BY id`,
  );
  return query.all(subject) as ReturnType<typeof readChecks>;
}

export interface CheckSummary {
  id: number;
  subject: string;
  revision: string;
  createdAt: string;
  relations: number;
  violated: number;
}

/** Deletes the checks with these ids, or without ids all of them, or when one does not exist, none. */
export function deleteChecks(
  db: Db,
  ids: number[],
  { subject, dryRun }: { subject?: string; dryRun?: boolean },
): CheckSummary[] {
  const list = db.prepare(
    `SELECT id, subject, revision, created_at AS createdAt, count(DISTINCT relation) AS relations,
            count(DISTINCT CASE outcome WHEN 'violated' THEN relation END) AS violated
     FROM check_run LEFT JOIN check_result ON check_id = id WHERE subject = coalesce(?, subject) GROUP BY id`,
  );
  const transaction = db.transaction(() => {
    const all = list.all(subject ?? null) as CheckSummary[];
    const missing = ids.find((wanted) => all.every(({ id }) => id !== wanted));
    if (missing !== undefined || (subject !== undefined && all.length === 0)) {
      const what = ['there is no check', missing, subject !== undefined && `of "${subject}"`].filter(Boolean).join(' ');
      throw new UserError(what, { file: db.name, cure: 'List them with `morphrank delete --checks --dry-run`.' });
    }
    const checks = all.filter(({ id }) => ids.length === 0 || ids.includes(id));
    if (!dryRun) for (const { id } of checks) db.prepare('DELETE FROM check_run WHERE id = ?').run(id);
    return checks;
  });
  return dryRun ? transaction() : transaction.immediate();
}
