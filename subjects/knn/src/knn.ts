// A k-nearest-neighbour classifier for numeric attributes.
import { buildTree, nearest } from './kd-tree.js';
import { fitRanges, normalise } from './normalise.js';
import { vote } from './vote.js';

export interface Sample {
  attributes: number[];
  label: number;
}

export interface Problem {
  training: Sample[];
  /** The attributes of the cases to classify. */
  tests: number[][];
  k: number;
}

/**
 * Predicts a label for each test case. Attributes are scaled by their range in the training data, distances are
 * Euclidean, and nearer neighbours weigh more. Every sample as near as the k-th votes too, and the lowest label wins a
 * tied vote, so the order of the samples never matters.
 */
export function classify(problem: Problem): number[] {
  validate(problem);
  const { training, tests, k } = problem;
  const ranges = fitRanges(training.map((sample) => sample.attributes));
  const tree = buildTree(training.map(({ attributes, label }) => ({ position: normalise(attributes, ranges), label })));
  return tests.map((attributes) => vote(nearest(tree, normalise(attributes, ranges), k)));
}

function validate({ training, tests, k }: Problem): void {
  if (!Number.isInteger(k) || k < 1) throw new RangeError(`k must be a whole number from 1 up, not ${k}`);
  if (training.length === 0) throw new RangeError('there is no training data');
  const width = training[0].attributes.length;
  for (const row of [...training.map((sample) => sample.attributes), ...tests]) {
    if (row.length !== width) throw new RangeError(`expected ${width} attributes, found ${row.length}`);
    if (!row.every(Number.isFinite)) throw new RangeError('attributes must be finite numbers');
  }
}
