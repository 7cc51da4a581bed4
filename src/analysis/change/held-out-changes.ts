// Scores the `change` strategy. The line of a held-out mutant plays the change, and none of its mutants is learned from.
import type { Site } from '../../model/fault-map.js';
import { createRandom } from '../../suite/random.js';
import { has, removeAll, setOf } from '../bit-set.js';
import { groupBy } from '../duplicates/find.js';
import { gainsAlong } from '../greedy.js';
import type { KillSets } from '../kill-sets.js';
import { apfdOf, ofKillable, running, sum } from '../measures.js';
import { memoized } from '../memoized.js';
import type { ChangeEvaluation, RankScore, SplitKind } from '../results.js';
import type { Trial } from '../split-scores.js';
import { fault } from '../strategies/fault.js';
import { orderBy } from '../strategies/index.js';
import { coverageAt } from './covered-runs.js';
import { orderNear, type FixedOrder, type Place } from './near-order.js';
import { bySite, isReprinted, placesByFile, siteMaker, type Sighting } from './sites.js';

/** Changes to try, over all pairs of campaigns: fewer where each costs more. Lines are drawn or repeated to make them up. */
const [MOST_CHANGES, FEWEST_CHANGES, CHANGES_BY_RELATIONS, MANY_MUTANTS] = [2000, 400, 200_000, 10_000];
const MOST_REPEATS = 20;
/**
 * `fault` is learned without each line in turn. Where that would take more than so many steps, each a relation times a
 * relation or a word of a set, it is learned without a fold of lines at a time.
 */
const [MOST_STEPS, FEWEST_FOLDS] = [3_000_000, 5];
const INNOCENT_PLACES = 2;

/** A line of F_v. `at` is its number in F_p's campaign. */
interface HeldOutLine {
  file: string;
  at: number;
  killable: number[];
}

/** By line, the places of a file's mutants, and their site once it is asked for. */
type LearnedLines = Map<number, { places: number[]; site?: Site }>;

/** Carries lines to another revision, along with the nearest mutant that both campaigns have. */
function lineShifter(learn: KillSets, judge: KillSets): (places: number[]) => (line: number) => number | undefined {
  if (isReprinted(learn) !== isReprinted(judge)) return () => () => undefined;
  if (learn.campaign.revision === judge.campaign.revision) return () => (line) => line;
  const earlier = new Map(learn.mutants.map(({ key, line }) => [key, line]));
  return (places) => {
    const shared = places.map((place) => judge.mutants[place]).filter(({ key, line }) => line && earlier.get(key));
    return (line) => {
      if (shared.length === 0) return undefined;
      const nearest = shared.reduce((a, b) => (Math.abs(b.line! - line) < Math.abs(a.line! - line) ? b : a));
      return line + earlier.get(nearest.key)! - nearest.line!;
    };
  };
}

function heldOutLines({ learn, judge, validation, killers }: Trial, files: Map<string, number[]>): HeldOutLine[] {
  const shifter = lineShifter(learn, judge);
  return [...files.keys()].sort().flatMap((file) => {
    const shift = shifter(files.get(file)!);
    const judged = files.get(file)!.filter((place) => has(validation, place) && judge.mutants[place].line);
    const lines = [...groupBy(judged, (place) => judge.mutants[place].line!)].sort(([a], [b]) => a - b);
    return lines.flatMap(([line, places]) => {
      const at = shift(line);
      return at === undefined ? [] : { file, at, killable: places.filter((place) => killers[place] > 0) };
    });
  });
}

/** Counts each mutant at the step at which the order first kills it. */
function tally(
  firstKills: number[],
  order: Iterable<number>,
  killable: number[],
  weight: number,
  { sets }: Trial,
): void {
  let [open, step] = [killable, 0];
  for (const relation of order) {
    const left = open.filter((place) => !has(sets[relation], place));
    firstKills[step++] += weight * (open.length - left.length);
    if ((open = left).length === 0) return;
  }
}

