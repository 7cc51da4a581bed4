import assert from 'node:assert/strict';
import { describe, expect, test } from 'vitest';
import { runCheck, sourceInputs } from '../../src/suite/check.js';
import { assertClose } from '../../src/suite/comparisons.js';

function check(relation, { name = 'r', position = 0, inputs = [1, 2, 3], subject = (x) => x, others, seed } = {}) {
  const host = { inputCount: inputs.length, inputAt: (at) => inputs[at], run: async (input) => subject(input) };
  return runCheck({ seed, relations: { ...others, [name]: relation } }, name, position, host);
}

async function seenBy(look, options) {
  let seen;
  expect(await check((context) => void (seen = look(context)), options)).toEqual({ outcome: 'held' });
  return seen;
}

describe('the outcome', () => {
  test.each([
    ['held', 'returns nothing', () => {}],
    ['held', 'returns true', async ({ input, run }) => (await run(input)) === 1],
    ['held', 'returns something falsy other than false', () => 0],
    ['held', 'assumes what is true', ({ assume }) => assume('yes')],
    ['violated', 'returns false', () => false],
    ['violated', 'resolves to false', async () => false],
    ['violated', 'fails node:assert', () => assert.equal(1, 2)],
    ['violated', "fails Vitest's expect", () => expect(1).toBe(2)],
    ['violated', 'fails a comparison', () => assertClose(1, 2)],
    ['violated', 'fails as Jest does', () => Promise.reject(Object.assign(new Error(), { matcherResult: {} }))],
    ['crashed', 'throws another error', ({ input }) => input.missing.part],
    ['crashed', 'throws what is no error', () => Promise.reject(null)],
    ['skipped', 'assumes what is false', ({ assume }) => assume(0) ?? false],
    [
      'skipped',
      'swallows a false assumption',
      ({ assume }) =>
        Promise.resolve(0)
          .then(assume)
          .catch(() => false),
    ],
  ])('is %s when the relation %s', async (outcome, _, relation) => {
    expect((await check(relation)).outcome).toBe(outcome);
  });

  test('is crashed when an assertion fails inside the subject', async () => {
    const result = await check(({ run }) => run(1), { subject: () => assert.fail('invariant') });
    expect(result).toMatchObject({ outcome: 'crashed', error: { message: 'invariant' } });
  });

  test('is held when the relation expects the subject to throw', async () => {
    const result = await check(({ run }) => assert.rejects(run('{')), { subject: JSON.parse });
    expect(result.outcome).toBe('held');
  });
});

describe('pick', () => {
  const picks = ({ pick }) => [...new Set(Array.from({ length: 50 }, pick))].sort();

  test('gives every other input, and never its own', async () => {
    expect(await seenBy(picks, { position: 1 })).toEqual([1, 3]);
    expect(await seenBy(picks, { position: 2 })).toEqual([1, 2]);
  });

  test('gives the only input of a set of one', async () => {
    expect(await seenBy(picks, { inputs: [7] })).toEqual([7]);
  });
});

describe('random', () => {
  const first = ({ random }) => random.float();

  test("follows the seed, the relation's name and the position", async () => {
    const variants = [{}, { seed: 1 }, { name: 'other' }, { position: 1 }];
    expect(new Set(await Promise.all(variants.map((options) => seenBy(first, options)))).size).toBe(4);
  });

  test('is changed neither by other relations nor by pick', async () => {
    const plain = await seenBy(first);
    expect(await seenBy(first, { seed: 0, others: { earlier: first } })).toBe(plain);
    expect(await seenBy((context) => context.pick() && first(context))).toBe(plain);
  });
});

describe('source inputs', () => {
  const generate = async (random) => [random.float()];
  const sources = { a: generate, b: generate, listed: [1, 2], empty: [], forgotten: () => {} };

  test("are generated from the seed and the set's name", async () => {
    const a = await sourceInputs({ sources }, 'a');
    expect(await sourceInputs({ sources, seed: 0 }, 'a')).toEqual(a);
    expect(await sourceInputs({ sources, seed: 1 }, 'a')).not.toEqual(a);
    expect(await sourceInputs({ sources }, 'b')).not.toEqual(a);
    expect(await sourceInputs({ sources }, 'listed')).toEqual([1, 2]);
  });

  test.each(['empty', 'forgotten'])('are refused when %s', async (set) => {
    await expect(sourceInputs({ sources }, set)).rejects.toThrow(`source set "${set}" has no inputs`);
  });
});
