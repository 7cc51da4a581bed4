// Relations of fast-diff, which compares two texts. The benchmark puts the library's source beside this file.
import assert from 'node:assert/strict';
import { defineSuite } from 'morphrank';
import diff from './src/diff.js';

const WORDS = 'the a of river stone light over under went came slowly green house bird winter. again, never'.split(' ');

const edits = (random) =>
  [5, 12, 30, 60, 100, 150].flatMap((length) => {
    const words = Array.from({ length }, () => random.pick(WORDS));
    const edited = words.flatMap((word) => (random.bool(0.8) ? word : random.sample(WORDS, random.int(0, 2))));
    return [false, true].map((cleanup) => ({ before: words.join(' '), after: edited.join(' '), cleanup }));
  });

const without = (parts, kind) => parts.flatMap(([other, text]) => (other === kind ? [] : text)).join('');
const size = (parts) => without(parts, diff.EQUAL).length;

export default defineSuite({
  name: 'fast-diff',
  mutate: ['src/diff.js'],
  subject: ({ before, after, cleanup }) => diff(before, after, undefined, cleanup),
  sources: { test1: edits },
  relations: {
    'swapping the texts swaps the sides': async ({ input, run }) => {
      const swapped = await run({ ...input, before: input.after, after: input.before });
      assert.equal(without(swapped, diff.DELETE), without(await run(input), diff.INSERT));
    },
    'a common start adds no edit': async ({ input, run, assume }) => {
      assume(!input.cleanup);
      const longer = await run({ ...input, before: `# ${input.before}`, after: `# ${input.after}` });
      assert.equal(size(longer), size(await run(input)));
    },
    'a common end adds no edit': async ({ input, run, assume }) => {
      assume(!input.cleanup);
      const longer = await run({ ...input, before: `${input.before}#`, after: `${input.after}#` });
      assert.equal(size(longer), size(await run(input)));
    },
    'capitals keep the edits': async ({ input, run, assume }) => {
      assume(!input.cleanup);
      const capitals = await run({ ...input, before: input.before.toUpperCase(), after: input.after.toUpperCase() });
      assert.deepEqual(
        capitals.map(([kind, text]) => [kind, text.toLowerCase()]),
        await run(input),
      );
    },
    'cleaning up keeps both texts': async ({ input, run }) => {
      const [one, other] = [await run(input), await run({ ...input, cleanup: !input.cleanup })];
      for (const kind of [diff.INSERT, diff.DELETE]) assert.equal(without(one, kind), without(other, kind));
    },
    'the patched text needs no edit': async ({ input, run }) => {
      assert.equal(size(await run({ ...input, before: without(await run(input), diff.DELETE) })), 0);
    },
  },
});
