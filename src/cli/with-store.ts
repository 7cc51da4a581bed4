// Holds the store for one command, and leaves its file whole however the command ends.
import { UserError } from '../model/user-error.js';
import { closeDatabase, explainStoreError, openDatabase, withoutCheckpoints, type Db } from '../store/database.js';
import { identityOf } from '../system/file-facts.js';
import { stoppable } from '../system/signals.js';

const WATCH_MS = 1000;

/** Returns a function that throws once the file is gone. SQLite would go on writing to a file that nobody can open. */
function removalCheck(file: string): () => void {
  const identity = identityOf(file);
  return () => {
    if (identityOf(file) === identity) return;
    throw new UserError(
      'the store was removed or replaced while this command wrote to it, so the results are not there',
      {
        file,
        cure: 'Repeat the command. If something cleans this folder, name a store elsewhere with --db.',
      },
    );
  };
}

/**
 * `create` is for a command that fills the store. While `use` works synchronously, a signal ends the process at once and
 * its transaction is lost; while it awaits, a signal closes the store first.
 */
export async function withStore<T>(
  file: string,
  options: { create?: boolean },
  use: (db: Db) => T | Promise<T>,
): Promise<T> {
  const db = await stoppable(() => openDatabase(file, options));
  const close = (): void => closeDatabase(db);
  process.on('exit', close);
  const demandStore = options.create ? removalCheck(file) : () => {};
  // Thrown from a timer, the error ends the process: a long run stops soon, not after its last mutant.
  const watch = setInterval(demandStore, WATCH_MS).unref();
  try {
    const result = await stoppable(() => withoutCheckpoints(db, () => use(db)));
    demandStore();
    return result;
  } catch (error) {
    demandStore();
    throw explainStoreError(error, file);
  } finally {
    clearInterval(watch);
    process.off('exit', close);
    close();
  }
}
