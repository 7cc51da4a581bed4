// One matrix, written with the habits that people and their tools have.
import { expect, test } from 'vitest';
import { imported } from './reports.js';

const RIGHT = ['fhh', 'hff', 'hfh', 'hhh'];
const read = (rows, options) =>
  imported({ 'kills.csv': `${[rows].flat().join('\n')}\n` }, { paths: ['kills.csv'], ...options });
const rowsOf = (text) => text.split(' / ');

const MUTANTS = ['m1', 'm2', 'm3', 'm4'];
const KILLS = RIGHT.map((row) => [...row].map((letter) => letter === 'f'));
const marked = (kill, survival, relations = 'MR1,MR2,MR3') => [
  `mutant,${relations}`,
  ...KILLS.map((row, i) => [MUTANTS[i], ...row.map((is) => (is ? kill : survival))].join()),
];
const PLAIN = marked(1, 0);
const NAMED = marked(1, 0, 'scale,swap,shift');
const TURNED = ['MR,m1,m2,m3,m4', 'MR1,1,0,0,0', 'MR2,0,1,1,0', 'MR3,0,1,0,0'];
/** `column` has a head, then a cell for each row. */
const beside = (rows, ...columns) =>
  rows.map((row, i) => [row, ...columns.map((column) => column.split(',')[i])].join());
const renamed = (rows, names) => rows.map((row, i) => row.replace(/^[^,]*/, names.split('|')[i]));
/** `rowOf` gets a mutant's number, a relation's number and whether it kills. */
const long = (head, rowOf) => [head, ...KILLS.flatMap((row, i) => row.flatMap((is, j) => rowOf(i + 1, j + 1, is)))];

test.each([
  ['a count headed "# MRs"', beside(marked('Y', 'N'), 'Killed?,Y,Y,Y,N', '# MRs,1,2,1,0')],
  ['a status and a first killer', beside(NAMED, 'status,killed,killed,killed,survived', 'test,scale,swap,swap,')],
  ['flags on the mutants', beside(NAMED, 'valid,1,1,1,1', 'output_changed,1,1,1,1', 'escaped,0,0,0,1')],
  ['a summary named like a relation', beside(marked(1, 0, 'MR_a,MR_b,MR_c'), 'MR_all,1,1,1,0')],
  ['unions of some relations', beside(PLAIN, 'MR1-3,1,1,1,0', 'MR1 or MR3,1,1,0,0')],
  ['survivors under any name', beside(PLAIN, 'Übrig,0,0,0,1')],
  ['a rate under any name', beside(NAMED, 'FDR,0.33,0.67,0.33,0')],
  ['places', beside(NAMED, 'start_line,3,4,5,6', 'start_col,0,8,4,4')],
  ['more about each relation', beside(PLAIN, 'MR1_covered,1,1,1,0', 'MR2_time,0.5,0.2,0,1')],
  ['a key at its side', beside(PLAIN, '', ',1,0,,', ',killed,survived,,')],
  ['a key below', [...marked('K', 'S'), ',,,', 'Key:,,,', 'K,killed,,', 'S,survived,,']],
  ['a fence around it', ['```csv', ...PLAIN, '```']],
  ['totals first', PLAIN.toSpliced(1, 0, 'Total,1,2,1')],
  ['subtotals', [...PLAIN.toSpliced(3, 0, 'Area total,1,1,1'), 'Rim total,0,1,0']],
  ['scores and times below', [...NAMED, 'Alive,3,2,3', 'MS,0.25,0.5,0.25', 'Time (s),1.5,12,0.2']],
  ['headings of sections', marked('x', '').toSpliced(3, 0, 'Rim.java,,,').toSpliced(1, 0, 'Area.java,,,')],
  ['the original program', PLAIN.toSpliced(1, 0, 'original,0,0,0')],
  ['mutants named like totals', renamed(PLAIN, 'mutant|add|sum|mean|count wrong')],
  ['relations named like descriptions', marked(1, 0, 'scale,line,path')],
  ['relations with and without numbers', marked(1, 0, 'rotate90,rotate180,flip')],
  ['short rows', rowsOf('mutant,a,b,c / m1,x / m2,,x,x / m3,,x / m4')],
  ['a corner that names both sides', renamed(NAMED, 'Mutant\\MR|a|b|c|d')],
  ['faulty versions', renamed(NAMED, 'Faulty version|a|b|c|d')],
  ["pandas' row for the index", renamed(NAMED, 'mr|a|b|c|d').toSpliced(1, 0, 'mutant,,,')],
  ['adorned words', marked('Killed (3)', '❌ Survived')],
  [
    'Markdown',
    [...marked('**K**', 'S').toSpliced(1, 0, ':-,--,--,-:'), '**Total**,1,2,1'].map(
      (row) => `| ${row.replaceAll(',', ' | ')} |`,
    ),
  ],
  [
    'a row for each input',
    rowsOf('mutant,input,a,b,c / m1,1,1,0,0 / m1,2,0,0,0 / m2,1,0,1,0 / m2,2,0,0,1 / m3,1,0,1,0 / m4,1,0,0,0'),
  ],
  ['a row a relation, and remarks on those', beside(TURNED, 'FP,0,0,0', 'unique,1,1,0', 'original,0,0,0')],
  ['a row a relation, and headings', [',AOR,,ROR,', 'MR,1,2,1,2', ...TURNED.slice(1)]],
  ['a row a relation, and counts', rowsOf('relation,a,b,c,d,Treffer / p,1,0,0,0,1 / q,0,1,1,0,2 / r,0,1,0,0,1')],
  [
    'a row a relation and test',
    rowsOf('MR,test,m1,m2,m3,m4 / a,t1,1,0,0,0 / b,t1,0,1,0,0 / b,t2,0,0,1,0 / c,t1,0,1,0,0'),
  ],
  ['a row a cell and seed', long('mutant,mr,seed,violated', (m, r, is) => [`m${m},r${r},1,0`, `m${m},r${r},2,${+is}`])],
  ['a row a cell, and counts', long('mutant,mr,passed,failed', (m, r, is) => `m${m},r${r},${is ? '7,3' : '10,0'}`)],
  ['a row a cell, and only kills marked', long('mutant,mr,killed', (m, r, is) => `m${m},r${r},${is ? 'x' : ''}`)],
  ['a row a cell, and merged names', long('mutant,mr,killed', (m, r, is) => `${r > 1 ? '' : m},r${r},${+is}`)],
  ['a row a cell, and other heads', long('mutant_file,oracle,is_detected', (m, r, is) => `${m}.py,r${r},${+is}`)],
  [
    'a row a cell, and one for all',
    [
      ...long('mutant,mr,killed', (m, r, is) => `m${m},r${r},${+is}`),
      ...rowsOf('m1,ALL,1 / m2,ALL,1 / m3,ALL,1 / m4,ALL,0'),
    ],
  ],
])('a table with %s reads right', async (_, rows) => {
  const { campaign, rows: cells } = await read(rows);
  expect([cells, campaign.complete]).toEqual([RIGHT, true]);
});

