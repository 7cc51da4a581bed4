// Cuts text into words, numbers and punctuation marks.

export interface Token {
  text: string;
  /** Offsets into the text; `end` is not included. */
  start: number;
  end: number;
}

/** Keeps `IL-2`, `Crohn's` and `0.05` whole. Any other mark is a token of its own. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  while (start < text.length) {
    if (/\s/.test(text[start])) {
      start++;
      continue;
    }
    let end = start + 1;
    if (isWordCharacter(text[start])) {
      while (end < text.length && (isWordCharacter(text[end]) || joins(text, end))) end++;
    }
    tokens.push({ text: text.slice(start, end), start, end });
    start = end;
  }
  return tokens;
}

function isWordCharacter(character: string): boolean {
  return /[\p{L}\p{N}]/u.test(character);
}

/** Whether the mark at this offset is inside a word or a number. */
function joins(text: string, at: number): boolean {
  const next = text.charAt(at + 1);
  if (text[at] === '-' || text[at] === "'") return isWordCharacter(next);
  return (text[at] === '.' || text[at] === ',') && /\d/.test(text[at - 1]) && /\d/.test(next);
}
