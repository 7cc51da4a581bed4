// Small and seeded kill matrices, and brute force over them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { setOf } from '../../src/analysis/bit-set.js';
import { ROOT } from '../support/cli.js';
import { addCampaign, openStore } from '../support/past-campaigns.js';

/** Reference material that lies beside the repository on some machines. */
export const SHARED = join(ROOT, '../shared');
export const hasShared = existsSync(SHARED);

export const RUNS = { seed: 1, numRuns: 200 };

/** `lists[r]` holds the mutants that relation r kills. Sizes cross the 32 bits of a word. */
export const killLists = fc.integer({ min: 1, max: 70 }).chain((size) => {
  const some = fc.subarray([...Array(size).keys()]);
  return fc.record({ size: fc.constant(size), lists: fc.array(some, { minLength: 1, maxLength: 5 }), within: some });
});

export const toSets = ({ size, lists }) => lists.map((list) => setOf(size, list));

export const killedBy = (relations, { lists, within }) =>
  within.filter((mutant) => relations.some((relation) => lists[relation].includes(mutant))).length;

export const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/**
 * Rows for `addCampaign`. Relation r kills with the chance `rates[r]`. The mutants of one line share their killers,
 * which is the worst case for a split or test that takes them for independent.
 */
export function seededRows(random, prefix, { lines, perLine = 1, rates }) {
  const rows = Array.from({ length: lines }, (_, line) => {
    const outcomes = rates.map((rate) => (random.bool(rate) ? 'v' : 'h')).join('');
    return Array.from({ length: perLine }, (_, i) => {
      const key = `${prefix}${line}_${i}`;
      return [key, { outcomes, file: `${prefix}.ts`, line: line + 1 }];
    });
  });
  return Object.fromEntries(rows.flat());
}

export function storeWith(...campaigns) {
  const db = openStore();
  for (const campaign of campaigns) addCampaign(db, campaign);
  return db;
}
