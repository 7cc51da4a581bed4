// A hidden Markov model of tags, trained by counting. A tag is `O` outside entities, `B-GENE` on the first token of a
// gene and `I-GENE` on its others.
import { tokenize } from './tokenizer.js';

/** An annotated sentence, as its stretches in order. Those with a type are entities. */
export type Example = { text: string; type?: string }[];

/** How often each tag was seen with a key. */
type Counts = Map<string, number[]>;

export interface Model {
  tags: string[];
  /** The log probability of each tag after each tag. Sentences start as if after `O`, the first. */
  transitions: number[][];
  totals: number[];
  words: Counts;
  features: Counts;
}

const OUTSIDE = 'O';
/** A word seen this often only takes the tags that it was seen with, or `O`. */
const FAMILIAR = 5;
const SMOOTHING = 0.1;
const SUFFIX_LENGTH = 3;

export function train(examples: Example[]): Model {
  const sentences = examples.map((example) => example.flatMap(tagStretch));
  const tags = [...new Set([OUTSIDE, ...sentences.flat().map(({ tag }) => tag)])];
  const zeros = () => tags.map(() => 0);
  const count = (counts: Counts, key: string, tag: number) => {
    const row = counts.get(key) ?? zeros();
    row[tag]++;
    counts.set(key, row);
  };

  const pairs = tags.map(zeros);
  const totals = zeros();
  const words: Counts = new Map();
  const features: Counts = new Map();
  for (const sentence of sentences) {
    let previous = 0;
    for (const { word, tag: name } of sentence) {
      const tag = tags.indexOf(name);
      pairs[previous][tag]++;
      totals[tag]++;
      count(words, word.toLowerCase(), tag);
      for (const feature of featuresOf(word)) count(features, feature, tag);
      previous = tag;
    }
  }
  const transitions = pairs.map((row, from) => {
    const smoothed = row.map((n, to) => (mayFollow(tags[from], tags[to]) ? n + SMOOTHING : 0));
    return smoothed.map((n) => Math.log(n / sum(smoothed)));
  });
  return { tags, transitions, totals, words, features };
}

/** For each tag, the log likelihood of a word, up to a constant. A rare or new word is judged by its looks as well. */
export function emissions({ totals, words, features }: Model, word: string): number[] {
  const seen = words.get(word.toLowerCase());
  if (seen && sum(seen) >= FAMILIAR) {
    // `O` stays open, or a word that only ever continues an entity could leave its sentence without any tagging.
    return seen.map((n, tag) => Math.log((tag === 0 ? n + SMOOTHING : n) / totals[tag]));
  }

  const all = sum(totals);
  const scores = totals.map(() => 0);
  for (const counts of [seen, ...featuresOf(word).map((feature) => features.get(feature))]) {
    if (!counts) continue;
    // Smoothing towards the overall rate keeps a rare tag from gaining by its rarity.
    const rate = sum(counts) / all;
    counts.forEach((n, tag) => (scores[tag] += Math.log(n / totals[tag] + SMOOTHING * rate)));
  }
  return scores;
}

function tagStretch({ text, type }: Example[number]): { word: string; tag: string }[] {
  return tokenize(text).map((token, i) => ({
    word: token.text,
    tag: type === undefined ? OUTSIDE : `${i === 0 ? 'B' : 'I'}-${type}`,
  }));
}

function mayFollow(from: string, to: string): boolean {
  return !to.startsWith('I-') || from.slice(2) === to.slice(2);
}

/** The shape of `Cdk4` is `Aa0`, and that of `IL-12` is `A-0`. */
function featuresOf(word: string): string[] {
  const shape = word
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/\p{Ll}+/gu, 'a')
    .replace(/\d+/g, '0');
  return [`shape ${shape}`, `suffix ${word.slice(-SUFFIX_LENGTH).toLowerCase()}`];
}

function sum(numbers: number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}
