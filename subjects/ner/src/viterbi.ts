// Finds the likeliest tags of a sentence.
import { emissions, type Model } from './model.js';

/** One tag for each word. */
export function bestTags(model: Model, words: string[]): string[] {
  const { tags, transitions } = model;
  let scores = tags.map((_, tag): number => (tag === 0 ? 0 : -Infinity));
  const pointers: number[][] = [];
  for (const word of words) {
    const predecessors = tags.map(() => 0);
    scores = emissions(model, word).map((emission, tag) => {
      let best = -Infinity;
      for (let from = 0; from < tags.length; from++) {
        const score = scores[from] + transitions[from][tag];
        if (score > best) {
          best = score;
          predecessors[tag] = from;
        }
      }
      return best + emission;
    });
    pointers.push(predecessors);
  }

  const path: string[] = [];
  let tag = scores.indexOf(Math.max(...scores));
  for (let i = words.length - 1; i >= 0; i--) {
    path.push(tags[tag]);
    tag = pointers[i][tag];
  }
  return path.reverse();
}
