// Reads a store that may not be written. SQLite needs files beside a store even to read it, and an old one needs migrating.
import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';

function copyStore(file: string, copy: string): void {
  if (existsSync(`${file}-wal`) && existsSync(`${file}-shm`)) {
    // Its owner may be writing, and only SQLite can take a consistent copy then.
    const live = new Database(file, { readonly: true });
    try {
      live.prepare('VACUUM INTO ?').run(copy);
    } finally {
      live.close();
    }
    return;
  }
  for (const suffix of ['', '-wal'].filter((ending) => existsSync(file + ending))) {
    copyFileSync(file + suffix, copy + suffix);
    chmodSync(copy + suffix, 0o600);
  }
}

/** A connection to a copy that `prepare` may change and nobody else. It bears the store's name, and says `readonly`. */
export function openPrivateCopy(
  file: string,
  name: string,
  prepare: (db: Database.Database) => void,
): Database.Database {
  const folder = mkdtempSync(join(tmpdir(), 'morphrank-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  let copy: Database.Database | undefined;
  try {
    copyStore(file, join(folder, 'store.db'));
    copy = new Database(join(folder, 'store.db'));
    const db = Object.create(copy, { name: { value: name }, readonly: { value: true } }) as Database.Database;
    db.pragma('journal_mode = MEMORY');
    prepare(db);
    db.pragma('query_only = ON');
    return db;
  } catch (error) {
    copy?.close();
    throw error;
  } finally {
    // Elsewhere than on Windows an open file needs no name, and so not even `kill -9` leaves the copy behind.
    if (process.platform === 'win32') process.on('exit', remove);
    else remove();
  }
}
