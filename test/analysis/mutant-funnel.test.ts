import { expect, test } from 'vitest';
import { mergeSourceSets } from '../../src/analysis/merged-mutants.js';
import { mutantFunnel } from '../../src/analysis/mutant-funnel.js';

test('counts what a sample left out once for its engine, however many source sets it met', () => {
  const pool = { reached: 10, unreached: 5 };
  const campaigns = [{ engine: 'pit', pool }, { engine: 'pit', pool }, { engine: 'classic' }];
  const mutants = ['v', 'c', 'u'].map((outcomes) => ({ key: outcomes, outcomes }));
  const merged = mergeSourceSets(campaigns.map((campaign) => ({ campaign, mutants })));
  expect(mutantFunnel(merged, { count: 'violations', campaigns, funnel: { counted: 1 } })).toMatchObject({
    generated: 18,
    unreached: 7,
    crashed: 2,
    noVerdict: 7,
    duplicate: 1,
    counted: 1,
  });
});
