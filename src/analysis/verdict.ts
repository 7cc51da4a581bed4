// The answer of an evaluation, in numbers and in plain words.
import { apfdOf, EPSILON, mean, meanCurve } from './measures.js';
import type { Configuration, Evaluation, Verdict } from './results.js';
import { firstOf, percent, plural, pValue } from './wording.js';

export const ALPHA = 0.05;
/** The effective size stops at the first small step, though much may come after it. Advice must reach this share. */
const LEAST_ADVISED = 90;

type Figures = Omit<Verdict, 'text'>;

function against({ beatsRandom, apfd, randomApfd, p }: Figures): string {
  const figures = `APFD ${apfd.toFixed(3)} against ${randomApfd.toFixed(3)}, p ${pValue(p)}`;
  if (beatsRandom) return `The learned order beats random orders on held-out faults (${figures}).`;
  if (apfd <= randomApfd + EPSILON)
    return `The learned order does not beat random orders on held-out faults (${figures}).`;
  return `The learned order is not shown to beat random orders: its lead on held-out faults may be chance (${figures}).`;
}

function advice(figures: Figures, relations: number): string {
  const { beatsRandom, size, detection, killableDetection, randomKillableDetection, timeSaved } = figures;
  if (size === relations) {
    return `Run all ${relations} relations: the last of the order still adds much, and together they catch ${percent(detection)} of the held-out faults.`;
  }
  const first = firstOf(size, relations);
  const lead = beatsRandom ? `Run the ${first}: ${size === 1 ? 'it' : 'they'}` : `Its ${first}`;
  const caught = `${percent(killableDetection)} of the held-out faults that any relation catches`;
  const time = timeSaved === null ? '' : ` Leaving out the rest saves ${percent(timeSaved)} of the time.`;
  return (
    `${lead} ${size === 1 ? 'catches' : 'catch'} ${caught} (${percent(detection)} of all), where ` +
    `${plural(size, 'random relation')} would catch ${percent(randomKillableDetection)}.${time}`
  );
}

function timeToDetect({ timeToDetectSaved: saved }: Figures): string {
  if (saved === null) return 'No timings are known, so the time saved is not.';
  if (Math.abs(saved) < 0.5) return 'Finding a fault takes as long as in random order.';
  return `Finding a fault takes ${percent(Math.abs(saved))} ${saved > 0 ? 'less' : 'more'} time than in random order.`;
}

export function verdictOf(
  configurations: Configuration[],
  { strategies: { fault, random } }: Evaluation['average'],
  test: Pick<Verdict, 'p' | 'mutants' | 'effectiveMutants'>,
): Verdict {
  const ofKillable = (curveOf: (configuration: Configuration) => number[]): number[] =>
    meanCurve(configurations.map(curveOf).map((curve) => curve.map((value) => (100 * value) / curve.at(-1)!)));
  const caught = ofKillable(({ strategies }) => strategies.fault.detection);
  const size = Math.max(fault.effectiveSize['5'], caught.findIndex((share) => share >= LEAST_ADVISED - EPSILON) + 1);
  const randomApfd = mean(configurations.map(({ expectedRandom }) => apfdOf(expectedRandom)));
  const saved = (part?: number | null, whole?: number | null): number | null =>
    whole ? 100 * (1 - part! / whole) : null;
  const figures = {
    beatsRandom: test.p <= ALPHA && fault.apfd > randomApfd,
    ...test,
    apfd: fault.apfd,
    randomApfd,
    size,
    detection: fault.detection[size - 1],
    killableDetection: caught[size - 1],
    randomKillableDetection: ofKillable(({ expectedRandom }) => expectedRandom)[size - 1],
    timeSaved: saved(fault.cumulativeTimeMs?.[size - 1], fault.cumulativeTimeMs?.at(-1)),
    timeToDetectSaved: saved(fault.meanTimeToDetectMs, random.meanTimeToDetectMs),
  };
  return { text: [against(figures), advice(figures, caught.length), timeToDetect(figures)].join(' '), ...figures };
}
