import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { imported, lines, LONG, WIDE } from './reports.js';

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
