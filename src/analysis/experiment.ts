// Runs the trials of a split, and draws the averages, the tests and the verdict from them.
import { scoreChanges } from './change/held-out-changes.js';
import { meanCurve, meanScore } from './measures.js';
import { holm } from './permutation.js';
import type { Evaluation, SplitKind } from './results.js';
import { testContrasts, type Contrast } from './significance.js';
import { judgedLines } from './splits.js';
import type { Strategy } from './strategies/strategy.js';
import { CUTS, runTrial, type Trial } from './split-scores.js';
import { verdictOf, type SuiteTimes } from './verdict.js';

/** Over all configurations. */
const DRAWS_OF_EACH_CUT = 20;
/** Beyond so many mutants in F_p, one draw differs little from the next. */
const LARGE = 10_000;

/**
 * Where each side is F_p once and F_v once, a chance likeness of the two is seen twice. That doubles the variance of the
 * lead and skews it a little; with this factor, matrices without signal are rejected in about 5% of seeds.
 */
const MUTUAL_INFLATION = 2.25;

/** `fault` against `random` is the first. */
function contrastsOf(strategies: Strategy[], kind: SplitKind): Contrast[] {
  const mutual = kind === 'engine' || kind === 'location';
  const inflation = ({ learnsFrom }: Strategy): number => (mutual && learnsFrom === 'kills' ? MUTUAL_INFLATION : 1);
  const [fault] = strategies;
  return [
    ...strategies.map((one) => ({ strategy: one.name, against: 'random', inflation: inflation(one) })),
    ...strategies.map((one) => ({ strategy: 'optimal', against: one.name, inflation: inflation(one) })),
    ...strategies
      .filter(({ learnsFrom }) => learnsFrom !== 'kills')
      .map(({ name }) => ({ strategy: fault.name, against: name, inflation: inflation(fault) })),
  ];
}

export type Experiment = Pick<
  Evaluation,
  'verdict' | 'average' | 'configurations' | 'change' | 'comparisons' | 'sensitivity'
>;

/** Every trial must have the same relations and strategies, and a killable mutant in F_v. */
export function runExperiment(
  kind: SplitKind,
  trials: Trial[],
  times: SuiteTimes | null,
  onProgress?: (done: number, total: number) => void,
): Experiment {
  const draws = trials[0].learn.mutants.length > LARGE ? 1 : Math.ceil(DRAWS_OF_EACH_CUT / trials.length);
  const contrasts = contrastsOf([...trials[0].lessons.keys()], kind);
  let done = 0;
  const step = (): void => onProgress?.(done++, trials.length + contrasts.length + 1);
  const results = trials.map((trial) => {
    step();
    return runTrial(trial, draws);
  });
  const configurations = results.map(({ configuration }) => configuration);
  const scores = Object.keys(configurations[0].strategies).map((name) => {
    return [name, meanScore(configurations.map(({ strategies }) => strategies[name]))] as const;
  });
  const average = {
    strategies: Object.fromEntries(scores),
    expectedRandom: meanCurve(configurations.map(({ expectedRandom }) => expectedRandom)),
    ...(configurations[0].bound && { bound: meanCurve(configurations.map(({ bound }) => bound!)) }),
  };

  const { ps, mutants, lines } = testContrasts(results, judgedLines(kind, trials), contrasts, step);
  const comparisons = contrasts.flatMap(({ strategy, against }, c) => {
    const a = average.strategies[strategy].detection;
    const b = against === 'random' ? average.expectedRandom : average.strategies[against].detection;
    return holm(ps[c].slice(0, -1)).map((pAdjusted, i) => {
      const improvement = b[i] === 0 ? null : (100 * (a[i] - b[i])) / b[i];
      return { strategy, against, size: i + 1, improvement, p: ps[c][i], pAdjusted };
    });
  });

  const { fault } = average.strategies;
  const sensitivity = CUTS.map((cut, c) => {
    const { detection, apfd } = meanScore(results.map(({ afterCuts }) => afterCuts[c]));
    return { cut, detectionLost: detection.map((left, i) => fault.detection[i] - left), apfdLost: fault.apfd - apfd };
  });
  const verdict = verdictOf(configurations, average, { p: ps[0].at(-1)!, mutants, effectiveMutants: lines }, times);
  step();
  const change = scoreChanges(kind, trials);
  step();
  return { verdict, average, configurations, change, comparisons, sensitivity };
}
