import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { transform } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { SourceFile, SourceMutant } from '../../src/model/source-mutant.js';
import { UserError } from '../../src/model/user-error.js';
import { classicMutants } from '../../src/mutation/classic-engine.js';
import { shapeOf } from '../../src/mutation/shape.js';
import { strykerMutants } from '../../src/mutation/stryker-engine.js';
import { readChange } from '../../src/mutation/change.js';
import { parseFile, parseTree } from '../../src/mutation/syntax-tree.js';
import { programs } from './programs.js';
import { allMutants, label, mutated, probed } from './running.js';

const fixture = (file: string) => ({ file, text: readFileSync(new URL(`fixtures/${file}`, import.meta.url), 'utf8') });
const keys = (mutants: SourceMutant[]) => mutants.map(({ key }) => key);

/** The mutants whose edit of the text is not the change of the syntax tree that they stand for. */
function misplaced(file: SourceFile, mutants: SourceMutant[]) {
  // Whether a link counts as part of an optional chain depends on the links before it; empty statements are layout.
  const plain = (shape: string) => shape.replace(/Optional(?=Member|Call)/g, '');
  const tree = parseTree(file);
  const wrong = mutants.filter((mutant) => {
    const start = tree.lineStarts[mutant.line - 1] + mutant.column! - 1;
    const { place, node } = readChange(tree, start, start + mutant.original!.length, mutant.replacement!);
    let expected: object = node;
    for (let inner = place; inner !== tree.root; inner = inner.parent) {
      const { key, index, parent } = inner;
      const value =
        index === undefined ? expected : (parent.node as never as Record<string, object[]>)[key].with(index, expected);
      expected = { ...parent.node, [key]: value };
    }
    const actual = parseFile({ ...file, text: mutated(file, mutant) }).program;
    return plain(shapeOf(actual)) !== plain(shapeOf(expected as typeof node));
  });
  return wrong.map(label);
}

