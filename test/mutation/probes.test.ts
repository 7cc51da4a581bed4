import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PROBE } from '../../src/model/source-mutant.js';
import { mayHideEffects } from '../../src/mutation/probes.js';
import { programInputs, programs } from './programs.js';
import { auditProbes, label } from './running.js';

describe('probes', () => {
  it('never clear a mutant that matters, in random programs', async () => {
    let cleared = 0;
    await fc.assert(
      fc.asyncProperty(programs, fc.array(programInputs, { minLength: 6, maxLength: 6 }), async (text, inputs) => {
        const { faults, values } = await auditProbes({ file: 'random.js', text }, inputs);
        expect(faults).toEqual([]);
        cleared += values.flatMap((probes) => [...probes]).filter((probe) => probe === PROBE.same).length;
      }),
      { seed: 1, numRuns: 40, endOnFailure: true },
    );
    expect(cleared).toBeGreaterThan(1000);
  });

  it('never clear a mutant that matters through hoisting, `this`, setters or shadowed names', async () => {
    const text = readFileSync(new URL('fixtures/traps.ts', import.meta.url), 'utf8');
    expect(mayHideEffects(text)).toBe(false);
    const { mutants, faults, reach } = await auditProbes({ file: 'traps.ts', text }, [0, 1, 2, 3, 4, -1]);
    expect(faults).toEqual([]);
    expect(new Set(reach[0])).toEqual(new Set([PROBE.unreached, PROBE.differs]));
    expect(reach[0][mutants.findIndex(({ original }) => original === 'return deadZone(n);')]).toBe(PROBE.differs);
  });

  it('neither reach a getter that only a mutant calls, nor multiply the calls of a recursive one', async () => {
    const text = `class Link {
      constructor(next) { this.next = next; }
      get length() { return this.next !== null && this.next !== 1 ? this.next.length + 1 : 1; }
      get spare() { return this.next === null; }
    }
    function run(n) {
      let list = null;
      for (const _ of Array(n)) list = new Link(list);
      return n < 0 ? list.spare : n > 99 && list.spare || list.length;
    }`;
    expect(mayHideEffects(text)).toBe(false);
    expect((await auditProbes({ file: 'list.js', text }, [1, 60])).faults).toEqual([]);
  });

  it.each([
    ['return x < 3', 'x < 3 -> x <= 3', 1, 3],
    ['return log(x) < 3', 'log(x) < 3 -> log(x) <= 3', 1, 3],
    ['return x + 1 < 9', 'x + 1 -> x - 1', 1, 8],
    ['return x * 2 < 9', '9 -> 0', -1, 1],
    ['if (x < 0 || x > 9) log(1)', 'x < 0 || x > 9 -> x < 0 && x > 9', 1, 10],
    ['if (x && log(x)) log(1)', 'x && log(x) -> false', 0, 1],
    ['if (!Number.isFinite(x)) throw 1', '!Number.isFinite(x) -> false', 1, NaN],
    ['if (x.some((y) => y < 0)) throw 1', 'x.some((y) => y < 0) -> false', [1], [-1]],
    ['return x?.trim().length', 'x?.trim -> x.trim', 'a', null],
    ['return x.toLowerCase()', 'x.toLowerCase() -> x.toUpperCase()', '1', 'a'],
    ['return /^a/.test(x)', '/^a/ -> /a/', 'ab', 'ba'],
    ['return Math.min(x, 1)', 'Math.min(x, 1) -> Math.max(x, 1)', 1, 2],
    ['let y = 1; y += x; return y', 'y += x -> y -= x', 0, 1],
    ['x[0] = 1;', 'x[0] = 1; -> ;', [1], [2]],
    ['{ for (const y of x) if (!y) throw 1 }', '{ for (const y of x) if (!y) throw 1 } -> {}', [1, 2], [1, 0]],
  ])('in `%s`, tell when %s changes nothing', async (body, change, harmless, harmful) => {
    const file = { file: 'one.js', text: `function run(x, log) { ${body} }` };
    const { mutants, values, faults } = await auditProbes(file, [harmless, harmful]);
    const index = mutants.findIndex((mutant) => label(mutant).endsWith(`: ${change}`));
    expect(values.map((probes) => probes[index])).toEqual([PROBE.same, PROBE.differs]);
    expect(faults).toEqual([]);
  });
});

describe('mayHideEffects', () => {
  it.each([
    'class A { get next() { return this.n++; } }',
    'class A { get next() { return this.n = 1; } }',
    'class A { get next() { return this.done || this.load(); } }',
    'const a = { get /* lazily */ b() { load(); return 1; } };',
    'const a = { valueOf: () => n++ };',
    'A.prototype.toString = function () { return n++; };',
    'new Proxy({}, traps);',
    'Object.defineProperty(a, "b", descriptor);',
    'with (a) b;',
    '/(a)/.test(b); RegExp.$1;',
    'Math.abs = count;',
    'get a() { this does not parse',
  ])('suspects `%s`', (text) => expect(mayHideEffects(text)).toBe(true));

  it.each([
    'const a = map.get(key).toString(2);',
    'class A { get size(): number { return this.items.length - 1; } }',
    'class A { toString() { return `${this.x}`; } }',
    '// A Proxy for the distance, to compare with (not to eval).\nconst a = 1;',
    'Object.defineProperty(exports, "__esModule", { value: true });',
  ])('trusts `%s`', (text) => expect(mayHideEffects(text)).toBe(false));
});
