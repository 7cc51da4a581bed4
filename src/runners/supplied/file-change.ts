// What a mutant does to one file: where, in which words, and under a name that outlasts edits elsewhere.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { structuredPatch } from 'diff';
import type { Mutant } from '../../model/campaign.js';

export type Wording = Pick<Mutant, 'line' | 'column' | 'endLine' | 'endColumn' | 'original' | 'replacement'>;

export interface FileChange {
  name: string;
  /** Equal for two changes of one file only if they give the same content. */
  identity: string;
  /** Empty for a binary file, or one that is made or deleted. */
  wording: Wording;
  /** Stands in for an empty wording. */
  summary?: string;
  /** The new content, which is not kept whole: there may be thousands. Nothing if the file is deleted. */
  content(): Buffer | undefined;
}

const NEWLINE = 10;
const LONGEST_TEXT = 4000;
/** Past so many changed lines, all from the first to the last count as one change. */
const MOST_EDITS = 300;
const CARGO_MARKER = / ?\/\* ~ changed by cargo-mutants ~ \*\//g;

const hashOf = (...parts: (Buffer | string)[]): string =>
  parts.reduce((hash, part) => hash.update(`${part.length} `).update(part), createHash('sha1')).digest('hex');

export const isBinary = (bytes: Buffer): boolean => bytes.subarray(0, 8000).includes(0);

/** How many bytes of whole lines the two share at their start, and how many at their end. */
function sharedEnds(before: Buffer, after: Buffer): [head: number, tail: number] {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head > 0 && before[head - 1] !== NEWLINE) head--;
  while (head + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const startsLine = (text: Buffer): boolean => text.length - tail === head || text[text.length - tail - 1] === NEWLINE;
  while (tail > 0 && !(startsLine(before) && startsLine(after))) tail--;
  return [head, tail];
}

function occurrences(text: Buffer, part: Buffer | number, end: number): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0 && at < end; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** The runs of changed lines, counted from 0. Line ends are no change. */
function runsOf(removed: string, added: string): { at: number; removed: string[]; added: string[] }[] {
  const [before, after] = [removed, added].map((text) => text.replace(/^\ufeff/, '').replaceAll('\r\n', '\n'));
  const options = { context: 0, maxEditLength: MOST_EDITS };
  const whole = [before, after].map((text) => text.replace(/[^\n]$/, '$&\n'));
  const hunks = structuredPatch('', '', whole[0], whole[1], '', '', options)?.hunks;
  if (!hunks) return [{ at: 0, removed: before.trimEnd().split('\n'), added: after.trimEnd().split('\n') }];
  return hunks.map(({ oldStart, lines }) => {
    const marked = (sign: string): string[] => lines.filter((line) => line[0] === sign).map((line) => line.slice(1));
    return { at: oldStart - 1, removed: marked('-'), added: marked('+') };
  });
}

function wordingOf(firstLine: number, removed: string, added: string): Wording {
  const runs = runsOf(removed, added.replace(CARGO_MARKER, ''));
  if (runs.length === 0) return { line: firstLine, endLine: firstLine };
  const [first, last] = [runs[0], runs.at(-1)!];
  const sides = (['removed', 'added'] as const).map((side) => runs.map((run) => run[side].join('\n')).join('\n…\n'));
  const isIndentation = sides[0].trim() === sides[1].trim();
  const texts = sides.map((text) => (isIndentation ? text : text.trim()));
  const [original, replacement] = texts.map((text) =>
    text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text,
  );
  const lines = { line: firstLine + first.at, endLine: firstLine + last.at + Math.max(last.removed.length - 1, 0) };
  const column = first.removed[0]?.search(isIndentation ? /^/ : /\S/) ?? -1;
  const isOnePiece = runs.length === 1 && column >= 0 && original === texts[0] && replacement === texts[1];
  const columns = isOnePiece && { column: column + 1, endColumn: last.removed.at(-1)!.trimEnd().length + 1 };
  return { ...lines, ...columns, original, replacement };
}

/** Nothing if the two are equal. `file` is where `after` lies on disk, if it does. */
export function changeOfFile(
  name: string,
  before: Buffer | undefined,
  after: Buffer | undefined,
  file?: string,
): FileChange | undefined {
  if (before && after ? before.equals(after) : before === after) return undefined;
  if (!after) return { name, identity: 'deleted', wording: {}, summary: 'deletes the file', content: () => undefined };
  const reread = file === undefined ? undefined : rereading(file);
  if (!before || isBinary(before) || isBinary(after)) {
    const summary = before ? 'replaces the file' : 'adds the file';
    return { name, identity: hashOf(after), wording: {}, summary, content: reread ?? keeping(after) };
  }

  const [head, tail] = sharedEnds(before, after);
  const removed = before.subarray(head, before.length - tail);
  const added = after.subarray(head, after.length - tail);
  // An insertion is placed by the line before it.
  const start = removed.length > 0 || head === 0 ? head : head < 2 ? 0 : before.lastIndexOf(NEWLINE, head - 2) + 1;
  const place = before.subarray(start, before.length - tail);
  return {
    name,
    identity: hashOf(place, removed, added, String(occurrences(before, place, start))),
    wording: wordingOf(1 + occurrences(before, NEWLINE, head), removed.toString(), added.toString()),
    content: reread ?? splicing(before, head, tail, Buffer.from(added)),
  };
}

// Apart from `changeOfFile`, where a closure would keep the whole new content alive.
const rereading = (file: string) => () => readFileSync(file);
const keeping = (content: Buffer) => () => content;
const splicing = (before: Buffer, head: number, tail: number, added: Buffer) => () =>
  Buffer.concat([before.subarray(0, head), added, before.subarray(before.length - tail)]);
