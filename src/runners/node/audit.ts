// Repeats a seeded sample of the fast way's cells in new processes.
import { digest } from '../../model/digest.js';
import type { Mutant } from '../../model/campaign.js';
import { Doubt, type Cell } from '../runner.js';
import type { RelationRun } from './relation-run.js';

/** So many cells are repeated, and one more for each `CELLS_AN_AUDIT`. */
const FEWEST = 6;
const CELLS_AN_AUDIT = 500;

const isStopped = ({ outcome }: Cell): boolean => outcome === 'crashed' || outcome === 'timeout';

export class Audit {
  /** How many cells were repeated. */
  count = 0;
  /** Each mutant's place in a seeded order. One cell each of the first ones is drawn. */
  private readonly places: Map<Mutant, number>;

  constructor(
    private readonly seed: number,
    mutants: Mutant[],
  ) {
    const lots = mutants
      .map((mutant) => ({ mutant, lot: digest(seed, 'audit', mutant.key) }))
      .sort((a, b) => (a.lot < b.lot ? -1 : 1));
    this.places = new Map(lots.map(({ mutant }, place) => [mutant, place]));
  }

  /** Which of the mutant's open cells is to be repeated, if any. */
  draw(mutant: Mutant, runs: RelationRun[]): RelationRun | undefined {
    const drawn = Math.floor(FEWEST + (this.places.size * runs.length) / CELLS_AN_AUDIT);
    if (runs.length === 0 || (this.places.get(mutant) ?? drawn) >= drawn) return undefined;
    const lots = runs.map(({ set, relation }) => digest(this.seed, mutant.key, set, relation));
    return runs[lots.indexOf(lots.toSorted()[0])];
  }

  /** Gives the cell to store, or throws a `Doubt`. */
  async confirm(
    mutant: Mutant,
    { relation, record }: RelationRun,
    fast: Cell,
    plainly: () => Promise<Cell>,
  ): Promise<Cell> {
    const expected = fast.outcome === 'unreached' ? record.outcome : fast.outcome;
    const agrees = ({ outcome, changed }: Cell): boolean =>
      outcome === expected && !(changed !== undefined && changed === !(fast.changed ?? changed));
    this.count++;
    const plain = await plainly();
    if (agrees(plain)) return fast;
    // Whether memory or time runs out first is a race in any process.
    if (isStopped(plain) && isStopped(fast)) return plain;
    const again = await plainly();
    // The mutant does not repeat itself, so nobody can say what its cell is.
    if (again.outcome !== plain.outcome || again.changed !== plain.changed) return { outcome: 'unknown' };
    const found = plain.outcome === expected ? 'saw other outputs' : `was ${fast.outcome}, but ${plain.outcome}`;
    throw new Doubt(`"${relation}" on a mutant at ${mutant.file}:${mutant.line} ${found} in a new process`);
  }
}
