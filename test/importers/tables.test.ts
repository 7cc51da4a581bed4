import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { imported, lines, LONG, newStore, WIDE } from './reports.js';
import { workbook } from './workbook.js';

const table = (content, options) => imported({ 'kills.csv': content }, { paths: ['kills.csv'], ...options });

test.each([
  ['nothing', WIDE],
  ['a byte-order mark', `\ufeff${WIDE}`],
  ['UTF-16', iconv.encode(WIDE, 'utf-16le', { addBOM: true })],
  ['a legacy code page', iconv.encode(WIDE, 'windows-1252')],
  ['one stray byte', Buffer.concat([Buffer.from('caf\xe9\n', 'latin1'), Buffer.from(WIDE)])],
  ['decimals', WIDE.replaceAll(',1', ',1.00E+00')],
  ['CRLF and semicolons', WIDE.replaceAll('\n', '\r\n').replaceAll(',', ';')],
  ['a title and totals', `Kills in May,,\n,,\n${WIDE}\nTotal,2,1\n`],
  ['marks and blanks', lines('mutant,scale,größe', 'm1,x,', 'm2,,', 'm3,x,x')],
])('a wide table with %s reads like the clean one', async (_, content) => {
  const { campaign, names, rows, mutants } = await table(content);
  expect([campaign.engine, names, rows]).toEqual(['table', ['scale', 'größe'], ['fh', 'hh', 'ff']]);
  expect(mutants.map(({ key }) => key)).toEqual(['m1', 'm2', 'm3']);
});

test('helper columns are left out and named, and --columns overrules the guess', async () => {
  const content = lines('mutant,line,a,b,killed', 'm1,14,1,0,1', 'm2,15,0,,0');
  const { names, rows, mutants, said } = await table(content);
  expect([names, rows, mutants[0].line]).toEqual([['a', 'b'], ['fh', 'h?'], 14]);
  expect(said).toContain('taken as relations: a, b. Left out: line, killed');
  expect((await table(content, { columns: ['killed'] })).names).toEqual(['killed']);
});

test('a long table keeps every outcome, and is incomplete without a row for each cell', async () => {
  expect(await table(LONG)).toMatchObject({ rows: ['vh', 'tu'], campaign: { complete: true } });
  expect(await table(LONG.replace('m1,b,held\n', ''))).toMatchObject({
    rows: ['v?', 'tu'],
    campaign: { complete: false },
  });
});

test.each([
  [`${WIDE}m4,1,maybe\n`, /:5: "maybe" in column "größe"/],
  [`${WIDE}m4,1`, /:5: .*truncated/],
  [`${WIDE}m1,0,0\n`, /:5: mutant "m1" already stands in line 2/],
  [`${LONG}m1,a,held\n`, /:6: .*second, different outcome/],
])('%j is refused', async (content, message) => {
  await expect(table(content)).rejects.toThrow(message);
});

const RIGHT = { names: ['scale', 'swap'], rows: ['fh', 'hh', 'ff'] };
const marked = (kill, survival) =>
  lines('mutant,scale,swap', `m1,${kill},${survival}`, `m2,${survival},${survival}`, `m3,${kill},${kill}`);

test.each([
  [
    'a turned table that kept its corner',
    lines('mutant,m1,m2,m3', 'scale,1,0,1', 'swap,0,0,1'),
    { rows: 'relations' },
    /a row as a relation/,
  ],
  ['totals under any name', `${marked(1, 0)}Yhteensä,2,1\n`, {}, /line 5 \("Yhteensä"\)/],
  [
    'a count under any name',
    lines('mutant,scale,swap,Treffer', 'm1,1,0,1', 'm2,0,0,0', 'm3,1,1,2'),
    {},
    /Left out: Treffer/,
  ],
  ['a header in two rows', lines('Mutant,Relations,', ',scale,swap', 'm1,1,0', 'm2,0,0', 'm3,1,1'), {}, /scale, swap/],
  ["R's header without a corner", lines('scale,swap', 'm1,1,0', 'm2,0,0', 'm3,1,1'), {}, /scale, swap/],
  [
    'Markdown',
    lines('| mutant | scale | swap |', '| --- | :---: | --- |', '| m1 | x | |', '| m2 | | |', '| m3 | x | x |'),
    {},
    /"x" as failed/,
  ],
  ['no names of mutants', lines('scale,swap', '1,0', '0,0', '1,1'), { rows: 'mutants' }, /numbered from 1/],
  [
    'a group of columns',
    lines(',a,,b,', 'mutant,scale,swap,scale,swap', 'm1,,1,1,', 'm2,1,,,', 'm3,,,1,1'),
    { columns: ['b'] },
    /scale, swap/,
  ],
  ['counts in chosen columns', marked(12, 0), { columns: ['scale', 'swap'] }, /a count as failed/],
  ['a 0 for a kill', marked(0, 1), { killMarks: ['0'] }, /"0" as failed; "1" as held/],
  [
    '"true" for a pass',
    lines(
      'mutant,mr,passed',
      'm1,scale,false',
      'm1,swap,true',
      'm2,scale,true',
      'm2,swap,true',
      'm3,scale,false',
      'm3,swap,false',
    ),
    {},
    /"false" as failed/,
  ],
])('%s reads right, and the import says how', async (_, content, options, message) => {
  expect(await table(content, options)).toMatchObject({ ...RIGHT, said: expect.stringMatching(message) });
});

