// Any matrix, in any layout, comes back whole or is refused with the flag that settles it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../../src/importers/formats/table.js';
import { buildMatrix } from '../../src/importers/matrix.js';
import { UserError } from '../../src/model/user-error.js';
import { tempFolder } from '../support/cli.js';
import { workbook } from './workbook.js';

const MUTANT_NAMES = [
  (i) => `m${i + 1}`,
  (i) => `${i % 2 ? 'ROR' : 'AOIS'}_${i}`,
  (i) => String(i),
  (i) => String(i + 1),
  (i) => String(369 + 3 * i),
  (i) => `c${(48_271 * (i + 7)).toString(16)}`,
  (i) => `off by ${'abcdefghijkl'[i]}`,
  (i) => `${['sum', 'mean', 'count'][i % 3]} wrong ${'abcdefghijkl'[i]}`,
  (i) => `Area.java:${10 + i}`,
];
const RELATION_NAMES = [
  (i) => `MR${i + 1}`,
  (i) => `R${i + 1}`,
  (i) => `killed_by_MR${i + 1}`,
  (i) => ['scale', 'swap', 'shift', 'größe, doubled', 'negate'][i],
  (i) => ['rotate90', 'rotate180', 'flip', 'blur', 'crop'][i],
  (i) => ['testScale', 'testSwap', 'testSum', 'testAny', 'testTotal'][i],
  (i) => ['shuffling keeps the total', 'mean of copies', 'adding zero', 'count is kept', 'reversal'][i],
];
/** A kill, then a survival. */
const MARKS = [
  '1|0',
  '1|',
  '1.0|0.0',
  'X|',
  'x|-',
  'True|False',
  'yes|no',
  'K|S',
  'F|P',
  'T|F',
  'killed|survived',
  'violated|satisfied',
  'Killed|Not killed',
  '✓|',
  '✓|✗',
  '✗|✓',
  'O|X',
  'bad|good',
  'FAIL|✓',
  'K|.',
  '*|',
  '+|-',
  '1|-1',
  'D|ND',
  '✅ killed|❌ survived',
];

const SILENT = { warn() {}, inform() {} };

const design = fc.record({
  kills: fc
    .integer({ min: 1, max: 5 })
    .chain((n) => fc.array(fc.array(fc.boolean(), { minLength: n, maxLength: n }), { minLength: 2, maxLength: 12 })),
  mutantName: fc.nat(MUTANT_NAMES.length - 1),
  relationName: fc.nat(RELATION_NAMES.length - 1),
  marks: fc.constantFrom(...MARKS),
  layout: fc.constantFrom('mutants', 'relations', 'long'),
  corner: fc.nat(3),
  extras: fc.subarray(['title', 'row numbers', 'run', 'line', 'Any', 'count', 'totals', 'inputs', 'original', 'valid']),
  file: fc.constantFrom(',', ';', '\t', 'xlsx', 'markdown'),
});

const turned = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const total = (kills) => String(kills.filter(Boolean).length);

function wideRows({ kills, layout, corner, extras }, mutants, relations, mark) {
  const rows = [['', ...relations], ...kills.map((row, i) => [mutants[i], ...row.map(mark)])];
  const append = (head, cellOf) => rows.forEach((row, i) => row.push(i === 0 ? head : cellOf(kills[i - 1], i)));
  if (extras.includes('Any')) append('Any', (row) => mark(row.includes(true)));
  if (extras.includes('count')) append('Count', total);
  if (extras.includes('line')) append('line', (_, i) => String(10 + i));
  if (extras.includes('valid')) append('valid', () => mark(true));
  if (extras.includes('original'))
    rows.splice(
      1,
      0,
      rows[0].map((_, i) => (i === 0 ? 'original' : i > relations.length ? '' : mark(false))),
    );
  if (extras.includes('totals'))
    rows.push(
      rows[0].map((_, i) => (i === 0 ? 'Total' : i > relations.length ? '' : total(kills.map((row) => row[i - 1])))),
    );
  const table = layout === 'mutants' ? rows : turned(rows);
  table[0][0] = (layout === 'mutants' ? ['', 'name', 'mutant', 'Mutant ID'] : ['', 'name', 'MR', 'relation'])[corner];
  if (corner > 1 && extras.includes('run')) table.forEach((row, i) => row.unshift(i === 0 ? 'experiment' : 'run1'));
  if (corner > 1 && extras.includes('row numbers'))
    table.forEach((row, i) => row.unshift(i === 0 ? '' : String(i - 1)));
  return table;
}

