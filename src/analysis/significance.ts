// Tests whether one strategy finds more than another, with each mutant counted once over all configurations.
import { catchChances } from './baselines.js';
import { lowestBit, membersOf } from './bit-set.js';
import { EPSILON } from './measures.js';
import { memoized } from './memoized.js';
import { normalTail, SignFlipTest } from './permutation.js';
import type { judgedLines } from './splits.js';
import type { Trial, TrialResult } from './split-scores.js';

export interface Contrast {
  strategy: string;
  against: string;
  /** By how much the variance may exceed that of independent pairs. */
  inflation: number;
}

export interface Significance {
  /** For each contrast a p-value at every size, and last one for the whole curve. */
  ps: number[][];
  /** The distinct killable mutants, and their lines. */
  mutants: number;
  lines: number;
}

/** By place, the step of the order at which a killable mutant of F_v falls. */
function firstKills(order: number[], { sets, validation }: Trial): Int32Array {
  const steps = new Int32Array(validation.length * 32);
  const open = validation.slice();
  for (let step = 0; step < order.length; step++) {
    const set = sets[order[step]];
    for (let i = 0; i < open.length; i++) {
      for (let word = open[i] & set[i]; word !== 0; word &= word - 1) steps[i * 32 + lowestBit(word)] = step;
      open[i] &= ~set[i];
    }
  }
  return steps;
}

/** For each line, where its killable mutants were judged, as triples of trial, place and change. */
function sightings(results: TrialResult[], lines: ReturnType<typeof judgedLines>): [number[][], Int32Array, number] {
  const byLine = Array.from({ length: lines.lines }, (): number[] => []);
  const timesJudged = new Int32Array(lines.size);
  const killable = new Set<number>();
  results.forEach(({ trial }, index) => {
    const changeOf = lines.changeOf[lines.matrices.indexOf(trial.judge)];
    for (const place of membersOf(trial.validation)) {
      const change = changeOf[place];
      timesJudged[change]++;
      if (trial.killers[place] === 0) continue;
      killable.add(change);
      byLine[lines.lineOf[change]].push(index, place, change);
    }
  });
  return [byLine.filter(({ length }) => length > 0), timesJudged, killable.size];
}

/** For a mutant with k killers: a random order's mean and standard deviation at each size, and for their sum. */
function randomMoments(n: number, k: number): { means: Float64Array; deviations: Float64Array } {
  const means = new Float64Array(n + 1);
  means.set(catchChances(n, k));
  const deviations = means.map((chance) => Math.sqrt(chance * (1 - chance)));
  means[n] = n + 1 - (n + 1) / (k + 1);
  deviations[n] = Math.sqrt((k * (n + 1) * (n - k)) / (k + 2)) / (k + 1);
  return { means, deviations };
}

function addDifferences(tests: SignFlipTest[], a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < a.length; i++) if (Math.abs(a[i] - b[i]) > EPSILON) tests[i].add(a[i] - b[i]);
}

/**
 * A mutant's pair is its mean result under each strategy. Mutants of one line tend to fall together, so their signs
 * flip together.
 */
export function testContrasts(
  results: TrialResult[],
  lines: ReturnType<typeof judgedLines>,
  contrasts: Contrast[],
  onContrast: () => void,
): Significance {
  const n = results[0].trial.relations.length;
  const names = [...results[0].orders.keys()];
  const steps = names.map((name) => results.map(({ trial, orders }) => firstKills(orders.get(name)!, trial)));
  const [byLine, timesJudged, mutants] = sightings(results, lines);
  const momentsOf = memoized((killers: number) => randomMoments(n, killers));

  const newCurve = (): Float64Array => new Float64Array(n + 1);
  const curves = names.map(newCurve);
  const [random, deviation, randomVariance] = [newCurve(), newCurve(), newCurve()];
  const sides = contrasts.map(({ strategy, against }) => {
    return [strategy, against].map((name) => curves[names.indexOf(name)] ?? random);
  });
  const tests = contrasts.map(() => Array.from(random, () => new SignFlipTest()));

  const addLine = (seen: number[]): void => {
    for (const curve of [...curves, random, deviation]) curve.fill(0);
    for (let at = 0; at < seen.length; at += 3) {
      const index = seen[at];
      const place = seen[at + 1];
      const weight = 1 / timesJudged[seen[at + 2]];
      for (let s = 0; s < curves.length; s++) curves[s][steps[s][index][place]] += weight;
      const { means, deviations } = momentsOf(results[index].trial.killers[place]);
      for (let i = 0; i <= n; i++) {
        random[i] += weight * means[i];
        deviation[i] += weight * deviations[i];
      }
    }
    for (const curve of curves) {
      for (let i = 0, killed = 0; i < n; i++) curve[n] += curve[i] = killed += curve[i];
    }
    for (let i = 0; i <= n; i++) randomVariance[i] += deviation[i] * deviation[i];
    for (let c = 0; c < sides.length; c++) addDifferences(tests[c], sides[c][0], sides[c][1]);
  };
  byLine.forEach(addLine);

  const ps = contrasts.map(({ against, inflation }, c) => {
    onContrast();
    return tests[c].map((test, i) => {
      if (against !== 'random') return test.p(inflation);
      // Where chance rarely misses, any order is a little above its mean most of the time, which flipping signs would
      // take for a gain. So the gain must also stand out from the spread of random orders themselves.
      return Math.max(test.p(inflation), normalTail((test.total - 0.5) / Math.sqrt(randomVariance[i])));
    });
  });
  return { ps, mutants, lines: byLine.length };
}
