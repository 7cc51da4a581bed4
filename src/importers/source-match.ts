// Judges whether a source text is the one that a report's mutants were made from. No report holds a checksum.
import type { Mutant } from '../model/campaign.js';
import { linesOf, placeIn, textAt, withoutBlanks } from '../model/source-place.js';

/** A compiler now and then gives an instruction the line of other code, so one line in this many may disagree. */
const LINES_A_MISS = 50;
/** How far a statement is followed from a mutant's line, either way. */
const STATEMENT_LINES = 30;

/** What the code of each of PIT's mutators must hold, by its description or, in a CSV report, its name. */
const SIGNS: [description: RegExp, code: RegExp][] = [
  [/conditionals? ?boundary/i, /[<>]|\bfor\b/],
  [/conditional/i, /[<>?!]|==|&&|\|\||\b(if|while|for|switch|case|assert|try)\b/],
  [/return/i, /\breturn\b|->|::/],
  [/increment/i, /\+\+|--|[+-]=|\bfor\b/],
  [/addition with/i, /\+|\bfor\b/],
  [/subtraction with|removed negation/i, /-/],
  [/multiplication with/i, /\*/],
  [/division with/i, /\//],
  [/modulus with/i, /%/],
  [/shift \w+ with/i, /<<|>>/],
  [/^MathMutator$/, /[-+*/%&|^~]|<<|>>|\bfor\b/],
  [/^VoidMethodCallMutator$/, /[(}]/],
  [/bitwise \w+ with|XOR with/i, /[&|^~]/],
];

/** The lines without comments. Strings are passed over, since they may hold what looks like one. */
function codeOf(text: string): string[] {
  const parts = /"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  return linesOf(text.replace(parts, (part) => (part[0] === '/' ? part.replace(/[^\r\n]/g, '') : part)));
}

/** A statement may run over several lines, and a tool names any one of them. */
function statementAt(code: string[], line: number): string {
  const ends = (index: number): boolean => /[;{}]\s*$/.test(code[index]);
  let [first, last] = [line - 1, line - 1];
  while (first > 0 && line - first < STATEMENT_LINES && !ends(first - 1)) first--;
  while (last < code.length - 1 && last - line < STATEMENT_LINES && !ends(last)) last++;
  return code.slice(first, last + 1).join('\n');
}

/** Names and operators, without what Major and µJava print in their own way: brackets, qualifiers and literals. */
function tokensOf(code: string): string[] {
  const bare = code.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b\d[\w.]*(?:(?<=e)[-+]\d+)?|[\w$]+\s*\./gi, ' ');
  return bare.match(/[\w$]+|[-+*/%<>=!&|^]/g) ?? [];
}

function agrees({ original, operator = '', description = operator }: Mutant, statement: string): boolean {
  if (original !== undefined) {
    const tokens = tokensOf(statement);
    let next = 0;
    return tokensOf(original).every((token) => (next = tokens.indexOf(token, next) + 1) > 0);
  }
  const called = /call to \S*::([\w$]+)$/.exec(description)?.[1];
  if (called && !called.includes('$')) return statement.includes(called);
  return SIGNS.find(([words]) => words.test(description))?.[1].test(statement) ?? true;
}

/** `mutants` are those of one file, each with a line. */
export function fitsSource(text: string, mutants: Mutant[]): boolean {
  const lines = linesOf(text, mutants[0].file);
  const isJvm = mutants.some(({ className }) => className !== undefined);
  const code = isJvm ? codeOf(text) : lines;
  const missed = new Set<number>();
  for (const mutant of mutants) {
    const { line, endColumn, original } = mutant;
    if (line! > lines.length) return false;
    if (endColumn !== undefined && original !== undefined) {
      const place = placeIn(lines, mutant);
      if (!place || withoutBlanks(textAt(lines, place)) !== withoutBlanks(original)) return false;
    } else if (code[line! - 1].trim() === '' || !agrees(mutant, statementAt(code, line!))) missed.add(line!);
  }
  return missed.size * LINES_A_MISS <= new Set(mutants.map(({ line }) => line)).size;
}
