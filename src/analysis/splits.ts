// Divides mutants into F_p, to learn from, and F_v, to judge on.
import { createRandom } from '../suite/random.js';
import { add, emptySet, has, membersOf, removeAll, setOf, sizeOf, union, type BitSet } from './bit-set.js';
import { findDuplicates } from './duplicates/find.js';
import { identifyLines, type Lines } from './identity.js';
import type { KillSets } from './kill-sets.js';
import type { SplitKind } from './results.js';

export interface Pair {
  learn: KillSets;
  judge: KillSets;
}

/** One configuration. `prioritizing` holds places in `learn`, and the other sets places in `judge`. */
export interface Sides extends Pair {
  prioritizing: BitSet;
  validation: BitSet;
  /** Taken out of F_v. */
  duplicates: BitSet;
  /** Kept in F_v, though they may repeat a change in F_p. */
  doubtful: BitSet;
}

export interface Split {
  kind: SplitKind;
  configurations: Sides[];
}

export const isMatchable = ({ learn, judge }: Pair): boolean =>
  learn.listing === judge.listing || findDuplicates(learn.listing, judge.listing).matchable;

/** All of one campaign against what the other does not repeat. */
export function wholeSides({ learn, judge }: Pair): Sides {
  const { certain, possible } = findDuplicates(learn.listing, judge.listing);
  const repeats = (matches: Map<number, number[]>): BitSet => {
    const set = emptySet(judge.mutants.length);
    for (const [place, twins] of matches) {
      if (has(judge.counted, place) && twins.some((twin) => has(learn.counted, twin))) add(set, place);
    }
    return set;
  };
  const duplicates = repeats(certain);
  const validation = judge.counted.slice();
  removeAll(validation, duplicates);
  return { learn, judge, prioritizing: learn.counted, validation, duplicates, doubtful: repeats(possible) };
}

/** Tables list mutants in the order of the source, so a run of rows is the nearest thing to a line that they have. */
const LONGEST_RUN = 10;
const FEWEST_RUNS = 10;

/** The judged campaigns, and their lines: what a halving keeps together and the test takes as independent. */
export function judgedLines(kind: SplitKind, pairs: Pair[]): Lines & { matrices: KillSets[] } {
  const matrices = [...new Set(pairs.map(({ judge }) => judge))].sort((a, b) => a.campaign.id - b.campaign.id);
  const rows = Math.max(...matrices.map(({ counted }) => sizeOf(counted)));
  const run = kind === 'location' ? Math.min(LONGEST_RUN, Math.ceil(rows / FEWEST_RUNS)) : 1;
  return { ...identifyLines(matrices, run), matrices };
}

const HALVINGS = 20;
/** The luck of a halving fades as mutants grow in number, so fewer are needed once they judge this many in all. */
const ENOUGH_JUDGED = 100_000;

/** Halves the lines again and again. Each half is F_p once and F_v once. */
export function halvedSides(pairs: Pair[], seed: number, halvings?: number): Sides[] {
  const { matrices, changeOf, lineOf, lines } = judgedLines('location', pairs);
  const killed = new Int32Array(lines);
  matrices.forEach(({ kills }, index) => {
    for (const place of membersOf(union([...kills.values()]))) killed[lineOf[changeOf[index][place]]]++;
  });
  const judged = pairs.reduce((sum, { judge }) => sum + sizeOf(judge.counted), 0);
  const length = halvings ?? Math.max(2, Math.ceil(Math.min(HALVINGS / pairs.length, ENOUGH_JUDGED / judged)));

  return Array.from({ length }, (_, halving) => {
    // A line joins the half with fewer killed mutants, so both have something to learn from and to judge on.
    const sideOf = new Uint8Array(lines);
    const load = [0, 0];
    let survivors = 0;
    for (const line of createRandom('halves', seed, halving).shuffle(killed.keys())) {
      sideOf[line] = killed[line] === 0 ? survivors++ % 2 : Number(load[1] < load[0]);
      load[sideOf[line]] += killed[line];
    }
    const half = (matrix: KillSets, side: number): BitSet => {
      const changes = changeOf[matrices.indexOf(matrix)];
      const places = membersOf(matrix.counted).filter((place) => sideOf[lineOf[changes[place]]] === side);
      return setOf(matrix.mutants.length, places);
    };
    return pairs.flatMap(({ learn, judge }) => {
      const none = emptySet(judge.mutants.length);
      return [0, 1].map((side) => {
        const [prioritizing, validation] = [half(learn, side), half(judge, 1 - side)];
        return { learn, judge, prioritizing, validation, duplicates: none, doubtful: none };
      });
    });
  }).flat();
}
