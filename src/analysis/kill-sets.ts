// Turns a stored matrix into bit sets.
import type { Matrix } from '../model/campaign.js';
import { LETTER } from '../model/outcome.js';
import { add, emptySet, type BitSet } from './bit-set.js';
import { isSameListing, type Listing } from './duplicates/find.js';
import { findRepeats } from './duplicates/repeats.js';
import { stageOf, type Stage } from './funnel.js';
import type { Count } from './results.js';

/** A matrix after the funnel. Members of the sets are places in `mutants`. */
export interface KillSets extends Matrix {
  listing: Listing;
  stages: Stage[];
  counted: BitSet;
  /** The counted mutants that each relation kills, by relation name. */
  kills: Map<string, BitSet>;
}

/** `others` are those that it will be compared with. */
export function toKillSets(matrix: Matrix, count: Count, others: KillSets[] = []): KillSets {
  const { mutants, relations } = matrix;
  const isKill = new Int32Array(128);
  const letters = [LETTER.violated, LETTER.failed, ...(count === 'any' ? [LETTER.crashed, LETTER.timeout] : [])];
  for (const letter of letters) isKill[letter.charCodeAt(0)] = 1;

  const stages = mutants.map((mutant) => stageOf(mutant, count));
  const passed = [...stages.keys()].filter((place) => stages[place] === 'counted');
  for (const place of findRepeats(mutants, passed)) stages[place] = 'duplicate';
  const counted = emptySet(mutants.length);
  const sets = relations.map(() => emptySet(mutants.length));
  // One word of every relation is filled at a time, which keeps the writes in the cache.
  const words = new Int32Array(relations.length);
  for (let word = 0; word < counted.length; word++) {
    words.fill(0);
    for (let i = word * 32; i < Math.min(mutants.length, word * 32 + 32); i++) {
      if (stages[i] !== 'counted') continue;
      add(counted, i);
      const { outcomes } = mutants[i];
      for (let r = 0; r < words.length; r++) words[r] |= isKill[outcomes.charCodeAt(r)] << i;
    }
    for (let r = 0; r < words.length; r++) sets[r][word] = words[r];
  }
  const listing = others.find((other) => isSameListing(other, matrix))?.listing ?? matrix;
  return { ...matrix, listing, stages, counted, kills: new Map(relations.map(({ name }, r) => [name, sets[r]])) };
}

export function countUnknownCells({ mutants }: Matrix, places: Iterable<number>): number {
  let cells = 0;
  for (const place of places) {
    const { outcomes } = mutants[place];
    for (let at = outcomes.indexOf(LETTER.unknown); at >= 0; at = outcomes.indexOf(LETTER.unknown, at + 1)) cells++;
  }
  return cells;
}

/** The relations with at least one cell that is known. */
export function relationsWithHistory({ relations, mutants }: Matrix): string[] {
  return relations.flatMap(({ name }, r) => (mutants.some((row) => row.outcomes[r] !== LETTER.unknown) ? name : []));
}
