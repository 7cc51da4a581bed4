// Applies the hunks of a unified diff to a text. Lines may have moved, but every line of context must be there.
import type { StructuredPatchHunk } from 'diff';

export interface Placing {
  /** The line, from 0, at which the diff's own numbering starts. */
  origin: number;
  /** The diff may show its lines less indented than the file has them. */
  mayBeDedented: boolean;
}

/** Texts hold a character a byte, so this is UTF-8's mark. */
const MARK = '\xef\xbb\xbf';

/** Editors and mail trim the ends of a diff's lines. */
const bare = (line: string): string => line.replace(MARK, '').replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');

/** The indentation that the file adds to the wanted lines at this place; nothing if they are not there. */
function indentAt(lines: string[], wanted: string[], at: number, mayBeDedented: boolean): string | undefined {
  let indent = '';
  for (const [i, text] of wanted.entries()) {
    const line = lines[at + i];
    if (line === text) continue;
    if (!mayBeDedented || text === '' || !line.endsWith(text)) return undefined;
    const added = line.slice(0, -text.length);
    if (!/^[ \t]+$/.test(added) || (indent && added !== indent)) return undefined;
    indent = added;
  }
  return indent;
}

/** The nearest place to `expected`, not before `first`. */
function placeOf(
  lines: string[],
  wanted: string[],
  first: number,
  expected: number,
  { mayBeDedented }: Placing,
): { at: number; indent: string } | undefined {
  const last = lines.length - wanted.length;
  if (wanted.length === 0) return expected >= first && expected <= last ? { at: expected, indent: '' } : undefined;
  const start = Math.max(first, Math.min(expected, last));
  for (let distance = 0; start - distance >= first || start + distance <= last; distance++) {
    for (const at of [start + distance, start - distance]) {
      const indent = at >= first && at <= last ? indentAt(lines, wanted, at, mayBeDedented) : undefined;
      if (indent !== undefined) return { at, indent };
    }
  }
  return undefined;
}

/** Gives the new text, with the old one's line ends, or the first hunk that does not apply. */
export function applyHunks(text: string, hunks: StructuredPatchHunk[], placing: Placing): string | StructuredPatchHunk {
  const mark = text.startsWith(MARK) ? MARK : '';
  const lines: string[] = text.slice(mark.length).match(/[^\n]*\n|[^\n]+/g) ?? [];
  const bareLines = lines.map(bare);
  const lineEnd = lines[0]?.endsWith('\r\n') ? '\r\n' : '\n';
  const result: string[] = [];
  let [done, shift] = [0, placing.origin];
  for (const hunk of hunks) {
    const wanted = hunk.lines.filter((line) => !/^[+\\]/.test(line)).map((line) => bare(line.slice(1)));
    const place = placeOf(bareLines, wanted, done, hunk.oldStart - 1 + shift, placing);
    if (!place) return hunk;
    shift = place.at - (hunk.oldStart - 1);
    result.push(lines.slice(done, place.at).join(''));
    done = place.at;
    // Lines inside a long string keep their indentation, so each new line is indented as the one that it replaces.
    let indents: string[] = [];
    for (const [i, line] of hunk.lines.entries()) {
      if (line[0] === '+') {
        if (/[^\n]$/.test(result.at(-1)!.slice(-1))) result.push(lineEnd);
        const content = line.slice(1).replace(MARK, '');
        const indent = (indents.length > 1 ? indents.shift() : indents[0]) ?? place.indent;
        result.push((content && indent) + content + (hunk.lines[i + 1]?.[0] === '\\' ? '' : lineEnd));
      } else if (line[0] === '-') {
        indents.push(bareLines[done++] === bare(line.slice(1)) && line !== '-' ? '' : place.indent);
      } else if (line[0] !== '\\') {
        indents = [];
        result.push(lines[done++]);
      }
    }
  }
  return mark + result.join('') + lines.slice(done).join('');
}
