// The marks that people put in a table's cells, and what each usually means.
import type { MutantStatus } from '../../../model/campaign.js';
import { isKill, OUTCOMES, type Outcome } from '../../../model/outcome.js';

const list = (text: string): string[] => text.split(/\s+/).map((word) => word.replaceAll('_', ' '));

const [YES, NO] = [list('1 true wahr vrai verdadero yes y ja oui'), list('0 false falsch faux falso no n nein non')];
export const TICKS = list('✓ ✔ ☑ ✅ √');
export const CROSSES = list('x ✗ ✘ × ✕ ✖ ❌ ☒');
export const CIRCLES = list('o ○ ◯ 〇');
export const DASHES = list('- – — − -- . ·');
/** Words about the mutant, which stand in place of a verdict. */
const STATUSES = new Map<string, MutantStatus>([
  ...list('equivalent equiv eq').map((word) => [word, 'equivalent'] as const),
  ...list('nonviable non_viable stillborn compile_error compilation_error').map((word) => [word, 'nonviable'] as const),
]);
const SYNONYMS: Record<Outcome, string[]> = {
  violated: list('violation violates not_satisfied unsatisfied'),
  failed: [...YES, ...TICKS, ...CROSSES, ...list('k kill killed dead fail fails failure detected caught ● •')],
  held: [
    ...NO,
    ...list(`pass passed passes ok success live lived alive survive survived survives holds satisfied
      not_killed unkilled not_detected undetected not_violated no_violation missed escaped`),
  ],
  crashed: list('exc exception error crash run_error runtime_error memory_error'),
  timeout: list('time timed_out timedout time_out'),
  skipped: list('skip'),
  unreached: list('uncov uncovered no_coverage nocoverage not_covered not_reached'),
  unknown: [...DASHES, ...STATUSES.keys(), ...list('? na n/a #n/a nan null none not_run not_applicable')],
};
const WORDS = new Map(
  OUTCOMES.flatMap((outcome) => [outcome, ...SYNONYMS[outcome]].map((word): [string, Outcome] => [word, outcome])),
);
/** Initials that have a meaning only as a pair: the kill, then the survival. */
export const PAIRS = ['ks', 'kl', 'ka', 'vs', 'vh', 'fp', 'tf'];
/** Marks that mean nothing until the user says so. */
const OPEN = new Set([...PAIRS.join(''), ...CIRCLES, '+', '*', '-1']);

export const CELL_WORDS = `Use 1 or 0, or one of ${OUTCOMES.join(', ')}; or name the marks of a kill with --kill-marks.`;

/** The word in `✅ killed` or `killed (3)`. */
const ADORNED = /^\p{So}? ?(\p{L}{2}[\p{L} ]*?) ?(?:\p{So}|\([\d/%.,]+\))?$/u;

/** A cell in the form in which marks are compared. A blank is the empty text. */
export function markOf(cell: string): string {
  if (cell === '' || WORDS.has(cell)) return cell;
  const mark = cell
    .trim()
    .toLowerCase()
    .replaceAll('\ufe0f', '')
    .replace(/(?<=\p{L})[\s_-]+(?=\p{L})/gu, ' ')
    .replace(/^(-?\d+)([.,]0+)?(e[-+]?0+)?$/, '$1')
    .replace(/^0([.,]0+)? ?%$|^0 ?\/ ?[1-9]\d*$/, '0');
  const word = mark.length < 40 ? ADORNED.exec(mark)?.[1] : undefined;
  return word !== undefined && WORDS.has(word) ? word : mark;
}

/** A number of violations. */
export const isCount = (mark: string): boolean => /^\d+$/.test(mark) && !WORDS.has(mark);
/** A count, or a share such as `0.3`, `30%` or `3/10`. */
export const isAmount = (mark: string): boolean =>
  /^\d+([.,]\d+)?(e-?\d+| ?%| ?\/ ?\d+)?$/.test(mark) && !WORDS.has(mark);
export const isYesOrNo = (mark: string): boolean => YES.includes(mark) || NO.includes(mark);
export const usualOutcome = (cell: string): Outcome | undefined => WORDS.get(markOf(cell));
export const isUsualKill = (cell: string): boolean => isKill(usualOutcome(cell) ?? 'held');
export const statusOf = (mark: string): MutantStatus | undefined => STATUSES.get(mark);

/** Returns a function that tells whether a mark could be a verdict. */
export function markTest(killMarks: string[] = []): (mark: string) => boolean {
  const chosen = new Set(killMarks.map(markOf).filter(Boolean));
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
