import { expect, test } from 'vitest';
import { imported, lines, MAJOR } from './reports.js';

const only = (...names) => Object.fromEntries(names.map((name) => [name, MAJOR[name]]));
const OLD_KILLS = lines('TestNo,MutantNo', '1,1', '2,1', '2,2');
const statuses = (...words) => lines('MutantNo,[FAIL | TIME | EXC | LIVE]', ...words.map((w, i) => `${i + 1},${w}`));

test('assertions, exceptions and timeouts stay apart, under the names that PIT gives', async () => {
  const { campaign, names, rows, relations } = await imported(MAJOR);
  expect(campaign).toMatchObject({ engine: 'major', complete: true, kills: 1 });
  expect([names, rows]).toEqual([
    ['scale', 'swap'],
    ['vc', 'ut', 'hh', 'uu'],
  ]);
  expect(relations.map(({ timeMs }) => timeMs)).toEqual([12, 5]);
  expect(relations[1].tests[0].name).toBe('geo.AreaTest[swap[0: 2, 3]]');
});

test('the log is read with seven fields or eight, and with colons in the code', async () => {
  expect((await imported(MAJOR)).mutants).toMatchObject([
    { label: '1', method: 'of', line: 7, operator: 'AOR', original: 'w * h', replacement: 'w / h' },
    { file: 'geo/Area.java', className: 'geo.Area$Unit', method: '<init>', line: 12, original: 'unit.equals("m:2")' },
    { line: 8, original: 'check(w > 0 ? w : h);', replacement: '' },
    { className: 'geo.Area', line: 3, original: '0' },
  ]);
});

test.each(['killMap.csv', 'mutants.log', 'details.csv'])('naming %s brings in the rest of the run', async (path) => {
  expect((await imported(MAJOR, { paths: [path] })).rows).toEqual(['vc', 'ut', 'hh', 'uu']);
});

test('maps of two columns are told apart by content', async () => {
  const files = { ...only('mutants.log', 'testMap.csv'), 'a.csv': MAJOR['covMap.csv'], 'b.csv': OLD_KILLS };
  expect((await imported(files)).rows).toEqual(['ff', 'uf', 'hh', 'uu']);
  const alone = { ...only('mutants.log', 'testMap.csv'), 'b.csv': OLD_KILLS };
  await expect(imported(alone)).rejects.toThrow(/kill map or a coverage map/);
  expect((await imported({ ...alone, ...only('details.csv') })).rows).toEqual(['ff', 'hf', 'hh', 'uu']);
});

test('a coverage map and a status file are no kill matrix', async () => {
  const { campaign, rows, mutants } = await imported(only('mutants.log', 'testMap.csv', 'covMap.csv', 'details.csv'));
  expect(rows).toEqual(['??', 'u?', 'hh', 'uu']);
  expect(mutants.map(({ status }) => status)).toEqual(['killed', 'timeout', 'survived', 'uncovered']);
  expect(campaign).toMatchObject({ complete: false, incompleteReason: expect.stringContaining('exportKillMap') });
});

test.each([
  ['kill-scale.csv', 'kill-swap.csv'],
  ['scale/kill.csv', 'swap/kill.csv'],
  ['scale.csv', 'swap.csv'],
])('%s and %s make a matrix', async (first, second) => {
  const files = {
    ...only('mutants.log'),
    [first]: statuses('FAIL', 'LIVE'),
    [second]: statuses('EXC', 'FAIL', 'LIVE'),
  };
  const { campaign, names, rows } = await imported(files);
  expect([campaign.complete, names, rows]).toEqual([true, ['scale', 'swap'], ['vc', 'hv', 'uh', 'uu']]);
});

test('runs in one folder keep their own test maps', async () => {
  const { names, rows } = await imported({
    'v1.mutants.log': MAJOR['mutants.log'],
    'v1.0.killMap.csv': lines('TestNo,MutantNo', '1,1'),
    'v1.0.testMap.csv': lines('TestNo,TestName', '1,geo.AreaTest::scale'),
    'v1.1.killMap.csv': lines('TestNo,MutantNo', '1,2'),
    'v1.1.testMap.csv': lines('TestNo,TestName', '1,geo.AreaTest::swap'),
  });
  expect([names, rows]).toEqual([
    ['scale', 'swap'],
    ['fh', 'hf', 'hh', 'hh'],
  ]);
});

test('mutants that Major did not retain are no survivors', async () => {
  const { rows, mutants } = await imported({
    ...MAJOR,
    'details.csv': statuses('FAIL', 'TIME', 'LIVE'),
    'summary.csv': lines('MutantsGenerated,MutantsRetained,MutantsCovered,MutantsKilled', '4,3,3,2'),
  });
  expect([rows[3], mutants[3].status]).toEqual(['??', 'not-run']);
});

test.each([
  ['killMap.csv', '2,2,TIME', '2,9,TIME', /killMap.csv:4: .* has no mutant 9/],
  ['killMap.csv', '2,2,TIME', '3,2,TIME', /killMap.csv:4: .* has no test 3/],
  ['killMap.csv', '2,2,TIME', '2,3,TIME', /killMap.csv:4: mutant 3 is not killed/],
  ['killMap.csv', '2,2,TIME\n', '', /details.csv:3: .* no killer of mutant 2/],
  ['killMap.csv', ',TIME\n', '', /killMap.csv:4: .* truncated/],
  ['killMap.csv', 'TestNo,MutantNo', 'MutantNo,TestNo', /killMap.csv:1: .* not Major's own/],
  ['summary.csv', '4,3', '5,3', /mutants.log: .* counts 5 mutants as generated/],
  ['mutants.log', ' |==> 1', '', /mutants.log:4: .* truncated/],
])('%s with %j changed to %j is refused', async (file, from, to, message) => {
  await expect(imported({ ...MAJOR, [file]: MAJOR[file].replace(from, to) })).rejects.toThrow(message);
});
