import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { listMutants } from '../../src/queries/list-mutants.js';
import { unguardCell } from '../../src/model/csv-text.js';
import { morphrank, morphrankJson } from '../support/cli.js';
import { folderWith, openStore } from '../support/past-campaigns.js';

const same = { outcomes: 'hhh', changed: false };
const shared = {
  quiet: same,
  dead: { outcomes: 'uuu', changed: false, file: 'src/heap/heap.ts' },
  open: 'h?h',
  slow: { outcomes: 'vth', operator: 'Update' },
};
const folder = folderWith(
  { revision: 'r0', createdAt: '2025-01-01T12:00:00.000Z', mutants: { old: 'hhh' } },
  { mutants: { ...shared, rare: { outcomes: 'hhh', changed: true }, gap: same } },
  { sources: 'large', mutants: { ...shared, rare: 'hvh', gap: { outcomes: 'hhs', changed: true } } },
  { revision: 'r2', scope: 'since', mutants: { fresh: 'hhh' } },
  { revision: 'r2', complete: false, mutants: { gap: '???' } },
);
const db = openStore(folder);
const keys = (query) => listMutants(db, query).mutants.map(({ key }) => key);

test('survivors that change an output come first, and a kill under any source set counts', async () => {
  const { campaigns, mutants } = await morphrankJson(folder, ['mutants']);
  expect(campaigns.map(({ id }) => id)).toEqual([2, 3]);
  expect(mutants.map(({ key, outcome }) => `${key} ${outcome}`)).toEqual([
    'gap survived',
    'dead unreached',
    'quiet survived',
    'open unknown',
    'slow killed',
    'rare killed',
  ]);
  expect(mutants[0]).toMatchObject({ file: 'src/sort.ts', line: 6, replacement: 'x - gap', changed: true });
});

test.each([
  [{ survivors: true }, ['gap', 'dead', 'quiet']],
  [{ survivors: true, sources: 'small' }, ['rare', 'dead', 'quiet', 'gap']],
  [{ file: 'heap.ts' }, ['dead']],
  [{ file: '.\\src\\heap\\' }, ['dead']],
  [{ operator: 'update' }, ['slow']],
  [{ outcome: 'timeout' }, ['slow']],
  [{ outcome: 'unknown' }, ['open']],
  [{ killer: 'b' }, ['rare']],
  [{ revision: 'r0' }, ['old']],
  [{ campaign: 4 }, ['fresh']],
])('%j selects %j', (query, expected) => {
  expect(keys(query)).toEqual(expected);
});

test('a name that nothing has is an error, not an empty list', () => {
  expect(() => keys({ killer: 'd' })).toThrow('no relation "d". Choose among: a, b, c.');
  expect(() => keys({ file: 'eap.ts' })).toThrow('Choose among: src/heap/heap.ts.');
  expect(() => keys({ engine: 'pit' })).toThrow(/no campaign of "sort" matches.*--engine, choose among: .*stryker/);
});

test('dates select campaigns, and one that does not exist is refused', async () => {
  const [early, late, wrong] = await Promise.all([
    morphrankJson(folder, ['mutants', '--before', '2025-01-01T14:30+02:00']),
    morphrankJson(folder, ['campaigns', '--after', '2w', '--sources', 'small']),
    morphrank(folder, ['campaigns', '--after', '2025-02-30']),
  ]);
  expect(early.mutants.map(({ key }) => key)).toEqual(['old']);
  expect(late.campaigns.map(({ id }) => id)).toEqual([2, 4, 5]);
  expect(wrong).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('Use a date such as') });
});

test('the table gives place and change, and says what it left out', async () => {
  const { stdout } = await morphrank(folder, ['mutants', '--limit', 1]);
  expect(stdout).toMatch(/survived +changed +0 +gap +src\/sort.ts:6 +Arithmetic +x \+ gap → x - gap\n… and 5 more/);
});

test('names and code stay text in the terminal and in CSV', async () => {
  const [name, code] = ['=SUM(A1)', '-x, "y"\n\u001b[2J'];
  const odd = folderWith({ relations: [name], mutants: { m: { outcomes: 'v', replacement: code } } });
  const [table, csv] = await Promise.all([morphrank(odd, ['mutants']), morphrank(odd, ['mutants', '--format', 'csv'])]);
  expect(table.stdout).toContain('\\u001b[2J');
  const [row] = parse(csv.stdout, { columns: true });
  expect(row).toMatchObject({ killers: `'${name}`, replacement: `'${code}` });
  expect([row.killers, row.replacement].map(unguardCell)).toEqual([name, code]);
});
