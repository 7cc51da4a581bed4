import { describe, expect, test } from 'vitest';
import { copyValue } from '../../src/runners/node/values/copy.js';
import { runCheck, sourceInputs } from '../../src/suite/check.js';
import aligner from '../../subjects/aligner/aligner.relations.js';
import knn from '../../subjects/knn/knn.relations.js';
import ner from '../../subjects/ner/ner.relations.js';

/** Set SEEDS for a longer search after changing a subject. */
const seeds = Array.from({ length: Number(process.env.SEEDS ?? 3) }, (_, seed) => seed);

describe.each([
  ['knn', knn, 11],
  ['aligner', aligner, 8],
  ['ner', ner, 10],
])('%s', (_, original, count) => {
  test(`has ${count} relations and two source sets`, () => {
    expect(Object.keys(original.relations)).toHaveLength(count);
    expect(Object.keys(original.sources)).toHaveLength(2);
  });

  test.each(seeds)('every relation holds, and skips at most half of its checks, with seed %i', async (seed) => {
    const suite = { ...original, seed };
    for (const set of Object.keys(suite.sources)) {
      const inputs = await sourceInputs(suite, set);
      const host = {
        inputCount: inputs.length,
        inputAt: (position) => copyValue(inputs[position]),
        run: async (input) => suite.subject(input),
      };
      for (const name of Object.keys(suite.relations)) {
        let held = 0;
        for (const position of inputs.keys()) {
          const { outcome, error } = await runCheck(suite, name, position, host);
          expect(outcome, `${name}, ${set}[${position}]: ${error?.stack}`).toMatch(/held|skipped/);
          if (outcome === 'held') held++;
        }
        expect(held, name).toBeGreaterThanOrEqual(inputs.length / 2);
      }
    }
  });
});