/** Adds to `counts`, for `fault`, one place and three, how many mutants fall at each step. `share` is this pair's part of the work. */
function tryChanges(
  trial: Trial,
  lines: HeldOutLine[],
  learned: (file: string) => LearnedLines,
  counts: number[][],
  share: number,
): void {
  const { learn, prioritizing, relations, lessons, covered, seed } = trial;
  const { sets } = lessons.get(fault)!;
  const makeSite = siteMaker({ relations, sets, memberOf: (_, place) => place });
  const sitesOf = memoized((file: string) =>
    [...learned(file).values()]
      .filter(({ places }) => places.some((place) => has(prioritizing, place)))
      .map((line) => (line.site ??= makeSite(line.places.map((place): Sighting => [learn, place])))),
  );
  const learnedOn = ({ file, at }: HeldOutLine): number[] =>
    (learned(file).get(at)?.places ?? []).filter((place) => has(prioritizing, place));
  const fixedWithout = (fold: HeldOutLine[], index: number): FixedOrder => {
    const within = prioritizing.slice();
    removeAll(within, setOf(learn.mutants.length, fold.flatMap(learnedOn)));
    const { order } = orderBy(fault, { sets, within, seed: [...seed, index] });
    const gains = gainsAlong(order, sets, within);
    const [shares, total] = [relations.map(() => 0), sum(gains) || 1];
    order.forEach((relation, i) => (shares[relation] = gains[i] / total));
    return { order, shares };
  };

  const nearOrder = (changed: HeldOutLine[], fixed: FixedOrder): Iterable<number> => {
    const places = changed.map(({ file, at }): Place => {
      const unseen = changed.flatMap((other) => (other.file === file ? other.at : []));
      const sites = sitesOf(file).filter(({ line }) => !unseen.includes(line));
      return { from: at, to: at, sites, reach: coverageAt(covered(file), at, at) };
    });
    return orderNear(places, fixed).order;
  };

  const random = createRandom('changes', ...seed);
  const affordable = learn.mutants.length > MANY_MUTANTS ? 0 : CHANGES_BY_RELATIONS / relations.length;
  const changes = Math.ceil(share * Math.max(FEWEST_CHANGES, Math.min(MOST_CHANGES, affordable)));
  const faulty = random.shuffle(lines.filter(({ killable }) => killable.length > 0)).slice(0, changes);
  const tried = Array.from(
    { length: Math.min(MOST_REPEATS, Math.floor(changes / faulty.length)) },
    () => faulty,
  ).flat();
  const steps = relations.length * (relations.length + prioritizing.length);
  const folds = Math.max(FEWEST_FOLDS, Math.floor((share * MOST_STEPS) / steps));
  const foldOf = (i: number): number => (folds >= tried.length ? i : (i % faulty.length) % folds);
  for (const [index, members] of groupBy([...tried.keys()], foldOf)) {
    const fold = members.map((i) => tried[i]);
    const fixed = fixedWithout(fold, index);
    for (const line of fold) {
      const changed = new Set([line]);
      while (changed.size < Math.min(lines.length, 1 + INNOCENT_PLACES)) changed.add(random.pick(lines));
      [fixed.order, nearOrder([line], fixed), nearOrder([...changed], fixed)].forEach((order, i) => {
        tally(counts[i], order, line.killable, faulty.length / tried.length, trial);
      });
    }
  }
}

function rankScore(counts: number[]): RankScore {
  const detection = ofKillable(running(counts));
  const meanRank = sum(counts.map((count, step) => count * (step + 1))) / sum(counts);
  return { meanRank, apfd: apfdOf(detection), detection };
}

/** Holding out one line at a time needs no halving, so each pair of campaigns is taken once and whole. */
function unhalved(trials: Trial[]): Trial[] {
  const pairs = groupBy(trials, ({ learn, judge }) => `${learn.campaign.id} ${judge.campaign.id}`);
  return [...pairs.values()].map(([one]) => ({
    ...one,
    prioritizing: one.learn.counted,
    validation: one.judge.counted,
  }));
}

/** Null when no held-out mutant that is killed has a line that F_p's campaign can place. */
export function scoreChanges(kind: SplitKind, trials: Trial[]): ChangeEvaluation | null {
  const filesOf = memoized(placesByFile);
  const learnedOf = memoized((matrix: KillSets) =>
    memoized((file: string): LearnedLines => {
      const sightings = (filesOf(matrix).get(file) ?? []).map((place): Sighting => [matrix, place]);
      const sites = bySite(sightings).map((site) => site.map(([, place]) => place));
      return new Map(sites.map((places, i) => [matrix.mutants[places[0]].line ?? -i, { places }]));
    }),
  );
  const pairs = kind === 'location' ? unhalved(trials) : trials;
  const counts = [0, 1, 2].map(() => trials[0].relations.map(() => 0));
  for (const trial of pairs) {
    const lines = heldOutLines(trial, filesOf(trial.judge));
    if (lines.some(({ killable }) => killable.length > 0))
      tryChanges(trial, lines, learnedOf(trial.learn), counts, 1 / pairs.length);
  }
  if (sum(counts[0]) === 0) return null;
  const [fixed, onePlace, threePlaces] = counts.map(rankScore);
  return { mutants: Math.round(sum(counts[0])), fault: fixed, onePlace, threePlaces };
}
