// Stores with small, written-out campaigns, for the tests of queries and of the report.
import { join } from 'node:path';
import { insertCampaign } from '../../src/store/campaigns.js';
import { openDatabase } from '../../src/store/database.js';
import { insertRelations, mutantWriter } from '../../src/store/matrix.js';
import { tempFolder } from './cli.js';

/** `mutants` maps a key to its row of letters, or to a whole row. */
export function addCampaign(db, { relations = ['a', 'b', 'c'], times = [], mutants = {}, ...campaign }) {
  return db.transaction(() => {
    const id = insertCampaign(db, {
      subject: 'sort',
      engine: 'stryker',
      sources: 'small',
      revision: 'r1',
      origin: 'run',
      scope: 'full',
      complete: true,
      incompleteReason: null,
      ...campaign,
    });
    insertRelations(
      db,
      id,
      relations.map((name, position) => ({ name, timeMs: times[position] ?? null, tests: [] })),
    );
    const write = mutantWriter(db, id);
    Object.entries(mutants).forEach(([key, row], position) => {
      const change = { operator: 'Arithmetic', original: `x + ${key}`, replacement: `x - ${key}` };
      const fields = typeof row === 'string' ? { outcomes: row } : row;
      write(position, { key, file: 'src/sort.ts', line: position + 1, ...change, ...fields });
    });
    return id;
  })();
}

export function openStore(folder = tempFolder()) {
  return openDatabase(join(folder, '.morphrank/store.db'), { create: true });
}

/** A folder whose default store holds the campaigns, with ids from 1. */
export function folderWith(...campaigns) {
  const folder = tempFolder();
  const db = openStore(folder);
  for (const campaign of campaigns) addCampaign(db, campaign);
  db.close();
  return folder;
}