describe('mutants of both engines', () => {
  it.each(['syntax.tsx', 'sloppy.cjs'])('change one node of %s, and still compile', async (name) => {
    const file = fixture(name);
    const mutants = await allMutants(file);
    expect(mutants.length).toBeGreaterThan(30);
    expect(misplaced(file, mutants)).toEqual([]);
    const texts = mutants.map((mutant) => mutated(file, mutant));
    texts.push(probed(file, mutants));
    await Promise.all(texts.map((text) => transform(text, { loader: name.endsWith('x') ? 'tsx' : 'js' })));
  });

  it('change one node of a random program, and still compile', async () => {
    await fc.assert(
      fc.asyncProperty(programs, async (text) => {
        const file = { file: 'random.js', text };
        const mutants = await allMutants(file);
        expect(misplaced(file, mutants)).toEqual([]);
        for (const mutant of mutants) new Script(mutated(file, mutant));
      }),
      { seed: 2, numRuns: 10, endOnFailure: true },
    );
  });

  it('have unique keys that survive moved lines, comments, line endings and new code', async () => {
    await fc.assert(
      fc.asyncProperty(programs, programs, async (text, other) => {
        const before = keys(await allMutants({ file: 'a.js', text }));
        expect(new Set(before).size).toBe(before.length);
        const moved = `\uFEFF${other.replace('run', 'added')}\n${text.replaceAll('\n', ' // note\r\n\r\n  ')}`;
        const after = await allMutants({ file: 'a.js', text: moved });
        expect(keys(after.filter(({ method }) => method!.startsWith('run')))).toEqual(before);
      }),
      { seed: 3, numRuns: 10, endOnFailure: true },
    );
  });

  const SAMPLE = "function f(a) { const n = 1; for (const b of a) { if (b) { g(b + 'x'); } } }";

  it.each([
    ['stay', "'x'", '"x"'],
    ['stay', "b + 'x');", "((b) + 'x'))"],
    ['stay', 'n = 1', 'n = 2'],
    ['stay', 'f(a)', 'f(a, more)'],
    ['stay', '{ g(', '{ const c = h(); g('],
    ['stay', '{ if', '{ let c; { h(); } if'],
    ['stay', "{ g(b + 'x'); }", "g(b + 'x');"],
    ['stay', '; } } }', '; } else { h(); } } }'],
    ['change', 'g(', 'h('],
    ['change', 'if (b)', 'if (a)'],
    ['change', 'f(a)', 'renamed(a)'],
  ])('have keys that %s when `%s` becomes `%s`', async (fate, from, to) => {
    const [before, after] = await Promise.all(
      [SAMPLE, SAMPLE.replace(from, to)].map(async (text) =>
        keys((await allMutants({ file: 'a.js', text })).filter(({ original }) => /^['"]x['"]$/.test(original!))),
      ),
    );
    expect(after).toHaveLength(2);
    expect(after.filter((key) => before.includes(key))).toEqual(fate === 'stay' ? before : []);
  });

  it('have keys that differ between files, and between equal lines', async () => {
    const text = 'function f(a) { a.push(a[0] + 1); a.push(a[0] + 1); }';
    const all = keys([...(await allMutants({ file: 'a.js', text })), ...(await allMutants({ file: 'b.js', text }))]);
    expect(new Set(all).size).toBe(all.length);
  });

  it.each([strykerMutants, classicMutants])('honour `Stryker disable` comments: %o', async (engine) => {
    const text = [
      'a = b + c;',
      '// Stryker disable next-line all: a reason',
      'a = b + c;',
      '// Stryker disable all',
      'a = b + c;',
      '// Stryker restore all',
      'a = b + c;',
    ].join('\n');
    expect(new Set((await engine([{ file: 'a.js', text }])).map(({ line }) => line))).toEqual(new Set([1, 7]));
  });

  it.each([strykerMutants, classicMutants])('refuse a file that does not parse: %o', async (engine) => {
    const attempt = (async () => engine([{ file: 'src/a.ts', text: 'const a = 1;\nconst = ;' }]))();
    await expect(attempt).rejects.toThrow(UserError);
    await expect(attempt).rejects.toThrow(/src\/a\.ts.*2.*cannot be parsed/);
  });
});

describe('the classic engine', () => {
  it.each([
    ['a + b * c', 'AOR', 'a - b * c|a * (b * c)|a / (b * c)|a % (b * c)|b + c|b - c|b / c|b % c'],
    ['"a" + b', 'AOR', ''],
    ['f(a++)', 'AOR', 'a--|++a'],
    ['a < b', 'ROR', 'a <= b|a > b|a >= b|a === b|a !== b|true|false'],
    ['a == null', 'ROR', 'a != null|true|false'],
    ['if (a && b) {}', 'COR', 'true|false', 'a || b'],
    ['while (a) {}', 'COR', 'false'],
    ['a ^ b', 'LOR', 'a & b', 'a | b'],
    ['a << b', 'SOR', 'a >> b|a >>> b'],
    ['a += b', 'ASR', 'a -= b|a *= b|a /= b|a %= b'],
    ['a >>= b', 'ASR', 'a <<= b|a >>>= b'],
    ['if (a) b * (c & d.e)', 'UOI', '!a|-b|~c|~d.e'],
    ['f(-a, !b, ~c, d++)', 'UOD', 'a|b|c|d'],
    ['f(0, 2, 3n, true, "", "a")', 'LVR', '1|-1|0|-2|0n|-3n|false|"mutant"|""'],
    ['a % b', 'ODL', 'a|b'],
    ['f(); function g() { const a = h(); h(); return a }', 'SDL', ';|;'],
  ])('gives `%s` its %s mutants', (text, operator, replacements, ...more) => {
    const made = classicMutants([{ file: 'a.js', text }]).filter((mutant) => mutant.operator === operator);
    const expected = [...replacements.split('|').filter(Boolean), ...more];
    expect(made.map(({ replacement }) => replacement).sort()).toEqual(expected.sort());
  });

  it('leaves types, keys, directives and module names alone', () => {
    const text = `'use strict';
      import a from 'a'; export * from 'b'; require('c'); import('d');
      type T = 'a' | -1; interface I { a: true } declare const v = 1; enum E { A = 1 + 2 }
      function f<U extends 1>(a: 'b' = c as 2): 3 {}
      const o = { 'key': a, 1: a };`;
    expect(classicMutants([{ file: 'a.ts', text }]).map(label)).toEqual([]);
  });

  it('says where a mutant is', () => {
    const [mutant] = classicMutants([{ file: 'a.ts', text: 'class Heap {\n  top = () => a <<\n b;\n}' }]);
    expect(mutant).toMatchObject({ file: 'a.ts', method: 'Heap.top', line: 2, column: 15, endLine: 3, endColumn: 3 });
  });
});
