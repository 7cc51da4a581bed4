// A small subject, and ways to read what a run stored.
import { join } from 'node:path';
import { listCampaigns } from '../../src/store/campaigns.js';
import { openDatabase } from '../../src/store/database.js';
import { readMatrix } from '../../src/store/matrix.js';

export const STORE = '.morphrank/store.db';

export function readStore(folder, read, store = STORE) {
  const db = openDatabase(join(folder, store));
  try {
    return read(db);
  } finally {
    db.close();
  }
}

/** The latest matrix of each engine and source set. */
export function latestMatrices(folder, store = STORE) {
  const latest = (db) => new Map(listCampaigns(db).map(({ engine, sources, id }) => [`${engine} ${sources}`, id]));
  return readStore(folder, (db) => [...latest(db).values()].map((id) => readMatrix(db, id)), store);
}

/** All of them that must not depend on how they were come by. */
export function verdicts(folder, store = STORE) {
  return latestMatrices(folder, store).map(({ campaign: { engine, sources, complete }, relations, mutants }) => ({
    engine,
    sources,
    complete,
    relations: relations.map(({ name }) => name),
    mutants,
  }));
}

export const STATS = {
  'src/stats.ts': `export interface Summary {
  total: number;
  largest: number;
}

export function summarise(values: number[]): Summary {
  let total = 0;
  let largest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    total += values[i];
    if (values[i] > largest) largest = values[i];
  }
  return { total, largest };
}
`,
  'stats.relations.ts': `import assert from 'node:assert/strict';
import { defineSuite } from 'morphrank';
import { summarise } from './src/stats.js';

function scaled(values: number[]): number[] {
  return values.map((value) => value * 2);
}

export default defineSuite({
  name: 'stats',
  mutate: ['src/*.ts'],
  subject: summarise,
  sources: {
    small: [[3, 1, 2], [5, 9]],
    drawn: (random) => [0, 1].map(() => [0, 1, 2, 3].map(() => random.int(-9, 9))),
  },
  relations: {
    shuffling: async ({ input, run, random }) => assert.deepEqual(await run(random.shuffle(input)), await run(input)),
    scaling: async ({ input, run }) => (await run(scaled(input))).total === 2 * (await run(input)).total,
    // more relations
  },
});
`,
};

export const APPENDING = `appending: async ({ input, run }) => (await run([...input, 100])).largest === 100,`;
