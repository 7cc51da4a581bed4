// A project with the store and the order file that release 0.1.0 (de261b0) wrote for it: four run campaigns of "stats",
// an imported one of "table", two checks and a split.
import { readFileSync } from 'node:fs';
import { APPENDING, STATS, STORE } from './campaigns.js';
import { tempFolder } from './cli.js';

export const fixture = (name) => readFileSync(new URL(`../store/fixtures/first-release/${name}`, import.meta.url));

export function firstReleaseProject() {
  return tempFolder({
    ...STATS,
    'stats.relations.ts': STATS['stats.relations.ts'].replace('// more relations', APPENDING),
    [STORE]: fixture('store.db'),
    'morphrank-order.json': fixture('morphrank-order.json'),
  });
}
