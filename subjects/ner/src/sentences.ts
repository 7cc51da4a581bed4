// Groups tokens into sentences.
import type { Token } from './tokenizer.js';

const STOPS = '.!?';
const CLOSERS = ')]"';
const ABBREVIATION = /^(al|approx|cf|dr|figs?|vs)$/i;

/** A blank line or a list item ("- " at the start of a line) always begins a sentence. A single line break does not. */
export function splitSentences(text: string, tokens: Token[]): Token[][] {
  const sentences: Token[][] = [];
  let sentence: Token[] = [];
  for (const token of tokens) {
    const space = text.slice(sentence.at(-1)?.end ?? 0, token.start);
    const lineBreaks = space.split('\n').length - 1;
    const isBullet = (lineBreaks > 0 || token.start === 0) && text.startsWith('- ', token.start);
    if (isBullet || lineBreaks > 1 || (space !== '' && mayEnd(sentence) && mayBegin(token.text))) {
      sentences.push(sentence);
      sentence = [];
    }
    sentence.push(token);
  }
  sentences.push(sentence);
  return sentences.filter((found) => found.length > 0);
}

/** A stop, perhaps inside closing brackets or quotes, that is not part of an abbreviation. */
function mayEnd(sentence: Token[]): boolean {
  const stop = sentence.findLastIndex((token) => !CLOSERS.includes(token.text));
  if (stop < 1 || !STOPS.includes(sentence[stop].text)) return false;
  if (sentence[stop].text !== '.') return true;
  const word = sentence[stop - 1].text;
  // Such as "e.g." and "i.v.".
  const isDotted = word.length === 1 && sentence[stop - 2]?.text === '.';
  return !isDotted && !ABBREVIATION.test(word);
}

/** Names such as `p53` and `mTOR` keep their small letter at the start of a sentence, so only plain words are ruled out. */
function mayBegin(word: string): boolean {
  return !/^\p{Ll}+$/u.test(word);
}
