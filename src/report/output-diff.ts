// The difference between two outputs, and long values, cut to what a terminal can show.
import { structuredPatch } from 'diff';
import { plural } from '../analysis/wording.js';

const WIDTH = 160;
/** Characters that stay before the first difference of a long line. */
const LEAD = 40;
/** Comparing takes the square of the lines that differ, and nobody reads that many. */
const MOST_EDITS = 1000;

function sharedStart<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

function cutLine(line: string, from = 0): string {
  return `${from > 0 ? '…' : ''}${line.slice(from, from + WIDTH)}${line.length > from + WIDTH ? '…' : ''}`;
}

/** The first lines, and how many more there are. */
export function firstLines(lines: string[], most: number): string[] {
  return lines.length <= most + 1 ? lines : [...lines.slice(0, most), `… ${plural(lines.length - most, 'more line')}`];
}

export function shortValue(text: string, most: number): string[] {
  return firstLines(text.split('\n'), most).map((line) => cutLine(line));
}

/** Where in two JSON values they first differ, such as `.rows[3]`. Empty when they differ as a whole, or not at all. */
export function firstDifference(original: unknown, mutated: unknown): string {
  const pathIn = (a: unknown, b: unknown): string | undefined => {
    const areNested = [a, b].every((value) => typeof value === 'object' && value !== null);
    if (!areNested || Array.isArray(a) !== Array.isArray(b)) return a === b ? undefined : '';
    const [own, other] = [a, b] as Record<string, unknown>[];
    for (const key of new Set([...Object.keys(own), ...Object.keys(other)])) {
      const rest = pathIn(own[key], other[key]);
      if (rest === undefined) continue;
      if (Array.isArray(a)) return `[${key}]${rest}`;
      return (/^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`) + rest;
    }
    return undefined;
  };
  return pathIn(original, mutated) ?? '';
}

/** A replaced line is paired with its replacement, and both lose a long start that they share. */
function replaced(removed: string[], added: string[], most: number): string[] {
  const side = (sign: string, own: string[], other: string[]): string[] =>
    firstLines(own, most).map((line, i) => {
      const shared = sharedStart(own[i], other[i] ?? '');
      return line === own[i]
        ? `${sign} ${cutLine(line, shared > WIDTH - LEAD ? shared - LEAD : 0)}`
        : `${sign} ${line}`;
    });
  return [...side('-', removed, added), ...side('+', added, removed)];
}

/** Lines that start with `-` are the original's, and with `+` the mutant's. About `most` of them are given. */
export function outputDiff(original: string, mutated: string, most: number): string[] {
  const patch = structuredPatch('', '', `${original}\n`, `${mutated}\n`, '', '', {
    context: 2,
    maxEditLength: MOST_EDITS,
  });
  const aSide = Math.floor(most / 3);
  if (!patch) {
    const [a, b] = [original.split('\n'), mutated.split('\n')];
    const shared = sharedStart(a, b);
    return [`@ line ${shared + 1}`, ...replaced(a.slice(shared), b.slice(shared), aSide)];
  }
  const lines = patch.hunks.flatMap(({ oldStart, lines: own }) => {
    const shown = oldStart > 1 ? [`@ line ${oldStart}`] : [];
    for (let i = 0; i < own.length;) {
      const run = (sign: string): string[] => {
        const start = i;
        while (own[i]?.[0] === sign) i++;
        return own.slice(start, i).map((line) => line.slice(1));
      };
      shown.push(...run(' ').map((line) => `  ${cutLine(line)}`), ...replaced(run('-'), run('+'), aSide));
    }
    return shown;
  });
  return firstLines(lines, most);
}
