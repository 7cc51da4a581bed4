// Relations whose cells a runner's short cuts got wrong: forgets those cells, and remembers why.
import type { Db } from './database.js';

const DOUBTED = 'An audit put some of its cells in doubt, so they are unknown. Repeat the `morphrank run`.';

/** The reason, if one of the fingerprints is in doubt. */
export function doubtAbout(db: Db, fingerprints: string[]): string | undefined {
  const query = db.prepare('SELECT reason FROM doubt WHERE fingerprint IN (SELECT value FROM json_each(?))');
  return query.pluck().get(JSON.stringify(fingerprints)) as string | undefined;
}

/** Every cell under these fingerprints becomes unknown, in whichever campaign. The unfinished among `own` are deleted. */
export function recordDoubt(db: Db, fingerprints: string[], reason: string, own: number[]): void {
  const columns = db.prepare('SELECT campaign_id AS id, position FROM relation WHERE fingerprint = ?');
  const blank = (name: string): string =>
    `${name} = substr(${name}, 1, @position) || '?' || substr(${name}, @position + 2)`;
  const forget = db.prepare(
    `UPDATE mutant SET ${blank('outcomes')}, ${blank('changed_cells')}, changed = NULL
     WHERE campaign_id = @id AND changed_cells IS NOT NULL`,
  );
  const reopen = db.prepare('UPDATE campaign SET complete = 0, incomplete_reason = ? WHERE id = ?');
  db.transaction(() => {
    for (const id of own) db.prepare('DELETE FROM campaign WHERE id = ? AND NOT complete').run(id);
    for (const fingerprint of fingerprints) {
      db.prepare('INSERT OR IGNORE INTO doubt VALUES (?, ?)').run(fingerprint, reason);
      for (const column of columns.all(fingerprint) as { id: number; position: number }[])
        if (forget.run(column).changes > 0) reopen.run(DOUBTED, column.id);
    }
  }).immediate();
}
