// The marks in a table's cells, and what each means beside the others.
import { isKill, OUTCOMES, type Outcome } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import type { Reading } from '../../input/text.js';
import { listed, quoted } from '../../wording.js';

const list = (text: string): string[] => text.split(/\s+/).map((word) => word.replaceAll('_', ' '));

const [YES, NO] = [list('1 true wahr vrai verdadero yes y ja oui'), list('0 false falsch faux falso no n nein non')];
const TICKS = list('✓ ✔ ☑ ✅ √');
const CROSSES = list('x ✗ ✘ × ✕ ✖ ❌ ☒');
const CIRCLES = list('o ○ ◯ 〇');
const DASHES = list('- – — −');
const SYNONYMS: Partial<Record<Outcome, string[]>> = {
  violated: list('violation violates not_satisfied unsatisfied'),
  failed: [...YES, ...TICKS, ...CROSSES, ...list('k kill killed dead fail fails failure detected caught ● •')],
  held: [
    ...NO,
    ...list(`pass passed passes ok success live lived alive survive survived survives holds satisfied
      not_killed unkilled not_detected undetected not_violated no_violation missed`),
  ],
  crashed: list('exc exception error crash run_error runtime_error memory_error'),
  timeout: list('time timed_out timedout time_out'),
  skipped: list('skip'),
  unreached: list('uncov uncovered no_coverage nocoverage not_covered'),
  unknown: [...DASHES, ...list('? na n/a #n/a nan null none not_run not_applicable')],
};
const WORDS = new Map(
  OUTCOMES.flatMap((outcome) => [outcome, ...SYNONYMS[outcome]!].map((word): [string, Outcome] => [word, outcome])),
);
/** Initials that have a meaning only as a pair: the kill, then the survival. */
const PAIRS = ['ks', 'kl', 'vs', 'vh', 'fp', 'tf'];
/** Marks that mean nothing until the user says so. */
const OPEN = new Set([...PAIRS.join(''), ...CIRCLES, '+']);

export const CELL_WORDS = `Use 1 or 0, or one of ${OUTCOMES.join(', ')}; or name the marks of a kill with --kill-marks.`;

/** A cell in the form in which marks are compared. A blank is the empty text. */
export function markOf(cell: string): string {
  if (cell === '' || WORDS.has(cell)) return cell;
  return cell
    .trim()
    .toLowerCase()
    .replaceAll('\ufe0f', '')
    .replace(/(?<=\p{L})[\s_-]+(?=\p{L})/gu, ' ')
    .replace(/^(\d+)([.,]0+)?(e[-+]?0+)?$/, '$1');
}

/** A number of violations. */
export const isCount = (mark: string): boolean => /^\d+$/.test(mark) && !WORDS.has(mark);
export const isYesOrNo = (mark: string): boolean => YES.includes(mark) || NO.includes(mark);
export const usualOutcome = (cell: string): Outcome | undefined => WORDS.get(markOf(cell));

/** Returns a function that tells whether a mark could be a verdict. */
export function markTest(killMarks: string[] = []): (mark: string) => boolean {
  const chosen = new Set(killMarks.map(markOf));
  return (mark) => WORDS.has(mark) || OPEN.has(mark) || chosen.has(mark);
}

/** How often each mark stands among some cells. */
export type Tally = Map<string, number>;

export function tallyOf(cells: Iterable<string>): Tally {
  const [written, tally]: Tally[] = [new Map(), new Map()];
  for (const cell of cells) written.set(cell, (written.get(cell) ?? 0) + 1);
  for (const [cell, times] of written) tally.set(markOf(cell), (tally.get(markOf(cell)) ?? 0) + times);
  return tally;
}

/** The outcome of each mark. One that means nothing is left out. */
export type Legend = Map<string, Outcome>;

export interface LegendOptions {
  file: string;
  killMarks?: string[];
  /** Whether a number above 1 counts violations. */
  takesCounts?: boolean;
  /** Whether "yes" says that the relation held, as under the head "passed". */
  yesHolds?: boolean;
}

