// How every runner times a relation, so that budgets and savings mean the same everywhere.

export interface Timing {
  /** The median of warm runs of the whole relation, its own code included, with no cache. */
  timeMs: number;
  /** How far apart the middle runs lie, in milliseconds. */
  scatterMs: number;
}

/** A relation this long is warm for nearly all of its first run, and too dear to repeat. */
const LONG_MS = 2000;
/** Short ones are repeated until they have taken this long, within the two counts. */
const ENOUGH_MS = 60;
const [FEWEST_RUNS, MOST_RUNS] = [3, 9];

/** `once` runs the relation and gives its time. `earlierMs` holds runs that were made already; the first is the cold one. */
export async function timeWarm(once: () => Promise<number>, earlierMs: number[] = []): Promise<Timing> {
  const runs = earlierMs.length > 0 ? [...earlierMs] : [await once()];
  const total = (): number => runs.reduce((sum, ms) => sum + ms, 0);
  // However long the cold run was, only a second one shows how much of it was warming up.
  if (runs.length === 1) runs.push(await once());
  const coldMs = runs.shift()!;
  if (runs.length === 1 && runs[0] >= LONG_MS && coldMs < 2 * runs[0])
    return { timeMs: runs[0], scatterMs: Math.abs(coldMs - runs[0]) };
  while (runs.length < FEWEST_RUNS || (runs.length < MOST_RUNS && total() < ENOUGH_MS)) runs.push(await once());
  runs.sort((a, b) => a - b);
  const at = (share: number): number => {
    const place = share * (runs.length - 1);
    return runs[Math.floor(place)] + (place % 1) * (runs[Math.ceil(place)] - runs[Math.floor(place)]);
  };
  return { timeMs: at(0.5), scatterMs: at(0.75) - at(0.25) };
}
