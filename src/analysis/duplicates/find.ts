// Finds the mutants that repeat a change: of another campaign, or of their own.
import type { Matrix, Mutant, MutantRow } from '../../model/campaign.js';
import { anchoredEdit, hasLogic } from './anchored-edit.js';
import { describedKinds, writtenKinds } from './bytecode-changes.js';
import { editOf } from './tokens.js';

/** By a mutant's place in the second campaign, the places of its matches in the first. */
export interface Duplicates {
  certain: Map<number, number[]>;
  /** What may be the same change. A mutant in `certain` is not listed here. */
  possible: Map<number, number[]>;
}

/** Equal signatures are candidates for the same change. */
interface Signature {
  place: number;
  text: string;
  doubtful?: boolean;
}

const hasText = (mutant: Mutant): boolean => mutant.original !== undefined && mutant.replacement !== undefined;
const hasPosition = (mutant: Mutant): boolean => hasText(mutant) && mutant.column !== undefined;

/** Signing is the costly part, and `evaluate` compares each campaign several times. */
const positionCache = new WeakMap<Mutant[], Signature[]>();

function byPosition(mutants: Mutant[]): Signature[] {
  const signatures =
    positionCache.get(mutants) ??
    mutants.flatMap((mutant, place) => {
      const text = hasPosition(mutant) && anchoredEdit(mutant)?.text;
      return text ? { place, text } : [];
    });
  positionCache.set(mutants, signatures);
  return signatures;
}

/** The outermost class, or the file. Engines differ in how they name nested code. */
export function ownerOf({ className, file }: Mutant): string | undefined {
  return className?.replace(/(?<=[^.])\$.*/, '') ?? file;
}

/** The line, or where lines cannot be compared the method. */
function siteOf(mutant: Mutant, byLine: boolean): string {
  const { className, method = '', line } = mutant;
  const owner = ownerOf(mutant);
  if (byLine) return `${owner}\n${line}`;
  const name = method.replace(/^lambda\$(.*)\$\d+$/, '$1');
  return `${owner}\n${name === 'new' || name === className?.split(/[.$]/).at(-1) ? '<init>' : name}`;
}

function byText(mutants: Mutant[], byLine: boolean): Signature[] {
  return mutants.flatMap((mutant, place) => {
    if (!hasText(mutant)) return [];
    const { before, after } = editOf(mutant.original!, mutant.replacement!);
    const start = before[0] === 'return' && after[0] === 'return' ? 1 : 0;
    const change = [before, after].map((tokens) => tokens.slice(start).join(' '));
    return { place, text: [siteOf(mutant, byLine), ...change].join('\n') };
  });
}

function byKind(mutants: Mutant[], byLine: boolean): Signature[] {
  const withOr = new Set(mutants.filter(({ original }) => original?.includes('||')).map((m) => siteOf(m, byLine)));
  return mutants.flatMap((mutant, place) => {
    const site = siteOf(mutant, byLine);
    const kinds = hasText(mutant) ? writtenKinds(mutant, withOr.has(site)) : describedKinds(mutant);
    return kinds.map(({ kind, doubtful }) => ({ place, text: `${site}\n${kind}`, doubtful }));
  });
}

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

function link(matches: Map<number, number[]>, place: number, others: number[]): void {
  matches.set(place, matches.get(place)?.concat(others) ?? others);
}

/** An operator's mutants in the order of the source. Two operators of one engine may make the same change. */
function occurrences(group: Signature[], mutants: Mutant[]): Signature[][] {
  const sorted = group.toSorted((a, b) => (mutants[a.place].line ?? 0) - (mutants[b.place].line ?? 0));
  return [...groupBy(sorted, ({ place }) => mutants[place].operator ?? '').values()];
}

/** Rows that a table merely numbers, such as `12`, `m12` or `ROR_12`. */
const NUMBERED = /^\D*\d{1,9}$/;

export function findDuplicates(first: Matrix, second: Matrix): Duplicates {
  const found: Duplicates = { certain: new Map(), possible: new Map() };
  const [a, b] = [first.campaign, second.campaign];
  const places = new Map<string, number>();
  first.mutants.forEach(({ key }, place) => places.set(key, place));
  second.mutants.forEach(({ key }, place) => {
    const other = places.get(key);
    if (other === undefined) return;
    link(a.engine !== b.engine && NUMBERED.test(key) ? found.possible : found.certain, place, [other]);
  });
  // Keys come from content, but only one reader of one engine's output makes them alike.
  if (a.engine === b.engine && a.origin === b.origin) return found;

  const both = (test: (mutant: Mutant) => boolean): boolean => first.mutants.some(test) && second.mutants.some(test);
  // µJava's lines are those of its own reprint of the source.
  const byLine = a.revision === b.revision && ![a.origin, a.engine, b.origin, b.engine].includes('mujava');
  const exact = byLine && both(hasPosition);
  const sign = exact ? byPosition : both(hasText) ? byText : byKind;
  const [ours, theirs] = [first, second].map(({ mutants }) => groupBy(sign(mutants, byLine), ({ text }) => text));
  for (const [text, group] of theirs) {
    const candidates = ours.get(text);
    if (!candidates) continue;
    const all = candidates.map(({ place }) => place);
    for (const { place } of group) link(exact ? found.certain : found.possible, place, all);
    if (exact || [...group, ...candidates].some(({ doubtful }) => doubtful)) continue;
    // As many on each side means that each has a twin. Otherwise some have none, and nothing says which.
    for (const run of occurrences(group, second.mutants)) {
      for (const twins of occurrences(candidates, first.mutants).filter(({ length }) => length === run.length)) {
        run.forEach(({ place }, i) => link(found.certain, place, [twins[i].place]));
      }
    }
  }
  for (const place of found.certain.keys()) found.possible.delete(place);
  return found;
}

/** The change, or nothing when the report does not tell it. */
function changeText(mutant: Mutant): string | undefined {
  if (hasPosition(mutant)) return anchoredEdit(mutant)?.text;
  if (mutant.line === undefined) return undefined;
  return hasText(mutant) ? byText([mutant], false)[0].text : mutant.description;
}

/** Those of the places whose change an earlier one of them makes too, as when two operators of an engine overlap. */
export function findRepeats(mutants: MutantRow[], places: number[]): number[] {
  const several = (group: number[], keyOf: (mutant: MutantRow) => string): number[][] =>
    [...groupBy(group, (place) => keyOf(mutants[place])).values()].filter(({ length }) => length > 1);
  const lineOf = (mutant: Mutant): string =>
    `${ownerOf(mutant)}\n${hasPosition(mutant) && hasLogic(mutant) ? anchoredEdit(mutant)?.line : mutant.line}`;
  // Twins have the same outcomes, which leaves few mutants to read closely.
  const alike = several(places, ({ outcomes }) => outcomes).flatMap((group) => several(group, lineOf));
  return alike.flatMap((group) => {
    const seen = new Set<string>();
    const made = new Map<string, number>();
    return group.filter((place) => {
      const mutant = mutants[place];
      const text = changeText(mutant);
      if (text === undefined) return false;
      // Without a column, an operator that makes one change twice makes it at two places of the line.
      const own = `${mutant.operator}\n${text}`;
      const occurrence = hasPosition(mutant) ? 0 : made.set(own, (made.get(own) ?? 0) + 1).get(own);
      const known = seen.size;
      return seen.add(`${occurrence}\n${text}`).size === known;
    });
  });
}
