// Ten relations of an entity recogniser. Its model is trained once, while this file loads.
import { assertSameMembers, assertSubset, defineSuite, type Random } from 'morphrank';
import { IMMUNOLOGY, ONCOLOGY, randomSections, trainingExamples, type Article } from './corpus.js';
import { train } from './src/model.js';
import { recognise, type Entity } from './src/recogniser.js';

const model = train(trainingExamples());

export default defineSuite({
  name: 'ner',
  mutate: ['src/**/*.ts'],
  subject: (article: Article) => recognise(model, textOf(article)),
  sources: {
    test1: (random) => randomSections(random, ONCOLOGY),
    test2: (random) => randomSections(random, IMMUNOLOGY),
  },
  relations: {
    'joining two sentences keeps their entities': async ({ input, run, random }) => {
      const [first, second] = random.sample(input.flat(), 2);
      const apart = [...(await run([[first]])), ...(await run([[second]]))];
      assertSubset(names(apart), names(await run([[first, second]])));
    },

    'putting a sentence into a paragraph keeps their entities': async ({ input, run, pick, random }) => {
      const paragraph = random.pick(input);
      const sentence = random.pick(pick().flat());
      const apart = [...(await run([paragraph])), ...(await run([[sentence]]))];
      const joined = paragraph.toSpliced(random.int(0, paragraph.length), 0, sentence);
      assertSubset(names(apart), names(await run([joined])));
    },

    'putting a paragraph into an article keeps their entities': async ({ input, run, pick, random }) => {
      const paragraph = random.pick(pick());
      const apart = [...(await run(input)), ...(await run([paragraph]))];
      assertSubset(names(apart), names(await run(input.toSpliced(random.int(0, input.length), 0, paragraph))));
    },

    'joining two word lists unites their entities': async ({ input, run, pick, random }) => {
      const [first, second] = [someWords(input, random), someWords(pick(), random)];
      const apart = [...(await run(list(first))), ...(await run(list(second)))];
      assertSameMembers(names(await run(list([...first, ...second]))), names(apart));
    },

    // Narrowed: the tagger reads context, so a word's neighbours may rightly change its tag. The cut runs from one
    // function word up to another, which leaves every other word with the same kind of neighbour.
    'removing words from a sentence removes just their entities': async ({ input, run, random, assume }) => {
      const cutsIn = (text: string) =>
        [...text.matchAll(/ (?:and|by|in|of|the|to|with)(?= )/g)].map(({ index }) => index);
      const sentences = input.flat().filter((text) => cutsIn(text).length >= 2);
      assume(sentences.length > 0);
      const sentence = random.pick(sentences);
      const [start, end] = random.sample(cutsIn(sentence), 2).sort((a, b) => a - b);
      const shortened = await run([[sentence.slice(0, start) + sentence.slice(end)]]);
      assertSameMembers(names(shortened), names(outside(await run([[sentence]]), start, end)));
    },

    'removing a sentence keeps the other entities': async ({ input, run, random }) => {
      const paragraph = random.pick(input);
      const at = random.int(0, paragraph.length - 1);
      const end = textOf([paragraph.slice(0, at + 1)]).length;
      const others = outside(await run([paragraph]), end - paragraph[at].length, end);
      assertSubset(names(others), names(await run([paragraph.toSpliced(at, 1)])));
    },

    'removing a paragraph keeps the other entities': async ({ input, run, random }) => {
      const at = random.int(0, input.length - 1);
      const end = textOf(input.slice(0, at + 1)).length;
      const others = outside(await run(input), end - textOf([input[at]]).length, end);
      assertSubset(names(others), names(await run(input.toSpliced(at, 1))));
    },

    'halving a word list removes just the entities of that half': async ({ input, run, random }) => {
      const words = someWords(input, random);
      const half = list(words.slice(0, words.length >> 1));
      assertSameMembers(await run(half), outside(await run(list(words)), textOf(half).length, Infinity));
    },

    'shuffling paragraphs keeps the entities': async ({ input, run, random }) => {
      assertSameMembers(names(await run(random.shuffle(input))), names(await run(input)));
    },

    'shuffling a word list keeps the entities': async ({ input, run, random }) => {
      const words = someWords(input, random);
      assertSameMembers(names(await run(list(random.shuffle(words)))), names(await run(list(words))));
    },
  },
});

function textOf(article: Article): string {
  return article.map((sentences) => sentences.join(' ')).join('\n\n');
}

/** Entities without their offsets, which move when the text around them changes. */
function names(entities: Entity[]): string[] {
  return entities.map(({ type, text }) => `${type}: ${text}`);
}

function outside(entities: Entity[], start: number, end: number): Entity[] {
  return entities.filter((entity) => entity.end <= start || entity.start >= end);
}

function someWords(article: Article, random: Random): string[] {
  return random.shuffle(textOf(article).match(/[\p{L}\d][\p{L}\d'-]*/gu) ?? []).slice(0, 60);
}

/** Each word is a list item of its own. In running text, two neighbours could rightly be read as one name. */
function list(words: string[]): Article {
  return [[words.map((word) => `- ${word}`).join('\n')]];
}
