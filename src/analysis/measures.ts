// How well an order finds the mutants of F_v.
import type { Score } from './results.js';

/** Far above rounding errors, and far below one mutant's share. */
export const EPSILON = 1e-9;

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number {
  return sum(values) / values.length;
}

export function meanCurve(curves: number[][]): number[] {
  return curves[0].map((_, i) => mean(curves.map((curve) => curve[i])));
}

export function running(values: number[]): number[] {
  let total = 0;
  return values.map((value) => (total += value));
}

/** A detection curve as percentages of what all relations kill. */
export const ofKillable = (curve: number[]): number[] => curve.map((value) => (100 * value) / curve.at(-1)!);

function effectiveSizes(detection: number[]): Score['effectiveSize'] {
  const at = (points: number): number =>
    detection.findIndex((value, i) => detection[i + 1] - value < points - EPSILON) + 1 || detection.length;
  return { '5': at(5), '2.5': at(2.5) };
}

/** The area under a detection curve, over the killable mutants. */
export function apfdOf(detection: number[]): number {
  return (sum(detection) / detection.at(-1)! - 0.5) / detection.length;
}

/** `gains` and `timesMs` follow the order. Some gain must be above 0. */
export function scoreOf(gains: number[], mutants: number, timesMs: number[] | null): Score {
  const detection = running(gains).map((killed) => (100 * killed) / mutants);
  const cumulativeTimeMs = timesMs && running(timesMs);
  return {
    detection,
    cumulativeTimeMs,
    apfd: apfdOf(detection),
    effectiveSize: effectiveSizes(detection),
    meanTimeToDetectMs: cumulativeTimeMs && sum(gains.map((gain, i) => gain * cumulativeTimeMs[i])) / sum(gains),
  };
}

export function meanScore(scores: Score[]): Score {
  const detection = meanCurve(scores.map((score) => score.detection));
  const timed = scores.every(({ cumulativeTimeMs }) => cumulativeTimeMs !== null);
  return {
    detection,
    cumulativeTimeMs: timed ? meanCurve(scores.map(({ cumulativeTimeMs }) => cumulativeTimeMs!)) : null,
    apfd: mean(scores.map(({ apfd }) => apfd)),
    effectiveSize: effectiveSizes(detection),
    meanTimeToDetectMs: timed ? mean(scores.map(({ meanTimeToDetectMs }) => meanTimeToDetectMs!)) : null,
  };
}
