// A recogniser of named entities: tokens, then sentences, then tags, then entities.
import type { Model } from './model.js';
import { splitSentences } from './sentences.js';
import { tokenize } from './tokenizer.js';
import { bestTags } from './viterbi.js';

export interface Entity {
  type: string;
  text: string;
  /** Offsets into the text; `end` is not included. */
  start: number;
  end: number;
}

/** The entities of a text, in order. Each sentence is tagged by itself. */
export function recognise(model: Model, text: string): Entity[] {
  const entities: Entity[] = [];
  for (const sentence of splitSentences(text, tokenize(text))) {
    const tags = bestTags(
      model,
      sentence.map((token) => token.text),
    );
    for (let first = 0; first < tags.length; first++) {
      if (!tags[first].startsWith('B-')) continue;
      const type = tags[first].slice(2);
      let last = first;
      while (tags[last + 1] === `I-${type}`) last++;
      const { start } = sentence[first];
      const { end } = sentence[last];
      entities.push({ type, text: text.slice(start, end), start, end });
    }
  }
  return entities;
}
