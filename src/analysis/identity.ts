// Says which mutants of several campaigns are one change, and which lie on one line.
import type { Mutant } from '../model/campaign.js';
import { membersOf } from './bit-set.js';
import { findDuplicates, ownerOf } from './duplicates/find.js';
import type { KillSets } from './kill-sets.js';

export interface Changes {
  /** For each campaign, each counted mutant's change, and -1 for the others. Those of the first are its places. */
  changeOf: Int32Array[];
  /** All numbers of changes are below this. */
  size: number;
}

/** Numbers the counted mutants, so that those which make the same change get the same number. */
export function identifyChanges(matrices: KillSets[]): Changes {
  let size = matrices[0]?.mutants.length ?? 0;
  const changeOf: Int32Array[] = [];
  matrices.forEach((matrix, index) => {
    const changes = new Int32Array(matrix.mutants.length).fill(-1);
    const earlier = matrices.slice(0, index).map(({ listing }) => {
      return listing === matrix.listing ? undefined : findDuplicates(listing, matrix.listing).certain;
    });
    for (const place of membersOf(matrix.counted)) {
      for (let other = 0; other < index && changes[place] < 0; other++) {
        const twins = earlier[other];
        if (!twins) changes[place] = changeOf[other][place];
        else for (const twin of twins.get(place) ?? []) if (changes[place] < 0) changes[place] = changeOf[other][twin];
      }
      if (changes[place] < 0) changes[place] = index === 0 ? place : size++;
    }
    changeOf.push(changes);
  });
  return { changeOf, size };
}

export interface Lines extends Changes {
  /** By change. */
  lineOf: Int32Array;
  lines: number;
  /** Whether some mutants have neither line nor method. */
  unplaced: boolean;
}

function lineName(mutant: Mutant): string | undefined {
  const place = mutant.line ?? mutant.method;
  return place === undefined ? undefined : `${ownerOf(mutant)}\n${place}`;
}

/** Numbers the lines. Mutants without a line go by their method, and failing that in runs of `run` neighbouring rows. */
export function identifyLines(matrices: KillSets[], run: number): Lines {
  const changes = identifyChanges(matrices);
  const lineOf = new Int32Array(changes.size).fill(-1);
  const numbers = new Map<string | number, number>();
  let unplaced = 0;
  changes.changeOf.forEach((changeOf, index) => {
    changeOf.forEach((change, place) => {
      if (change < 0 || lineOf[change] >= 0) return;
      const name = lineName(matrices[index].mutants[place]) ?? Math.floor(unplaced++ / run);
      lineOf[change] = numbers.get(name) ?? numbers.set(name, numbers.size).size - 1;
    });
  });
  // PIT lists the same mutants in another order on each run, and a seed must still draw the same halves.
  const names = [...numbers.keys()];
  const sorted = [...names.filter((name) => typeof name === 'string').sort(), ...names.filter(Number.isInteger)];
  const ranks = new Int32Array(numbers.size);
  sorted.forEach((name, rank) => (ranks[numbers.get(name)!] = rank));
  const ranked = lineOf.map((line) => (line < 0 ? line : ranks[line]));
  return { ...changes, lineOf: ranked, lines: numbers.size, unplaced: unplaced > 0 };
}
