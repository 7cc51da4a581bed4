import { expect, test } from 'vitest';
import { CONSOLE, imported, lines, MUJAVA_LOGS, RESULT_LIST } from './reports.js';

const folder = 'result/geo.Area/traditional_mutants';
const list = (live) => lines('killed mutants (2): AORB_1, AORB_2, ', `live mutants (1): ${live}, `);

test('a result folder gives the mutants that ran, with their changes', async () => {
  const files = {
    ...MUJAVA_LOGS,
    [`${folder}/result_list.csv`]: RESULT_LIST,
    [`${folder}/mutant_list`]: list('AOIS_1'),
  };
  const { campaign, names, mutants, said } = await imported(files);
  expect([campaign.engine, campaign.complete, names]).toEqual(['mujava', true, ['scale', 'swap']]);
  expect(mutants).toMatchObject([
    { label: 'AOIS_1', outcomes: 'hh', method: '<init>', status: 'equivalent' },
    { outcomes: 'fh', className: 'geo.Area', method: 'area_of', line: 9, original: 'w * h', replacement: 'w / h' },
    { outcomes: 'hf', operator: 'AORB' },
  ]);
  expect(said).toContain('2 logged mutants that never ran');
});

test('two classes may use the same labels', async () => {
  const files = {
    'A/traditional_mutants/result_list.csv': RESULT_LIST,
    'B/traditional_mutants/result_list.csv': RESULT_LIST,
  };
  expect((await imported(files)).mutants.map(({ className }) => className).join('')).toBe('AAABBB');
});

test('mutant_list alone is incomplete, and beside a table it must agree', async () => {
  const { campaign, mutants } = await imported({ mutant_list: list('AOIS_1') });
  expect(mutants.map(({ status }) => status)).toEqual(['survived', 'killed', 'killed']);
  expect(campaign.incompleteReason).toContain('result_list.csv');
  await expect(imported({ mutant_list: list('AOIS_2'), 'result_list.csv': RESULT_LIST })).rejects.toThrow(/AOIS_2/);
});

test('in console output, neither a timeout nor a test that fails on the original kills', async () => {
  const { names, mutants, said } = await imported({ ...MUJAVA_LOGS, 'out.txt': CONSOLE }, { paths: ['out.txt'] });
  expect(names).toEqual(['scale', 'swap', 'broken']);
  expect(mutants).toMatchObject([
    { label: 'AOIS_1', outcomes: '???', status: 'timeout' },
    { label: 'AORB_1', outcomes: 'fh?', replacement: 'w / h' },
    { label: 'JSI_1', outcomes: 'hh?', description: 'static is inserted' },
  ]);
  expect(said).toMatch(/fail on the original.*: broken/);
});

test('console output that was pasted from a page reads alike', async () => {
  expect((await imported({ out: CONSOLE.replaceAll(' ', '\u00a0') })).rows).toEqual(['???', 'fh?', 'hh?']);
});

test('an aborted run, and mutants that never ran, are refused', async () => {
  await expect(imported({ out: CONSOLE.slice(0, CONSOLE.indexOf('  JSI_1')) })).rejects.toThrow(/out:9: .*aborted/);
  await expect(imported(MUJAVA_LOGS)).rejects.toThrow(/runmutes/);
});
