// Opens the SQLite file, brings it up to date, and words its failures.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { messageOf, UserError } from '../model/user-error.js';
import { firstBytes, isWritable } from '../system/file-facts.js';
import { findUpwards, makeFolder, OWN_FOLDER, projectFolder } from '../system/project.js';
import { openPrivateCopy } from './private-copy.js';

export type Db = Database.Database;

export const DEFAULT_STORE = `${OWN_FOLDER}/store.db`;

/** The project's store, from any of its folders. It may be yet to be made. */
export const findStore = (): string => findUpwards(DEFAULT_STORE) ?? join(projectFolder(), DEFAULT_STORE);

/** "MRNK", in the file's header. It tells a store from other SQLite files. */
const APPLICATION_ID = 0x4d524e4b;
const HEADER_BYTES = 100;
/** A writer holds the lock for one mutant or one import, so a longer wait means something is stuck. */
const BUSY_TIMEOUT_MS = 30_000;
const OTHER_FILE = 'Name another file with --db.';
const MAKE_WRITABLE = 'Make the file and its folder writable, or name another with --db.';

function migrations(): string[] {
  // This module runs from src/store in tests and from dist/src/store otherwise.
  const folder = ['../../db/', '../../../db/']
    .map((path) => fileURLToPath(new URL(path, import.meta.url)))
    .find(existsSync)!;
  const files = readdirSync(folder).filter((name) => /^\d+-.*\.sql$/.test(name));
  return files.sort().map((name) => folder + name);
}

function refuseNewer(file: string, version: number, known: number): void {
  if (version <= known) return;
  throw new UserError(`a newer morphrank wrote this store (format ${version}; this version knows ${known})`, {
    file,
    cure: 'Upgrade morphrank.',
  });
}

/** Reads the header without SQLite, which may write to a file merely on opening it. */
function refuseForeignFile(file: string, known: number): void {
  if (!statSync(file).isFile()) throw new UserError('this is no file', { file, cure: OTHER_FILE });
  const header = firstBytes(file, HEADER_BYTES);
  if (header.length === 0) return;
  const isSqlite = header.length === HEADER_BYTES && header.toString('latin1', 0, 15) === 'SQLite format 3';
  if (!isSqlite || header.readUInt32BE(68) !== APPLICATION_ID) {
    throw new UserError('this is not a morphrank store', { file, cure: OTHER_FILE });
  }
  refuseNewer(file, header.readUInt32BE(60), known);
}

function migrate(db: Db, files: string[]): void {
  const version = (): number => db.pragma('user_version', { simple: true }) as number;
  refuseNewer(db.name, version(), files.length);
  if (version() === files.length) return;
  db.transaction(() => {
    // Asked again under the lock: another process may have been quicker.
    for (const file of files.slice(version())) db.exec(readFileSync(file, 'utf8'));
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${files.length}`);
  }).immediate();
}

/** Write-ahead logging lets queries run beside a campaign, and makes a commit a mutant cheap. */
function useWriteAheadLog(db: Db): void {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      db.pragma('journal_mode = WAL');
      db.pragma('synchronous = NORMAL');
      return;
    } catch (error) {
      // SQLite does not wait by itself when two processes switch a new store at once.
      if ((error as { code?: string }).code !== 'SQLITE_BUSY' || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/** Opens a store. Unless `create` is set, a missing one is the user's mistake, and a read-only one can be read. */
export function openDatabase(file: string, { create = false }: { create?: boolean } = {}): Db {
  const files = migrations();
  let db: Db | undefined;
  try {
    if (existsSync(file)) {
      refuseForeignFile(file, files.length);
      const real = realpathSync(file);
      if (!isWritable(real) || !isWritable(dirname(real))) {
        if (create) throw new UserError('the store is read-only', { file, cure: MAKE_WRITABLE });
        return openPrivateCopy(real, file, (copy) => migrate(copy, files));
      }
    } else if (!create) {
      throw new UserError('there is no store here', {
        file,
        cure: 'Fill one with `morphrank run` or `morphrank import`, or name yours with --db.',
      });
    }
    if (create) makeFolder(dirname(file));
    db = new Database(file, { timeout: BUSY_TIMEOUT_MS });
    db.pragma('foreign_keys = ON');
    migrate(db, files);
    useWriteAheadLog(db);
    return db;
  } catch (error) {
    db?.close();
    if (error instanceof Error && 'syscall' in error) {
      throw new UserError(`cannot open the store: ${error.message}`, { file, cure: OTHER_FILE });
    }
    throw explainStoreError(error, file);
  }
}

/** Drops an open transaction, and moves what is committed from the log into the file, so that a copy of it is whole. */
export function closeDatabase(db: Db): void {
  if (!db.open) return;
  // Lets it close under a query that a signal has cut short.
  db.unsafeMode();
  try {
    if (db.inTransaction) db.exec('ROLLBACK');
    // Closing does this only for the last connection.
    if (!db.readonly) db.pragma('wal_checkpoint(PASSIVE)');
  } catch (error) {
    // On a full disk the log stays, and the next command takes it up.
    if (!(error instanceof Database.SqliteError)) throw error;
  }
  db.close();
}

/** Runs work that writes to the log alone, so that the file stays whole if the process dies in the middle. */
export function withoutCheckpoints<T>(db: Db, work: () => T): T {
  const pages = db.pragma('wal_autocheckpoint', { simple: true }) as number;
  db.pragma('wal_autocheckpoint = 0');
  const result = work();
  db.pragma(`wal_autocheckpoint = ${pages}`);
  return result;
}

const CURES: [RegExp, string][] = [
  [/^SQLITE_(FULL|IOERR)/, 'Free some disk space and repeat the command; what was stored is kept.'],
  [/^SQLITE_(BUSY|LOCKED|PROTOCOL)/, 'Another process is writing to it. Repeat the command when that has finished.'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'The file is damaged. Restore it from a copy, or name another with --db.'],
  [/^SQLITE_(READONLY|CANTOPEN|PERM)/, MAKE_WRITABLE],
];

/** Turns SQLite's complaints about the disk, locks or the file into users' errors; anything else passes through. */
export function explainStoreError(error: unknown, file: string): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  const cure = CURES.find(([code]) => code.test(error.code))?.[1];
  return cure ? new UserError(`cannot use the store: ${messageOf(error)}`, { file, cure }) : error;
}
