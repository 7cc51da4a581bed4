// The files that `init` writes: a small subject, and a suite to change into one's own.

export type StarterExtension = 'ts' | 'js' | 'mjs';

const subject = (
  typed: boolean,
): string => `// A subject to try morphrank on. Delete it once the suite tests your own code.
export function median(${typed ? 'values: number[]): number' : 'values)'} {
  const sorted = [...values].sort((a, b) => a - b);
  const middle = Math.floor(sorted.length / 2);
  return sorted.length % 2 === 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}
`;

const suite = (extension: StarterExtension): string => `import { assertClose, defineSuite } from 'morphrank';
import { median } from './median.${extension === 'ts' ? 'js' : extension}';

export default defineSuite({
  name: 'starter',
  // The files to mutate, as globs relative to this file.
  mutate: ['median.${extension}'],
  // A function from one input to one output, sync or async.
  subject: median,
  // Named sets of inputs: lists, or functions that make them from seeded randomness.
  sources: {
    examples: [[7], [3, 1, 2], [10, 9, 100, 1]],
    generated: (random) =>
      Array.from({ length: 10 }, () => Array.from({ length: random.int(2, 12) }, () => random.int(-50, 50))),
  },
  // A relation compares executions. It is violated when it returns false or an assertion fails.
  relations: {
    'shuffling keeps the median': async ({ input, run, random }) => {
      return (await run(random.shuffle(input))) === (await run(input));
    },

    'adding a constant shifts the median': async ({ input, run, random }) => {
      const shift = random.int(1, 100);
      assertClose(await run(input.map((x) => x + shift)), (await run(input)) + shift);
    },

    'negating the values negates the median': async ({ input, run }) => {
      assertClose(await run(input.map((x) => -x)), -(await run(input)));
    },

    'dropping both extremes keeps the median': async ({ input, run, assume }) => {
      assume(input.length >= 3);
      assertClose(await run([...input].sort((a, b) => a - b).slice(1, -1)), await run(input));
    },
  },
});
`;

export function starterFiles(extension: StarterExtension): Record<'suite' | 'subject', { name: string; text: string }> {
  return {
    suite: { name: `starter.relations.${extension}`, text: suite(extension) },
    subject: { name: `median.${extension}`, text: subject(extension === 'ts') },
  };
}
