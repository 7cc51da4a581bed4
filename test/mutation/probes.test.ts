import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { programInputs, programs } from './programs.js';
import { auditProbes } from './running.js';

describe('probes', () => {
  it('never clear a mutant that matters, in random programs', async () => {
    let cleared = 0;
    await fc.assert(
      fc.asyncProperty(programs, fc.array(programInputs, { minLength: 6, maxLength: 6 }), async (text, inputs) => {
        const { faults, reach } = await auditProbes({ file: 'random.js', text }, inputs);
        expect(faults).toEqual([]);
        cleared += reach.flatMap((probes) => [...probes]).filter((probe) => probe === 0).length;
      }),
      { seed: 1, numRuns: 40, endOnFailure: true },
    );
    expect(cleared).toBeGreaterThan(1000);
  });

  it('never clear a mutant that matters through hoisting, `this`, setters or shadowed names', async () => {
    const text = readFileSync(new URL('fixtures/traps.ts', import.meta.url), 'utf8');
    const { mutants, faults, reach } = await auditProbes({ file: 'traps.ts', text }, [0, 1, 2, 3, 4, -1]);
    expect(faults).toEqual([]);
    expect(new Set(reach[0])).toEqual(new Set([0, 1]));
    expect(reach[0][mutants.findIndex(({ original }) => original === 'return deadZone(n);')]).toBe(1);
  });
});
