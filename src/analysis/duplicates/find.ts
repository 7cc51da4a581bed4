// Finds the mutants of one campaign that repeat a change of another.
import type { Campaign, Mutant } from '../../model/campaign.js';
import { anchoredEdit } from './anchored-edit.js';
import { describedKinds, writtenKinds } from './bytecode-changes.js';
import { editOf } from './tokens.js';

/** By a mutant's place in the second campaign, the places of its matches in the first. */
export interface Duplicates {
  certain: Map<number, number[]>;
  /** What may be the same change. A mutant in `certain` is not listed here. */
  possible: Map<number, number[]>;
  /** Whether both hold anything to match on. If not, finding none says nothing. */
  matchable: boolean;
}

/** Equal signatures are candidates for the same change. */
interface Signature {
  place: number;
  text: string;
  doubtful?: boolean;
}

export const hasText = (mutant: Mutant): boolean => mutant.original !== undefined && mutant.replacement !== undefined;
export const hasPosition = (mutant: Mutant): boolean => hasText(mutant) && mutant.column !== undefined;

function byPosition(mutants: Mutant[]): Signature[] {
  return mutants.flatMap((mutant, place) => {
    const text = hasPosition(mutant) && anchoredEdit(mutant)?.text;
    return text ? { place, text } : [];
  });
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

/** Both sides of a change as tokens. Only some engines take the `return` along. */
export function spelledChange({ original = '', replacement = '' }: Mutant): string {
  const { before, after } = editOf(original, replacement);
  const start = before[0] === 'return' && after[0] === 'return' ? 1 : 0;
  return `${before.slice(start).join(' ')}\n${after.slice(start).join(' ')}`;
}

function byText(mutants: Mutant[], byLine: boolean): Signature[] {
  return mutants.flatMap((mutant, place) =>
    hasText(mutant) ? { place, text: `${siteOf(mutant, byLine)}\n${spelledChange(mutant)}` } : [],
  );
}

function byKind(mutants: Mutant[], byLine: boolean): Signature[] {
  const withOr = new Set(mutants.filter(({ original }) => original?.includes('||')).map((m) => siteOf(m, byLine)));
  return mutants.flatMap((mutant, place) => {
    const site = siteOf(mutant, byLine);
    const kinds = hasText(mutant) ? writtenKinds(mutant, withOr.has(site)) : describedKinds(mutant);
    return kinds.map(({ kind, doubtful }) => ({ place, text: `${site}\n${kind}`, doubtful }));
  });
}

export function groupBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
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

/** A campaign's mutants, without regard to their outcomes. */
export interface Listing {
  campaign: Pick<Campaign, 'engine' | 'origin' | 'revision'>;
  mutants: Mutant[];
}

/** Campaigns that differ only in their source set can share a listing, and so the work of comparing it. */
export function isSameListing(a: Listing, b: Listing): boolean {
  return (
    (['engine', 'origin', 'revision'] as const).every((field) => a.campaign[field] === b.campaign[field]) &&
    a.mutants.length === b.mutants.length &&
    a.mutants.every(({ key, line }, place) => key === b.mutants[place].key && line === b.mutants[place].line)
  );
}

const compared = new WeakMap<Listing, Map<Listing, Duplicates>>();

export function findDuplicates(first: Listing, second: Listing): Duplicates {
  const known = compared.get(first) ?? compared.set(first, new Map()).get(first)!;
  return known.get(second) ?? known.set(second, compare(first, second)).get(second)!;
}

function compare(first: Listing, second: Listing): Duplicates {
  const found: Duplicates = { certain: new Map(), possible: new Map(), matchable: true };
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
  const ours = groupBy(sign(first.mutants, byLine), ({ text }) => text);
  const signed = sign(second.mutants, byLine);
  const matched = signed.filter(({ text }) => ours.has(text));
  found.matchable = found.certain.size > 0 || (ours.size > 0 && signed.length > 0);
  const theirs = groupBy(matched, ({ text }) => text);
  for (const [text, group] of theirs) {
    const candidates = ours.get(text)!;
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
