// Relations of chrono-node, which finds dates in text. The benchmark puts the library's source beside this file.
import assert from 'node:assert/strict';
import { defineSuite } from 'morphrank';
import * as chrono from './src/index.js';

const DAY_MS = 86_400_000;
const PHRASES = {
  en: [
    'tomorrow at 5pm',
    'next Friday',
    '3 days ago',
    'in 2 weeks',
    'March 3rd, 2021 at 10:30',
    'from 14 May 2020 to 20 May 2020',
    '2019-08-17T09:15:00Z',
    'last Monday at 9am',
    '12/25/2022',
    'yesterday evening',
    'Tuesday 9am - 11am',
    '45 minutes from now',
  ],
  de: ['heute um 15 Uhr', '5. Mai 2020', '10. August 2012'],
  fr: ['demain à 8h30', 'il y a 5 jours', '10 août 2012'],
  es: ['mañana a las 6pm', '10 de agosto de 2012'],
};

const texts = (random) =>
  Object.entries(PHRASES).flatMap(([language, phrases]) =>
    phrases.map((text) => ({ language, text, now: Date.UTC(2024, 5, random.int(1, 20), 12) })),
  );

function parse({ language, text, now }) {
  return chrono[language].parse(text, { instant: new Date(now), timezone: 0 }).map(({ index, start, end }) => ({
    index,
    start: start.date().getTime(),
    end: end?.date().getTime(),
  }));
}

const dates = (found) => found.map(({ start, end }) => [start, end]);
const keepsDates =
  (change) =>
  async ({ input, run }) =>
    assert.deepEqual(dates(await run({ ...input, text: change(input.text) })), dates(await run(input)));

export default defineSuite({
  name: 'chrono-node',
  mutate: ['src/**/*.ts'],
  subject: parse,
  sources: { test1: texts },
  relations: {
    'capitals keep the dates': keepsDates((text) => text.toUpperCase()),
    'words after it keep the dates': keepsDates((text) => `${text} (confirmed)`),
    'brackets keep the dates': keepsDates((text) => `[ ${text} ]`),
    'words before it move the place': async ({ input, run }) => {
      const moved = (await run(input)).map((found) => ({ ...found, index: found.index + 6 }));
      assert.deepEqual(await run({ ...input, text: `Note: ${input.text}` }), moved);
    },
    'saying it twice finds it twice': async ({ input, run }) => {
      const once = dates(await run(input));
      const twice = await run({ ...input, text: `${input.text} (confirmed) xyz ${input.text}` });
      assert.deepEqual(dates(twice), [...once, ...once]);
    },
    'a week later, a date moves by a week or stays': async ({ input, run }) => {
      const [[first], [later]] = [await run(input), await run({ ...input, now: input.now + 7 * DAY_MS })];
      return [0, 7 * DAY_MS].includes(later.start - first.start);
    },
  },
});
