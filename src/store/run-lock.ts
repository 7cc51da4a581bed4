// Keeps two processes from running the same mutants into one store.
import { rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { messageOf, UserError } from '../model/user-error.js';
import type { Db } from './database.js';

/** Takes the lock of that name, and returns its release. The system releases it when the process dies, however it dies. */
export function lockRun(db: Db, name: string): () => void {
  const path = `${db.name}-lock-${name}`;
  let lock: Db | undefined;
  try {
    lock = new Database(path, { timeout: 200 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN IMMEDIATE');
    const release = (): void => {
      process.off('exit', release);
      lock!.close();
      rmSync(path, { force: true });
    };
    process.on('exit', release);
    return release;
  } catch (error) {
    lock?.close();
    const file = db.name;
    if ((error as { code?: string }).code === 'SQLITE_BUSY') {
      const cure = 'Wait for it to end, or name another store with --db.';
      throw new UserError('another process is running this subject into this store', { file, cure });
    }
    throw new UserError(`cannot lock the store: ${messageOf(error)}`, { file, cure: 'Make its folder writable.' });
  }
}
