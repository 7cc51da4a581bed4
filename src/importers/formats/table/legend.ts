// Decides what each mark of a table means beside the others.
import { isKill, OUTCOMES, type Outcome } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import type { Reading } from '../../input/text.js';
import { listed, quoted } from '../../wording.js';
import { CIRCLES, CROSSES, DASHES, PAIRS, TICKS } from './marks.js';
import { isAmount, isYesOrNo, markOf, markTest, usualOutcome, type Tally } from './marks.js';

/** The outcome of each mark. One that means nothing is left out. */
export type Legend = Map<string, Outcome>;

export interface LegendOptions {
  file: string;
  killMarks?: string[];
  /** Whether any number above 0 tells of violations. */
  takesCounts?: boolean;
  /** Whether "yes" says that the relation held, as under the head "passed". */
  yesHolds?: boolean;
}

const marksOf = (legend: Legend, test: (outcome: Outcome) => boolean): string[] =>
  [...legend].flatMap(([mark, outcome]) => (test(outcome) ? mark : []));
const hasSurvival = (legend: Legend): boolean => [...legend.values()].includes('held');
const isSymbol = (mark: string): boolean => TICKS.includes(mark) || CROSSES.includes(mark);

export function ambiguousMarks(cause: string, file: string): UserError {
  return new UserError(cause, { file, cure: 'Name the mark of a kill with --kill-marks.' });
}

function usualLegend(marks: string[], { file, takesCounts, yesHolds }: LegendOptions): Legend {
  const rivals = [TICKS, CROSSES, CIRCLES].flatMap((kind) => marks.find((mark) => kind.includes(mark)) ?? []);
  if (rivals.length > 1) throw ambiguousMarks(`either of ${listed(rivals.map(quoted))} may mean "killed"`, file);
  const legend: Legend = new Map();
  for (const mark of marks) {
    const outcome = takesCounts && isAmount(mark) ? 'failed' : usualOutcome(mark);
    const isTurned = yesHolds && (isYesOrNo(mark) || TICKS.includes(mark));
    if (outcome) legend.set(mark, isTurned ? (outcome === 'held' ? 'failed' : 'held') : outcome);
  }
  const pairs = PAIRS.filter((pair) => [...pair].every((letter) => marks.includes(letter)));
  if (pairs.length === 1) {
    const [kill, survival] = pairs[0];
    legend.set(kill, kill === 'v' ? 'violated' : yesHolds && kill === 't' ? 'held' : 'failed');
    legend.set(survival, legend.get(kill) === 'held' ? 'failed' : 'held');
  }
  return legend;
}

/** The commonest other mark is the survival, unless a usual word for that stands in the table. */
function chosenLegend(marks: string[], killMarks: string[], { takesCounts }: LegendOptions): Legend {
  const chosen = killMarks.map(markOf);
  const legend: Legend = new Map();
  for (const mark of marks) {
    const usual = usualOutcome(mark);
    if (chosen.includes(mark)) legend.set(mark, usual === 'violated' ? usual : 'failed');
    else if (takesCounts && isAmount(mark) && chosen.includes('1')) legend.set(mark, 'failed');
    else if (usual && !isKill(usual)) legend.set(mark, usual);
  }
  for (const mark of marks.filter((other) => !legend.has(other))) {
    if (!hasSurvival(legend)) legend.set(mark, 'held');
    else if (markTest()(mark)) legend.set(mark, 'unknown');
  }
  return legend;
}

/** A tick or a cross may be the survival when nothing else in the table is. */
function refuseLoneSymbol(legend: Legend, hasBlanks: boolean, { file, yesHolds }: LegendOptions): void {
  const kills = marksOf(legend, isKill);
  const symbol = kills.find(isSymbol);
  const hasOtherKill = kills.some((mark) => !isSymbol(mark));
  if (symbol === undefined || hasSurvival(legend) || !(yesHolds || (hasOtherKill && !hasBlanks))) return;
  throw ambiguousMarks(`${quoted(symbol)} may mean "killed" or "survived" here`, file);
}

/** Decides what the marks of these columns mean, other than the blank. */
export function legendOf(tallies: Tally[], options: LegendOptions): Legend {
  const tally: Tally = new Map();
  for (const own of tallies) for (const [mark, times] of own) tally.set(mark, (tally.get(mark) ?? 0) + times);
  const marks = [...tally.keys()].filter(Boolean).sort((a, b) => tally.get(b)! - tally.get(a)!);
  const legend = options.killMarks ? chosenLegend(marks, options.killMarks, options) : usualLegend(marks, options);
  const dashes = marks.filter((mark) => DASHES.includes(mark) && legend.get(mark) === 'unknown');
  // Where nothing else stands for a survival, the dash does, unless blanks are commoner.
  if (!hasSurvival(legend) && marksOf(legend, isKill).length > 0 && tally.get(dashes[0])! >= (tally.get('') ?? 0)) {
    for (const dash of dashes) legend.set(dash, 'held');
  }
  if (!options.killMarks) refuseLoneSymbol(legend, tally.has(''), options);
  return legend;
}

/** Where survivals are written out, a blank is a gap. Where only kills are marked, it is a survival. */
export function blankOutcome(legend: Legend, { killMarks }: Pick<LegendOptions, 'killMarks'>): Outcome {
  if (killMarks?.includes('')) return 'failed';
  return hasSurvival(legend) ? 'unknown' : 'held';
}

/** Says what the marks were taken for, unless they are plain. Refuses --kill-marks that the table does not use. */
export function sayLegend(legend: Legend, options: LegendOptions, { inform, warn }: Reading): void {
  const kills = marksOf(legend, isKill);
  const isUnused = options.killMarks?.every(Boolean) && kills.length === 0;
  if (isUnused && [...legend.keys()].some((mark) => usualOutcome(mark) !== 'held')) {
    const cure = `Choose --kill-marks from: ${listed([...legend.keys()].map(quoted))}.`;
    throw new UserError(`no cell holds ${listed(options.killMarks!.map(quoted))}`, { file: options.file, cure });
  }
  const isPlain = [...legend].every(
    ([mark, outcome]) => mark === outcome || (/^[01]$/.test(mark) && usualOutcome(mark) === outcome),
  );
  if (isPlain) return;
  const meanings = OUTCOMES.flatMap((outcome) => {
    const own = marksOf(legend, (other) => other === outcome).map((mark) =>
      options.takesCounts && isKill(outcome) && isAmount(mark) ? 'a count' : quoted(mark),
    );
    return own.length > 0 ? `${listed(new Set(own))} as ${outcome}` : [];
  });
  // Among numbers or words, a cross may as well strike a cell out, and a tick pass it.
  const isDoubtful = !options.killMarks && kills.length > 1 && kills.some(isSymbol);
  (isDoubtful ? warn : inform)(`${options.file}: read ${meanings.join('; ')}. Choose otherwise with --kill-marks.`);
}
