import { expect, test } from 'vitest';
import { createRandom } from '../../src/suite/random.js';
import { IMMUNOLOGY, ONCOLOGY, randomExample, trainingExamples } from '../../subjects/ner/corpus.js';
import { train } from '../../subjects/ner/src/model.js';
import { recognise } from '../../subjects/ner/src/recogniser.js';
import { splitSentences } from '../../subjects/ner/src/sentences.js';
import { tokenize } from '../../subjects/ner/src/tokenizer.js';

const model = train(trainingExamples());

test('names and numbers stay whole', () => {
  const words = tokenize("NF-κB, in Crohn's (1,200 vs. 0.05)- 3.").map(({ text }) => text);
  expect(words.join(' ')).toBe("NF-κB , in Crohn's ( 1,200 vs . 0.05 ) - 3 .");
});

test.each([
  [['It binds.', 'p53 does not!', 'Why?']],
  [['See Fig. 2 of Lee et al. (2009), e.g. BRCA1 in E. coli.', 'Next.']],
  [['They said "stop."', '(We did.)', 'It was hepatitis B.', 'A wrapped\nLine.']],
  [['no stop', '\n\nnew paragraph', '\n- item', '\n- item']],
])('splits %j', (sentences) => {
  const text = sentences.join(' ');
  const found = splitSentences(text, tokenize(text)).map((tokens) => text.slice(tokens[0].start, tokens.at(-1).end));
  expect(found).toEqual(sentences.map((sentence) => sentence.trim()));
});

test('finds names that it was not trained on, with their offsets', () => {
  expect(recognise(model, 'Sunitinib blocks FLT3 in gastric cancer.')).toEqual([
    { type: 'DRUG', text: 'Sunitinib', start: 0, end: 9 },
    { type: 'GENE', text: 'FLT3', start: 17, end: 21 },
    { type: 'DISEASE', text: 'gastric cancer', start: 25, end: 39 },
  ]);
  expect(recognise(model, '')).toEqual([]);
});

test('what it finds comes from its training', () => {
  const cities = train([[{ text: 'We flew to' }, { text: 'New York', type: 'CITY' }, { text: 'on a plane .' }]]);
  expect(recognise(cities, 'We flew to New Delhi.')).toMatchObject([{ type: 'CITY', text: 'New Delhi' }]);
});

test.each([
  ['oncology', ONCOLOGY],
  ['immunology', IMMUNOLOGY],
])('precision and recall on generated %s sentences exceed 0.8', (name, field) => {
  const random = createRandom(name);
  const totals = { right: 0, found: 0, wanted: 0 };
  for (let i = 0; i < 200; i++) {
    const example = randomExample(random, field);
    const wanted = example.filter(({ type }) => type);
    const found = recognise(model, example.map(({ text }) => text).join(''));
    totals.right += found.filter((a) => wanted.some((b) => a.type === b.type && a.text === b.text)).length;
    totals.found += found.length;
    totals.wanted += wanted.length;
  }
  expect(totals.right / totals.found).toBeGreaterThan(0.8);
  expect(totals.right / totals.wanted).toBeGreaterThan(0.8);
});