test.each([
  [lines('name,a,b', 'c,1,0', 'd,0,1'), '--rows mutants or --rows relations'],
  [lines('mutant,m1,m2', 'scale,1,0', 'swap,0,1'), '--rows'],
  [marked('✓', 'x'), '--kill-marks'],
  [marked('hit', ''), '--kill-marks'],
  [lines('mutant,MR1_passed,MR2_passed', 'm1,true,false'), '--kill-marks'],
  [lines('mutant,mr,same', 'm1,a,true', 'm1,b,false'), '--kill-marks'],
  [lines('mutant,scale,swap', 'm1,12,0', 'm2,0,1'), 'Name the relations with --columns, from: scale, swap'],
  [
    lines('mutant,mr,status,violated', 'm1,a,ok,true'),
    'they disagree: status, violated. Name the right one with --columns',
  ],
  [
    lines('mutant,a,b,mine', ...[1, 2, 3, 4, 5, 6, 7, 8].map((n) => `m${n},${n % 2},${1 - (n % 2)},1`)),
    'may only sum them up',
  ],
  [lines('mutant,a,,b', 'm1,1,0,0', 'm2,0,1,0'), 'column 3 holds verdicts and has no name'],
  [lines('mutant,a,mutant,b', 'm1,1,m2,0', 'm2,0,m1,0'), 'this row names two mutants'],
  [lines('mutant,test', 'm1,scale', 'm2,swap'), 'no column holds an outcome'],
])('a doubt about %j is not settled by a guess', async (content, message) => {
  await expect(table(content)).rejects.toThrow(message);
});

test('a relation is no summary for being named "sum", or for killing all that the others kill', async () => {
  const { names } = await table(lines('relation,m1,m2,m3', 'scale,1,0,0', 'sum,0,1,0', 'mean,0,0,1'));
  expect(names).toEqual(['scale', 'sum', 'mean']);
  const numbered = await table(lines('mutant,MR1,MR2,MR3,Trouvé', 'm1,1,0,1,1', 'm2,0,1,1,1', 'm3,0,0,0,0'));
  expect(numbered.names).toEqual(['MR1', 'MR2', 'MR3']);
});

test('relations of several experiments stay apart', async () => {
  const { names, rows } = await table(lines('experiment,MR,M1,M2', 'a,MR0,1,0', 'b,MR0,0,0', 'a,*,1,0', '*,*,1,0'));
  expect([names, rows]).toEqual([
    ['a MR0', 'b MR0'],
    ['fh', 'hh'],
  ]);
});

test('a long table keeps what describes a mutant, and not what describes a test', async () => {
  const { mutants } = await table(
    lines('mutant,relation,outcome,line,method', 'm1,a,1,14.0,testA', 'm1,b,0,14.0,testB'),
  );
  expect([mutants[0].line, mutants[0].method]).toEqual([14, undefined]);
});

const sheet = (text) => text.split('\n').map((line) => line.split(','));
const book = (sheets, options) => imported({ 'kills.xlsx': workbook(sheets) }, options);

test('a workbook gives its only sheet or the chosen one, and an error in a cell is no survival', async () => {
  expect(await book({ empty: [], kills: sheet(marked('true', 'false')) })).toMatchObject(RIGHT);
  const sheets = { notes: [['none']], 'Run 2': sheet(marked('x', '').replace('m2,', 'm2,#N/A')) };
  await expect(book(sheets)).rejects.toThrow('Choose one with --sheet: notes, Run 2.');
  for (const name of ['run 2', '2']) expect((await book(sheets, { sheet: name })).rows).toEqual(['fh', '?h', 'ff']);
  await expect(book({ kills: sheet(marked('#REF!', 0)) })).rejects.toThrow(/kills.xlsx:2: "#REF!"/);
  await expect(table(WIDE, { sheet: '1' })).rejects.toThrow('--sheet is for a workbook');
});

test('a cut or vast workbook is refused', async () => {
  const whole = workbook({ kills: sheet(WIDE) });
  await expect(imported({ 'kills.xlsx': whole.subarray(0, -40) })).rejects.toThrow(/kills.xlsx: .*truncated/);
  const corners = [[...Array(16_000).fill(''), 'a'], ...Array(4000).fill([]), ['b']];
  await expect(book({ corners })).rejects.toThrow('limit of 50,000,000 cells');
});

test.each([
  ['12,25', '3.400', [12.25, 3400]],
  ['12.25', '3,400', [12.25, 3400]],
  ['12.25', '3.400', [12.25, 3.4]],
  ['1.234,5', '3,400', [1234.5, 3.4]],
])('beside a time of %s, %s is read as its sign allows', async (scale, swap, times) => {
  const store = newStore();
  await store.add({ 'kills.csv': marked(1, 0) });
  await store.into({ 'times.csv': lines('relation;ms', `scale;${scale}`, `swap;${swap}`) });
  expect(store.times()).toEqual(times);
  await store.into(
    { 'times.xlsx': workbook({ times: sheet('relation,ms\nscale,1.5\nswap,2') }) },
    { paths: ['times.xlsx'] },
  );
  expect(store.times()).toEqual([1.5, 2]);
});
