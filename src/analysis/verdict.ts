// The answer of an evaluation, in numbers and in plain words.
import { apfdOf, EPSILON, mean, meanCurve, ofKillable, sum } from './measures.js';
import type { Clock, Configuration, Evaluation, Verdict } from './results.js';
import { firstOf, percent, plural, pValue, seconds } from './wording.js';

export const ALPHA = 0.05;
/** The effective size stops at the first small step, though much may come after it. Advice must reach this share. */
const LEAST_ADVISED = 90;

/** Choosing among relations that take no longer than this between them saves nothing that anyone would notice. */
export const QUICK_MS = 1500;

/** Each relation's time over all source sets. */
export interface SuiteTimes {
  timesMs: Map<string, number>;
  clock: Clock;
}

type Figures = Omit<Verdict, 'text'>;

function against({ beatsRandom, apfd, randomApfd, p }: Figures): string {
  const figures = `APFD ${apfd.toFixed(3)} against ${randomApfd.toFixed(3)}, p ${pValue(p)}`;
  if (beatsRandom) return `The learned order beats random orders on held-out faults (${figures}).`;
  if (apfd <= randomApfd + EPSILON)
    return `The learned order does not beat random orders on held-out faults (${figures}).`;
  return `The learned order is not shown to beat random orders: its lead on held-out faults may be chance (${figures}).`;
}

const isQuick = (time: Verdict['time']): boolean => time !== null && time.allMs - (time.startupMs ?? 0) <= QUICK_MS;

export const startupText = ({ startupMs }: Clock): string =>
  startupMs === null ? 'without start-up, which is not known' : 'start-up included';

/** What all relations take, where that is too little to choose among them. */
export const quickText = (relationsMs: number, { startupMs }: Clock): string =>
  `only ${seconds(relationsMs)}${startupMs ? `, after a start-up of ${seconds(startupMs)}` : ''}`;

function recommendation({ beatsRandom, size, time }: Figures, relations: number): string | [] {
  if (isQuick(time))
    return `Run all ${relations} relations: they take ${quickText(time!.allMs - (time!.startupMs ?? 0), time!)}.`;
  if (size === relations) return `Run all ${relations} relations: the last of the order still adds much.`;
  return beatsRandom ? `Run the ${firstOf(size, relations)}.` : [];
}

/** Both shares are of the same faults. */
function comparison({ size, killableDetection, randomKillableDetection }: Figures, relations: number): string | [] {
  if (size === relations) return [];
  return (
    `Of the held-out faults that any relation catches, the first ${size === 1 ? 'catches' : `${size} catch`} ` +
    `${percent(killableDetection)}, and ${plural(size, 'random relation')} ${percent(randomKillableDetection)}.`
  );
}

export const scatterText = ({ scatterMs }: Clock, totalMs: number): string =>
  `Repeated timings lay ${percent((100 * scatterMs!) / totalMs)} apart, so no saving is claimed.`;

function savings({ advice, time, timeToDetectSaved: sooner }: Figures): string[] {
  if (time === null) return ['No timings are known, so the time saved is not.'];
  if (isQuick(time)) return [];
  if (!time.steady) return [scatterText(time, time.allMs - (time.startupMs ?? 0))];
  const saved = `Leaving out the rest saves ${seconds(time.savedMs!)} of ${seconds(time.allMs)}, ${startupText(time)}.`;
  const finding =
    Math.abs(sooner ?? 0) < 0.5
      ? 'Finding a fault takes as long as in random order.'
      : `After start-up, finding a fault takes ${percent(Math.abs(sooner!))} ${sooner! > 0 ? 'less' : 'more'} time than in random order.`;
  return advice === 'all' ? [finding] : [saved, finding];
}

function timeOf(configurations: Configuration[], size: number, { timesMs, clock }: SuiteTimes): Verdict['time'] {
  const taken = (relations: string[]): number => (clock.startupMs ?? 0) + sum(relations.map((r) => timesMs.get(r)!));
  const allMs = taken([...timesMs.keys()]);
  const firstMs = mean(configurations.map(({ strategies }) => taken(strategies.fault.order!.slice(0, size))));
  return { ...clock, allMs, firstMs, savedMs: clock.steady ? Math.max(0, allMs - firstMs) : null };
}

export function verdictOf(
  configurations: Configuration[],
  { strategies: { fault, random } }: Evaluation['average'],
  test: Pick<Verdict, 'p' | 'mutants' | 'effectiveMutants'>,
  times: SuiteTimes | null,
): Verdict {
  const caught = meanCurve(configurations.map(({ strategies }) => ofKillable(strategies.fault.detection)));
  const size = Math.max(fault.effectiveSize['5'], caught.findIndex((share) => share >= LEAST_ADVISED - EPSILON) + 1);
  const randomApfd = mean(configurations.map(({ expectedRandom }) => apfdOf(expectedRandom)));
  const time = times && timeOf(configurations, size, times);
  const saved = (part?: number | null, whole?: number | null): number | null =>
    whole && time?.steady ? 100 * (1 - part! / whole) : null;
  const figures: Figures = {
    beatsRandom: test.p <= ALPHA && fault.apfd > randomApfd,
    ...test,
    apfd: fault.apfd,
    randomApfd,
    size,
    detection: fault.detection[size - 1],
    killableDetection: caught[size - 1],
    randomKillableDetection: meanCurve(configurations.map(({ expectedRandom }) => ofKillable(expectedRandom)))[
      size - 1
    ],
    advice: size === caught.length || isQuick(time) ? 'all' : 'first',
    time,
    timeSaved: saved(fault.cumulativeTimeMs?.[size - 1], fault.cumulativeTimeMs?.at(-1)),
    timeToDetectSaved: saved(fault.meanTimeToDetectMs, random.meanTimeToDetectMs),
  };
  const sentences = [recommendation(figures, caught.length), comparison(figures, caught.length), savings(figures)];
  return { text: [against(figures), ...sentences.flat()].join(' '), ...figures };
}