const ALL = { columns: ['MR1', 'MR2', 'MR3'] };

test.each([
  ['a tick beside "FAIL"', marked('FAIL', '✓'), { killMarks: ['FAIL'] }],
  ['a cross beside 1', marked(1, 'x'), { killMarks: ['1'] }],
  ['only survivals marked', marked('', 'S'), { killMarks: [''] }],
  ['passes under a heading', [',Passed,,', ...marked(0, 1)], { killMarks: ['0'] }],
  [
    'an original that all kill',
    marked(false, true).toSpliced(1, 0, 'original,true,true,true'),
    { killMarks: ['false'] },
  ],
  [
    'a cross under "survived"',
    long('mutant,mr,survived', (m, r, is) => `m${m},r${r},${is ? '' : 'x'}`),
    { killMarks: [''] },
  ],
  ['shares of violations', marked('3/10', '0/10'), ALL],
  ['rates', marked('30%', '0%'), ALL],
  ['a column named unlike the rest', beside(PLAIN, 'hard,0,0,1,1'), ALL],
  ['a comma in a name', beside(marked(1, 0, '"a, b",c,d'), 'e,0,0,3,1'), { columns: ['a', 'b', 'c', 'd'] }],
])('a table with %s is refused, and reads right with the flag that the refusal names', async (_, rows, options) => {
  await expect(read(rows)).rejects.toThrow(options.killMarks ? '--kill-marks' : '--columns');
  expect((await read(rows, options)).rows).toEqual(RIGHT);
});

test.each([
  [renamed(PLAIN, 'class,mutant|A,1|,2|B,1|,2'), ['A 1', 'A 2', 'B 1', 'B 2']],
  [renamed(PLAIN, 'file,line|a.c,1|a.c,2|a.c,2|b.c,2'), ['a.c:1', 'a.c:2', 'a.c:2 #2', 'b.c:2']],
  [
    long('mutant,mr,killed,program', (m, r, is) => `${m % 2},r${r},${+is},${m < 3 ? 'A' : 'B'}`),
    ['A 1', 'A 0', 'B 1', 'B 0'],
  ],
])('mutants of one name stay apart (%#)', async (rows, keys) => {
  const { mutants, rows: cells } = await read(rows);
  expect([mutants.map(({ key }) => key), cells]).toEqual([keys, RIGHT]);
});

test('tests of one name in two classes stay apart', async () => {
  const { names, rows } = await read(rowsOf('mutant,test_class,test,result / m1,A,scale,fail / m1,B,scale,pass'));
  expect([names, rows]).toEqual([['A.scale', 'B.scale'], ['fh']]);
});

test.each([
  'mutant,a,b / m1,killed,survived / m2,equivalent, / m3,compile error,compile error',
  'mutant,mr,result / m1,a,killed / m1,b,survived / m2,a,equivalent / m2,b,equivalent / m3,a,stillborn / m3,b,stillborn',
])('a word about the mutant is no verdict: %s', async (text) => {
  const { mutants, rows } = await read(rowsOf(text));
  expect(rows).toEqual(['fh', '??', '??']);
  expect(mutants.map(({ status }) => status ?? null)).toEqual([null, 'equivalent', 'nonviable']);
});

test('a relation that fails on the original is named', async () => {
  expect((await read([...PLAIN, 'baseline,0,1,0'])).said).toContain('their kills prove little: MR2');
});

test.each([
  ['mutant,a,b / m1,1,0 / , / mutant,b,a / m2,1,0', ':4: this is a second header'],
  ['mutant,status,mr / m1,killed,a / m2,survived, / m3,survived,', ':3: this row lacks a mutant, a relation'],
])('%s is refused', async (text, message) => {
  await expect(read(rowsOf(text))).rejects.toThrow(message);
});

test('a survivor with an odd name is no heading', async () => {
  const { rows } = await read(rowsOf('mutant,a,b,count / a1b2,x,,1 / abcdef,,, / 7c3d,,x,1 / e5d4,,,0'));
  expect(rows).toEqual(['fh', 'hh', 'hf', 'hh']);
});

test.each(['1500', '1500.0', '1.500', '1.500E+03', '１５００'])('line %s is 1500', async (line) => {
  expect((await read(['mutant,line,a', `m1,${line},1`])).mutants[0].line).toBe(1500);
});