function longRows({ kills, corner, extras }, mutants, relations, mark) {
  const inputs = extras.includes('inputs') ? ['t1', 't2'] : ['t1'];
  const cells = kills.flatMap((row, i) =>
    row.flatMap((kill, j) =>
      inputs.map((input) => [mutants[i], relations[j], mark(kill && input === 't1'), input, String(10 + i)]),
    ),
  );
  const head = [
    ['mutant', 'relation', 'outcome'],
    ['Mutant ID', 'MR', 'killed'],
    ['mutant', 'mr_id', 'result'],
    ['fault', 'relation', 'violated'],
  ][corner];
  const rows = [[...head, 'test_id', 'line'], ...cells].map((row) =>
    row.filter((_, i) => i < 3 || extras.includes(i === 3 ? 'inputs' : 'line')),
  );
  const ordered = extras.includes('run') ? rows.map((row) => row.toReversed()) : rows;
  return extras.includes('row numbers') ? ordered.map((row, i) => [i === 0 ? 'id' : String(i), ...row]) : ordered;
}

function saved(file, title, [head, ...body]) {
  if (file === 'xlsx') return workbook({ kills: [...title, head, ...body] });
  if (file !== 'markdown') return stringify([...title, head, ...body], { delimiter: file });
  const rows = [head, head.map(() => ':-:'), ...body].map((cells) => `| ${cells.join(' | ')} |`);
  return [...title, ...rows].join('\n');
}

test('a matrix comes back from every layout, at once or with the flags that a refusal names', async () => {
  const path = join(tempFolder(), 'kills');
  const seen = { read: 0, refused: 0 };
  const property = fc.asyncProperty(design, async (plan) => {
    const { kills, layout, extras, file } = plan;
    const [kill, survival] = plan.marks.split('|');
    // A table must show both marks to show what they mean, and a long one writes its survivals out.
    fc.pre(new Set(kills.flat()).size === 2 && (layout !== 'long' || survival !== ''));
    const mutants = kills.map((_, i) => MUTANT_NAMES[plan.mutantName](i));
    const relations = kills[0].map((_, i) => RELATION_NAMES[plan.relationName](i));
    const table = (layout === 'long' ? longRows : wideRows)(plan, mutants, relations, (is) => (is ? kill : survival));
    writeFileSync(path, saved(file, extras.includes('title') ? [['Kills in May'], ['']] : [], table));

    const answers = {
      '--rows': { rows: layout },
      '--kill-marks': { killMarks: [kill] },
      '--columns': { columns: relations },
    };
    const options = {};
    let result;
    while (!result) {
      result = await readTable(path, options, SILENT).catch((error) => {
        const flags = Object.keys(answers).filter((flag) => error instanceof UserError && error.message.includes(flag));
        if (flags.length === 0) throw new Error(`${error.stack}\n${stringify(table)}`);
        for (const flag of flags) {
          Object.assign(options, answers[flag]);
          delete answers[flag];
        }
      });
    }
    seen[Object.keys(answers).length === 3 ? 'read' : 'refused']++;
    const matrix = buildMatrix([result], { per: 'test' }, SILENT);
    const found = {
      relations: matrix.relations.map(({ name }) => name),
      mutants: matrix.mutants.map(({ key }) => key),
      cells: matrix.mutants.map(({ outcomes }) => outcomes.replaceAll('v', 'f')),
    };
    const cells = kills.map((row) => row.map((is) => (is ? 'f' : 'h')).join(''));
    expect(found, stringify(table)).toEqual({ relations, mutants, cells });
  });
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.MORPHRANK_PROPERTY_RUNS ?? 500) });
  expect(seen.read).toBeGreaterThan(seen.refused);
});
