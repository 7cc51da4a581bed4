// Groups the mutants of campaigns by file and line.
import type { Mutant, MutantRow } from '../../model/campaign.js';
import type { Site } from '../../model/fault-map.js';
import { LETTER } from '../../model/outcome.js';
import { has, type BitSet } from '../bit-set.js';
import { groupBy, ownerOf } from '../duplicates/find.js';
import type { KillSets } from '../kill-sets.js';
import { memoized } from '../memoized.js';

/** Kills that are pooled over campaigns, or those of a single one. */
export interface Kills {
  relations: string[];
  sets: BitSet[];
  /** The member of `sets` that stands for a counted mutant. */
  memberOf(matrix: KillSets, place: number): number;
}

/** A row of a matrix. */
export type Sighting = [matrix: KillSets, place: number];

export const mutantOf = ([{ mutants }, place]: Sighting): MutantRow => mutants[place];

export function fileNameOf(mutant: Mutant): string | undefined {
  return mutant.file ?? ownerOf(mutant)?.replaceAll('.', '/');
}

/** µJava numbers the lines of its own reprint of the source. */
export const isReprinted = ({ campaign }: KillSets): boolean => [campaign.origin, campaign.engine].includes('mujava');

/** By file, the places of its mutants. Those that name neither file nor class are left out. */
export function placesByFile({ mutants }: KillSets): Map<string, number[]> {
  const files = groupBy([...mutants.keys()], (place) => fileNameOf(mutants[place]) ?? '');
  files.delete('');
  return files;
}

/** A lambda belongs to the method that it is written in. */
export const methodOf = ({ method = '' }: Mutant): string => method.replace(/^lambda\$(.*)\$\d+$/, '$1');

/** The mutants of one file, a list for each site, rising by line. */
export function bySite(sightings: Sighting[]): Sighting[][] {
  const groups = groupBy(sightings, (one) => mutantOf(one).line ?? methodOf(mutantOf(one)));
  return [...groups.values()].sort(([a], [b]) => (mutantOf(a).line ?? 0) - (mutantOf(b).line ?? 0));
}

/** Returns a function that sums up the mutants of one site. */
export function siteMaker({ relations, sets, memberOf }: Kills): (sightings: Sighting[]) => Site {
  const columnsOf = memoized((matrix: KillSets) => {
    const own = new Map(matrix.relations.map(({ name }, column) => [name, column]));
    return relations.map((name) => own.get(name) ?? -1);
  });

  function reachOf(sightings: Sighting[]): Site['reach'] {
    const judged = sightings.filter((one) => /[^?]/.test(mutantOf(one).outcomes));
    if (judged.length === 0) return sightings.some((one) => mutantOf(one).status === 'uncovered') ? [] : null;
    if (judged.some((one) => !mutantOf(one).outcomes.includes(LETTER.unreached))) return null;
    const rows = judged.map((one) => ({ letters: mutantOf(one).outcomes, own: columnsOf(one[0]) }));
    return [...relations.keys()].filter((r) =>
      rows.some(({ letters, own }) => own[r] >= 0 && letters[own[r]] !== LETTER.unreached),
    );
  }

  return (sightings) => {
    const counted = sightings.filter(([{ stages }, place]) => stages[place] === 'counted');
    const members = new Set(counted.map((one) => memberOf(...one)));
    const kills: number[][] = [];
    for (const member of members) {
      const killers: number[] = [];
      for (let r = 0; r < sets.length; r++) if (has(sets[r], member)) killers.push(r);
      if (killers.length > 0) kills.push(killers);
    }
    const first = mutantOf(sightings[0]);
    return { line: first.line ?? 0, method: methodOf(first), mutants: members.size, kills, reach: reachOf(sightings) };
  };
}
