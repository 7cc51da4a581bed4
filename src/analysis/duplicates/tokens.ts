// Reads pieces of Java or JavaScript as tokens, so that layout and printing habits make no difference.

export interface Token {
  text: string;
  offset: number;
}

const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\$])*`|\.?\d(?:[eE][-+]\d|[\w.])*|[\p{L}_$][\p{L}\p{N}_$]*|>>>=?|[=!]==|(?:<<|>>|\*\*|&&|\|\||\?\?)=?|\+\+|--|=>|\?\.|[-+*/%&|^<>=!]=|\S/gu;

/** Engines differ in these: one prints them anew from the syntax tree, another keeps the user's. */
const IGNORED = /^(?:[();,]$|\/[/*])/;

function normalize(text: string): string {
  if (text.length === 1) return text;
  if (text[0] === "'" || text[0] === '`') return `"${text.slice(1, -1)}"`;
  if (text[0] > '9' || !/^\.?\d/.test(text)) return text;
  const value = Number(text.replaceAll('_', '').replace(/^0x/i.test(text) ? /l$/i : /[dfl]$/i, ''));
  return Number.isNaN(value) ? text : String(value);
}

/** With `punctuation`, it keeps parentheses, commas, semicolons and comments too. */
export function tokenize(code: string, { punctuation = false } = {}): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(code); match; match = TOKEN.exec(code)) {
    if (punctuation || !IGNORED.test(match[0])) tokens.push({ text: normalize(match[0]), offset: match.index });
  }
  return tokens;
}

/** A change, with the part that differs picked out. */
export interface Edit {
  before: string[];
  after: string[];
  removed: string[];
  inserted: string[];
  /** Where in the original the difference starts. */
  offset: number;
}

export function editOf(original: string, replacement: string): Edit {
  const tokens = tokenize(original);
  const before = tokens.map(({ text }) => text);
  const deletes = /^\s*<NO-OP>\s*$/.test(replacement) || (/^\s*\{\s*\}\s*$/.test(replacement) && before[0] !== '{');
  const after = deletes ? [] : tokenize(replacement).map(({ text }) => text);
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return {
    before,
    after,
    removed: before.slice(head, before.length - tail),
    inserted: after.slice(head, after.length - tail),
    offset: tokens[head]?.offset ?? original.length,
  };
}
