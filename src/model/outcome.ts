// What one relation did on one mutant, and the one-letter form in which a matrix is kept.

/** The letter of each outcome. The letters are part of the store format. */
export const LETTER = {
  violated: 'v',
  failed: 'f',
  crashed: 'c',
  timeout: 't',
  held: 'h',
  skipped: 's',
  unreached: 'u',
  unknown: '?',
} as const;

/** The result of one relation on one mutant. `unknown` means that nobody found out; it is never `held`. */
export type Outcome = keyof typeof LETTER;

export const OUTCOMES = Object.keys(LETTER) as Outcome[];

const BY_LETTER = new Map<string, Outcome>(OUTCOMES.map((outcome) => [LETTER[outcome], outcome]));

/** Reads one cell from a row of letters. */
export function outcomeAt(letters: string, relation: number): Outcome {
  return BY_LETTER.get(letters[relation]) ?? 'unknown';
}

export function toLetters(outcomes: readonly Outcome[]): string {
  return outcomes.map((outcome) => LETTER[outcome]).join('');
}

export function isKill(outcome: Outcome): boolean {
  return outcome === 'violated' || outcome === 'failed';
}

export const hasFailed = (outcome: Outcome): boolean => outcome !== 'held' && outcome !== 'skipped';

/** A relation stops at its first check that does not hold, and is skipped only if every check is. */
export function combinedOutcome(outcomes: Outcome[]): Outcome {
  return outcomes.find(hasFailed) ?? (outcomes.includes('held') ? 'held' : 'skipped');
}
