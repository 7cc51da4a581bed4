import { expect, test } from 'vitest';
import { UserError } from '../../src/model/user-error.js';
import { defineSuite } from '../../src/suite/suite.js';

const valid = { name: 'abs', mutate: ['abs.js'], subject: Math.abs, sources: { few: [1] }, relations: { r() {} } };

test.each([
  {},
  { sources: { made: () => [1] }, seed: -3, cache: false },
  { limits: { timeoutMs: 1, stepFactor: Infinity, memoryMb: 32 } },
  { seed: undefined, cache: undefined, limits: { timeoutMs: undefined } },
])('a suite with %o is returned as it is', (fields) => {
  const suite = { ...valid, ...fields };
  expect(defineSuite(suite)).toBe(suite);
});

test.each([undefined, null, [], 'abs'])('%o is no suite', (value) => {
  expect(() => defineSuite(value)).toThrow('there is no suite. Write `export default defineSuite');
});

test.each([
  [{ source: [] }, 'no option "source"'],
  [{ name: ' ' }, 'has no name'],
  [{ mutate: 'src/**' }, '`mutate` is not a list'],
  [{ mutate: [/src/] }, '`mutate` is not a list'],
  [{ subject: undefined }, '`subject` is not a function'],
  [{ sources: {} }, 'no source set'],
  [{ sources: [[1]] }, 'no source set'],
  [{ sources: { few: 1 } }, 'source set "few" is neither'],
  [{ relations: {} }, 'no relation'],
  [{ relations: { '': () => true } }, 'empty name'],
  [{ relations: { r: true } }, 'relation "r" is not a function'],
  [{ seed: 0.5 }, '`seed`'],
  [{ cache: 'no' }, '`cache`'],
  [{ limits: null }, '`limits` is not an object'],
  [{ limits: { timeout: 1 } }, 'no limit "timeout"'],
  [{ limits: { toString: 1 } }, 'no limit "toString"'],
  [{ limits: { timeoutMs: Infinity } }, '"timeoutMs" is Infinity'],
  [{ limits: { stepFactor: NaN } }, '"stepFactor" is NaN'],
  [{ limits: { memoryMb: 31 } }, 'from 32 up'],
])('%o is refused', (fields, message) => {
  const define = () => defineSuite({ ...valid, ...fields });
  expect(define).toThrow(UserError);
  expect(define).toThrow(message);
});