const marksOf = (legend: Legend, test: (outcome: Outcome) => boolean): string[] =>
  [...legend].flatMap(([mark, outcome]) => (test(outcome) ? mark : []));
const survivals = (legend: Legend): string[] => marksOf(legend, (outcome) => outcome === 'held');

export function ambiguousMarks(cause: string, file: string): UserError {
  return new UserError(cause, { file, cure: 'Name the mark of a kill with --kill-marks.' });
}

function usualLegend(marks: string[], { file, takesCounts, yesHolds }: LegendOptions): Legend {
  const rivals = [TICKS, CROSSES, CIRCLES].flatMap((kind) => marks.find((mark) => kind.includes(mark)) ?? []);
  if (rivals.length > 1) throw ambiguousMarks(`either of ${listed(rivals.map(quoted))} may mean "killed"`, file);
  const legend: Legend = new Map();
  for (const mark of marks) {
    const outcome = takesCounts && isCount(mark) ? 'failed' : WORDS.get(mark);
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
    const usual = WORDS.get(mark);
    if (chosen.includes(mark)) legend.set(mark, usual === 'violated' ? usual : 'failed');
    else if (takesCounts && isCount(mark) && chosen.includes('1')) legend.set(mark, 'failed');
    else if (usual && !isKill(usual)) legend.set(mark, usual);
  }
  for (const mark of marks.filter((other) => !legend.has(other))) {
    if (survivals(legend).length === 0) legend.set(mark, 'held');
    else if (markTest()(mark)) legend.set(mark, 'unknown');
  }
  return legend;
}

/** Decides what the marks of these columns mean. A blank is left to the caller. */
export function legendOf(tallies: Tally[], options: LegendOptions): Legend {
  const tally: Tally = new Map();
  for (const own of tallies) for (const [mark, times] of own) tally.set(mark, (tally.get(mark) ?? 0) + times);
  const marks = [...tally.keys()].filter(Boolean).sort((a, b) => tally.get(b)! - tally.get(a)!);
  const legend = options.killMarks ? chosenLegend(marks, options.killMarks, options) : usualLegend(marks, options);
  const dashes = marks.filter((mark) => DASHES.includes(mark) && legend.get(mark) === 'unknown');
  // Where nothing else stands for a survival, the dash does, unless blanks are commoner.
  if (
    survivals(legend).length === 0 &&
    marksOf(legend, isKill).length > 0 &&
    tally.get(dashes[0])! >= (tally.get('') ?? 0)
  ) {
    for (const dash of dashes) legend.set(dash, 'held');
  }
  return legend;
}

/** Says what the marks were taken for, unless they are plain. Refuses --kill-marks that the table does not use. */
export function sayLegend(legend: Legend, options: LegendOptions, { inform, warn }: Reading): void {
  const kills = marksOf(legend, isKill);
  if (options.killMarks && kills.length === 0 && [...legend.keys()].some((mark) => WORDS.get(mark) !== 'held')) {
    const cure = `Choose --kill-marks from: ${listed([...legend.keys()].map(quoted))}.`;
    throw new UserError(`no cell holds ${listed(options.killMarks.map(quoted))}`, { file: options.file, cure });
  }
  const isPlain = [...legend].every(
    ([mark, outcome]) => mark === outcome || (/^[01]$/.test(mark) && WORDS.get(mark) === outcome),
  );
  if (isPlain) return;
  const meanings = OUTCOMES.flatMap((outcome) => {
    const own = marksOf(legend, (other) => other === outcome).map((mark) => (isCount(mark) ? 'a count' : quoted(mark)));
    return own.length > 0 ? `${listed(new Set(own))} as ${outcome}` : [];
  });
  // Among numbers or words, a cross may as well strike a cell out.
  const isDoubtful = !options.killMarks && kills.length > 1 && kills.some((mark) => CROSSES.includes(mark));
  (isDoubtful ? warn : inform)(`${options.file}: read ${meanings.join('; ')}. Choose otherwise with --kill-marks.`);
}
