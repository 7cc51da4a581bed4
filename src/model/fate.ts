// What became of a mutant over all relations, and how its place and change are written.
import type { Mutant, MutantRow } from './campaign.js';
import { isKill, outcomeAt } from './outcome.js';

/** In the order in which they overrule each other when several campaigns hold one mutant. */
export const FATES = [
  'killed',
  'nonviable',
  'equivalent',
  'crashed',
  'timeout',
  'unknown',
  'survived',
  'unreached',
] as const;

export type Fate = (typeof FATES)[number];

/** The view `mutants` in db/004-views.sql decides alike. */
export function fateOf({ outcomes, status }: Pick<MutantRow, 'outcomes' | 'status'>): Fate {
  if (/[vf]/.test(outcomes) || status === 'killed') return 'killed';
  if (status === 'nonviable' || status === 'equivalent') return status;
  if (outcomes.includes('c') || status === 'crashed') return 'crashed';
  if (outcomes.includes('t') || status === 'timeout') return 'timeout';
  if (status === 'uncovered') return 'unreached';
  if (status === 'survived') return 'survived';
  if (outcomes === '' || outcomes.includes('?') || status === 'not-run') return 'unknown';
  return outcomes.includes('h') || !outcomes.includes('u') ? 'survived' : 'unreached';
}

/** Whether it is known that no relation notices the mutant. */
export function isSurvivor(fate: Fate): boolean {
  return fate === 'survived' || fate === 'unreached';
}

/** Sorts first the survivors that tell most about a missing relation: those seen to change an output. */
export function urgency(fate: Fate, changed: boolean | null | undefined): number {
  if (fate === 'survived') return changed ? 0 : changed === false ? 3 : 1;
  if (fate === 'unreached') return 2;
  return fate === 'killed' ? 5 : 4;
}

export function killersOf({ outcomes }: Pick<MutantRow, 'outcomes'>, relations: readonly { name: string }[]): string[] {
  return relations.filter((_, position) => isKill(outcomeAt(outcomes, position))).map(({ name }) => name);
}

export type Described = { [Field in keyof Mutant]?: Mutant[Field] | null };

export function placeOf({ file, className, method, line, label, key }: Described): string {
  const unit = file ?? className ?? method;
  return unit ? `${unit}${line ? `:${line}` : ''}` : (label ?? key ?? '');
}

export function byPlace(a: Described, b: Described): number {
  const [fileA, fileB] = [a.file ?? a.className ?? '', b.file ?? b.className ?? ''];
  return fileA === fileB ? (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0) : fileA < fileB ? -1 : 1;
}

/** The change on one line; empty when the report does not tell it. */
export function changeOf({ original, replacement, description }: Described): string {
  const code = original == null ? `→ ${replacement}` : `${original} → ${replacement || '(nothing)'}`;
  const known = replacement != null && (original != null || !description);
  // PIT names a method with its whole package, which pushes the method out of a table's column.
  const described = description?.replace(/(?<= )(?:[\w$]+\/)+(?=[\w$]+::)/g, '');
  return (known ? code : (described ?? original ?? '')).replace(/\s+/g, ' ');
}
