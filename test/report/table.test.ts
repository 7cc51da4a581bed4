import fc from 'fast-check';
import widthOf from 'string-width';
import { expect, test } from 'vitest';
import { formatTable } from '../../src/report/table.js';
import { morphrank } from '../support/cli.js';
import { firstReleaseProject } from '../support/first-release.js';

const HEAD = ['relation', 'revision', 'unique kills', 'change'];
const ROWS = [
  ['permuting the attributes keeps all predictions', '3fa85f64aa', 12, 'total += values[i] → total -= values[i]'],
  ['並べ替え', '3fa85f64aa', null, 'i++ → i--'],
];

test('a table that fits has a line a row, with numbers to the right', () => {
  expect(
    formatTable(
      ['name', 'n'],
      [
        ['並べ替え', 5],
        ['a\nb', 100],
      ],
      80,
    ),
  ).toBe('name        n\n並べ替え    5\na b       100');
});

test('a wide table says shared text once, wraps, and then moves columns below their row', () => {
  expect(formatTable(HEAD, ROWS, 40).split('\n')).toEqual([
    'revision: 3fa85f64aa',
    'relation                          unique',
    '                                   kills',
    'permuting the attributes keeps        12',
    'all predictions',
    '    change: total += values[i] → total',
    '    -= values[i]',
    '並べ替え                               -',
    '    change: i++ → i--',
  ]);
});

test('any table fits any width, and loses no character', () => {
  const cell = fc.oneof(fc.nat(), fc.string({ unit: fc.constantFrom(...'abcdef 漢'), maxLength: 70, size: 'max' }));
  const table = fc
    .integer({ min: 1, max: 9 })
    .chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 1 }));
  const property = fc.property(table, fc.integer({ min: 20, max: 140 }), (cells, width) => {
    // A last row of its own keeps any column from being shared.
    const rows = [...cells, cells[0].map(() => 'Z')];
    const text = formatTable(
      cells[0].map(() => 'HEAD LINE'),
      rows,
      width,
    );
    expect(Math.max(...text.split('\n').map((line) => widthOf(line)))).toBeLessThanOrEqual(width);
    const letters = (all) => [...all.replace(/[^a-f\d漢]/g, '')].sort().join('');
    expect(letters(text)).toBe(letters(rows.join()));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('the commands keep their tables within COLUMNS, and leave a pipe a line a row', async () => {
  const folder = firstReleaseProject();
  const linesOf = async (args, COLUMNS) => (await morphrank(folder, args, { env: { COLUMNS } })).stdout.split('\n');
  expect(await linesOf(['campaigns'], '')).toHaveLength(6);
  for (const command of ['campaigns', 'mutants', 'history', 'prioritize', 'evaluate']) {
    const lines = await linesOf([command, '--subject', 'stats'], '60');
    const ofTables = lines.filter((line) => /\S {2,}\S/.test(line));
    expect(ofTables.length).toBeGreaterThan(2);
    expect(ofTables.filter((line) => line.length > 60)).toEqual([]);
  }
});
