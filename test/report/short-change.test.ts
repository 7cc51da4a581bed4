import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortChange } from '../../src/report/short-change.js';

test.each([
  [{ original: 'a +\n  b', replacement: 'a - b' }, 'a + b → a - b'],
  [{ original: '{ return aLongExpression; }', replacement: '' }, '{ return aLongExpre… → (nothing)'],
  [
    { original: 'first.second.third.fourth < n', replacement: 'first.second.third.fourth <= n' },
    '…d.third.fourth < n → …d.third.fourth <= n',
  ],
  [{ description: 'removed call to java/util/List::clear' }, 'removed call to List::clear'],
  [{}, ''],
])('%j reads %j', (mutant, expected) => {
  expect(shortChange(mutant, 20)).toBe(expected);
});

test('the difference stays in view wherever it lies', () => {
  const code = fc.stringMatching(/^[a-z.]{0,80}$/, { size: 'max' });
  fc.assert(
    fc.property(code, code, (start, end) => {
      const text = shortChange({ original: `${start}+${end}`, replacement: `${start}-${end}` }, 20);
      expect(text).toMatch(/\+.* → .*-/);
      expect(text.length).toBeLessThanOrEqual(43);
    }),
    { seed: 1 },
  );
});
