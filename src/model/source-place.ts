// Finds a mutant in the text of its file, from as much as its engine tells.
import type { Mutant } from './campaign.js';

/** The text of a file, as some campaigns mutated it. */
export interface CampaignSource {
  file: string;
  text: string;
  campaigns: number[];
}

/** Lines and columns count from 1; the end is exclusive. */
export interface Position {
  line: number;
  column: number;
}

export interface SourcePlace {
  start: Position;
  end: Position;
  /** Whether this is the very code that the mutant replaces. Otherwise it is the mutant's whole line. */
  exact: boolean;
  /** For a mutant that only adds lines: the indentation of the line before which they go. The place is then empty. */
  indentation?: string;
}

/** Only JavaScript also ends a line at Unicode's separators. */
export function linesOf(text: string, file = ''): string[] {
  return text.split(/\.[cm]?[jt]sx?$/.test(file) ? /\r\n|[\n\r\u2028\u2029]/ : /\r\n|[\n\r]/);
}

/** Whether a file is as it was stored, however its lines end. */
export function isSameText(stored: string, text?: string): boolean {
  const plain = (whole: string): string => linesOf(whole.replace(/^\uFEFF/, '')).join('\n');
  return text !== undefined && plain(stored) === plain(text);
}

export function textAt(lines: string[], { start, end }: Pick<SourcePlace, 'start' | 'end'>): string {
  const spanned = lines.slice(start.line - 1, end.line);
  if (spanned.length === 0) return '';
  spanned.push(spanned.pop()!.slice(0, end.column - 1));
  return spanned.join('\n').slice(start.column - 1);
}

export const withoutBlanks = (code: string): string => code.replace(/\s+/g, '');

/** Where the code stands in the line, whatever its blanks, if it stands there once and not as part of a name. */
function onlyPlaceOf(code: string, text: string): [start: number, end: number] | undefined {
  const offsets = [...text.matchAll(/\S/g)].map(({ index }) => index);
  const [wanted, squeezed] = [withoutBlanks(code), withoutBlanks(text)];
  const isInName = (offset: number): boolean => offset > 0 && /^[\w$]{2}/.test(text.slice(offset - 1, offset + 1));
  const places: [number, number][] = [];
  for (let at = squeezed.indexOf(wanted); wanted !== '' && at >= 0; at = squeezed.indexOf(wanted, at + 1)) {
    const place: [number, number] = [offsets[at], offsets[at + wanted.length - 1] + 1];
    if (!place.some(isInName)) places.push(place);
  }
  return places.length === 1 ? places[0] : undefined;
}

/** Whether its original and replacement list several changed places of a file, with a line of dots between them. */
export const isScattered = ({ original, replacement }: Pick<Mutant, 'original' | 'replacement'>): boolean =>
  [original, replacement].some((code) => /^…$/m.test(code ?? ''));

/** Nothing for a mutant without a line, or with one that the text lacks. */
export function placeIn(lines: string[], mutant: Mutant): SourcePlace | undefined {
  const { line, column, endLine = line, endColumn, original } = mutant;
  if (line === undefined || line < 1 || endLine! > lines.length) return undefined;
  const at = (from: number, to: number, exact: boolean, last = endLine!): SourcePlace => {
    return { start: { line, column: Math.max(1, from) }, end: { line: last, column: Math.max(1, to) }, exact };
  };
  if (column !== undefined && endColumn !== undefined) return at(column, endColumn, true);
  if (original === '' && mutant.replacement && !isScattered(mutant)) {
    const [indentation] = /^\s*/.exec(lines[line - 1])!;
    return { ...at(indentation.length + 1, indentation.length + 1, true, line), indentation };
  }
  const found = original === undefined ? undefined : onlyPlaceOf(original, lines[line - 1]);
  if (found) return at(found[0] + 1, found[1] + 1, true, line);
  const whole = at(lines[line - 1].search(/\S/) + 1, lines[endLine! - 1].trimEnd().length + 1, false);
  const exact = Boolean(original) && withoutBlanks(textAt(lines, whole)) === withoutBlanks(original!);
  return { ...whole, exact };
}

/** The code that takes the place, if it is known. A place that was found by its text starts after the indentation. */
export function replacementOf(mutant: Mutant, { exact, indentation }: SourcePlace): string | undefined {
  const { className, column, original, replacement } = mutant;
  if (!exact) return undefined;
  if (indentation !== undefined) return `${replacement}\n${indentation}`;
  // With nothing in the place of a deleted Java statement, the next one would read as the body of its `if` or loop.
  if (className !== undefined && replacement === '' && original?.endsWith(';')) return ';';
  return column === undefined ? replacement?.trim() : replacement;
}
