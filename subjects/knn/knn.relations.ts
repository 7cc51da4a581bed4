// Eleven relations of a k-nearest-neighbour classifier. The first six use k = 3, the others k = 1.
import assert from 'node:assert/strict';
import { defineSuite } from 'morphrank';
import { COLUMNS, LABELS, randomDataSets } from './data-sets.js';
import { classify, type Problem, type Sample } from './src/knn.js';

export default defineSuite({
  name: 'knn',
  mutate: ['src/**/*.ts'],
  subject: classify,
  sources: { test1: randomDataSets, test2: randomDataSets },
  relations: {
    // Holds because attributes are normalised. A scale of 0 would erase one, so there is none.
    'an affine map of attributes keeps predictions': async ({ input, run, random }) => {
      const columns = random.sample(COLUMNS, random.int(1, COLUMNS.length));
      const scale = random.pick([-1, 1]) * random.float(0.1, 10);
      const shift = random.float(-100, 100);
      const mapped = mapRows(input, (row) =>
        row.map((x, column) => (columns.includes(column) ? scale * x + shift : x)),
      );
      assert.deepEqual(await run(mapped), await run(input));
    },

    'permuting attributes keeps predictions': async ({ input, run, random }) => {
      const order = random.shuffle(COLUMNS);
      const permuted = mapRows(input, (row) => order.map((column) => row[column]));
      assert.deepEqual(await run(permuted), await run(input));
    },

    'an uninformative attribute keeps predictions': async ({ input, run, random }) => {
      const constant = random.float(0, 100);
      assert.deepEqual(await run(mapRows(input, (row) => [...row, constant])), await run(input));
    },

    // Only for a case within the ranges of the training data: one outside would rescale every distance.
    'training on a test case keeps its prediction': async ({ input, run, random, assume }) => {
      const inside = input.tests.filter((row) => isWithinRanges(row, input.training));
      assume(inside.length > 0);
      const predictions = await run(input);
      for (const attributes of random.shuffle(inside).slice(0, 5)) {
        const label = predictions[input.tests.indexOf(attributes)];
        const training = [...input.training, { attributes, label }];
        assert.deepEqual(await run({ ...input, training, tests: [attributes] }), [label]);
      }
    },

    'duplicating the predicted class keeps it': ({ input, run }) =>
      assertKeepsEachClass(input, run, (predicted) => ({
        training: [...input.training, ...input.training.filter(({ label }) => label === predicted)],
      })),

    // Each class gets a new class of its own. A shared one could unite two losers into a winner.
    'splitting other classes keeps the prediction': ({ input, run, random }) =>
      assertKeepsEachClass(input, run, (predicted) => ({
        training: input.training.map((sample) =>
          sample.label !== predicted && random.bool() ? relabel(sample) : sample,
        ),
      })),

    // Needs a single nearest sample, since the lowest label wins a tie. Real-valued attributes see to that.
    'permuting labels permutes predictions': async ({ input, run, random }) => {
      const renamed = random.shuffle(LABELS);
      const training = input.training.map((sample) => ({ ...sample, label: renamed[sample.label] }));
      const expected = (await run({ ...input, k: 1 })).map((label) => renamed[label]);
      assert.deepEqual(await run({ ...input, k: 1, training }), expected);
    },

    'an attribute marking the predicted class keeps it': ({ input, run }) =>
      assertKeepsEachClass({ ...input, k: 1 }, run, (predicted, tests) => ({
        training: input.training.map(({ attributes, label }) => ({
          attributes: [...attributes, label === predicted ? 1 : 0],
          label,
        })),
        tests: tests.map((row) => [...row, 1]),
      })),

    'duplicating other classes under new labels keeps the prediction': ({ input, run }) =>
      assertKeepsEachClass({ ...input, k: 1 }, run, (predicted) => ({
        training: [...input.training, ...input.training.filter(({ label }) => label !== predicted).map(relabel)],
      })),

    // Narrowed: samples that hold an attribute's minimum or maximum stay, or every distance would be rescaled.
    'removing another class keeps the prediction': ({ input, run, random }) => {
      const extremes = extremeSamples(input.training);
      return assertKeepsEachClass({ ...input, k: 1 }, run, (predicted) => {
        const removed = random.pick(LABELS.filter((label) => label !== predicted));
        return { training: input.training.filter((sample) => sample.label !== removed || extremes.has(sample)) };
      });
    },

    // Narrowed in the same way.
    'removing samples of other classes keeps the prediction': ({ input, run, random }) => {
      const extremes = extremeSamples(input.training);
      return assertKeepsEachClass({ ...input, k: 1 }, run, (predicted) => ({
        training: input.training.filter(
          (sample) => sample.label === predicted || extremes.has(sample) || random.bool(),
        ),
      }));
    },
  },
});

/** For each predicted class in turn: changes the problem, and expects the cases of that class to stay in it. */
async function assertKeepsEachClass(
  problem: Problem,
  run: (problem: Problem) => Promise<number[]>,
  change: (predicted: number, tests: number[][]) => Partial<Problem>,
): Promise<void> {
  const predictions = await run(problem);
  for (const predicted of new Set(predictions)) {
    const tests = problem.tests.filter((_, i) => predictions[i] === predicted);
    const expected = tests.map(() => predicted);
    assert.deepEqual(await run({ ...problem, tests, ...change(predicted, tests) }), expected);
  }
}

function mapRows({ training, tests, k }: Problem, map: (row: number[]) => number[]): Problem {
  return {
    training: training.map(({ attributes, label }) => ({ attributes: map(attributes), label })),
    tests: tests.map(map),
    k,
  };
}

/** Moves a sample to a class that the source data does not use. */
function relabel({ attributes, label }: Sample): Sample {
  return { attributes, label: label + LABELS.length };
}

// The next two could use the subject's `fitRanges`, but a relation must not lean on code that gets mutated.

function isWithinRanges(row: number[], training: Sample[]): boolean {
  return row.every(
    (x, column) =>
      training.some(({ attributes }) => attributes[column] <= x) &&
      training.some(({ attributes }) => attributes[column] >= x),
  );
}

function extremeSamples(training: Sample[]): Set<Sample> {
  return new Set(
    COLUMNS.flatMap((column) => [
      training.reduce((a, b) => (b.attributes[column] < a.attributes[column] ? b : a)),
      training.reduce((a, b) => (b.attributes[column] > a.attributes[column] ? b : a)),
    ]),
  );
}
