import { execaSync } from 'execa';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { testSelector } from '../../src/model/test-selector.js';
import { gradleFilter, surefireFilter } from '../../src/report/test-filters.js';

const named = (className, method, name = `${className}.${method}`) => ({ name, className, method });

describe('test filters', () => {
  test.each([
    ['methods, in the given order', [named('p.T', 'b'), named('p.U', 'a')], 'p.T#b,p.U#a', ['p.T.b', 'p.U.a']],
    ['a whole class', [named('p.T', null)], 'p.T', ['p.T']],
    ['a nested class', [named('p.T$N', 'm')], 'p.T?N#m', ['p.T*N.m']],
    ['a method without a class', [named(null, 'm')], '*#m', ['*.m']],
    ['a Kotlin name', [named('p.T', 'größe, a+b')], 'p.T#größe??a?b', ['p.T.größe**a*b']],
    [
      'the invocations of a JUnit 5 template, once',
      [1, 2].map((n) => named('p.T', 'm', `p.T.[test-template:m(int)]/[test-template-invocation:#${n}]`)),
      'p.T#m',
      ['p.T.m'],
    ],
    [
      'the runs of a JUnit 4 parameterized test',
      [named('p.T', 'm', 'p.T.m[0](p.T)'), named('p.T', 'm', 'p.T.m[1](p.T)')],
      'p.T#m,p.T#m[*]',
      ['p.T.m', 'p.T.m[*]'],
    ],
  ])('select %s', (_, tests, surefire, gradle) => {
    expect(surefireFilter(tests)).toBe(`-Dtest=${surefire}`);
    expect(gradleFilter(tests).split(' ')).toEqual(gradle.map((pattern) => `--tests=${pattern}`));
  });

  test.each([surefireFilter, gradleFilter])('%o refuses what it cannot select', (filter) => {
    expect(() => filter([])).toThrow('an empty filter would run them all');
    expect(() => filter([named(null, null, 'MR 1')])).toThrow('"MR 1" names no Java class or method');
  });

  test.skipIf(process.platform === 'win32')('pass through a shell unchanged, whatever the names', () => {
    const name = fc.string({ minLength: 1, unit: fc.constantFrom(...'aé$ \n\'"`\\;&|<>(){}[]!#,~*') });
    const tests = fc.sample(fc.record({ name, className: name, method: name }), { seed: 1, numRuns: 100 });
    for (const filter of [surefireFilter(tests), gradleFilter(tests)]) {
      expect(filter).toMatch(/^[-\p{L}=#,.?*[\] ]+$/u);
      expect(execaSync('sh', ['-c', `printf '%s\\n' ${filter}`]).stdout.split('\n')).toEqual(filter.split(' '));
    }
  });

  test('a selector keeps the exact names', () => {
    expect([named('p.T$N', 'a b'), named('p.T', null), named(null, 'm')].map(testSelector)).toEqual([
      'p.T$N#a b',
      'p.T',
      '#m',
    ]);
  });
});

test('a test that is no method is selected by its class', () => {
  const name = 'p.Spec.[engine:kotest]/[spec:p.Spec]/[test:area]/[test:grows]';
  expect(surefireFilter([{ name, className: 'p.Spec', method: 'area > grows' }])).toBe('-Dtest=p.Spec');
});
