// A table with a row a cell, as `morphrank export` writes it.
import { UserError } from '../../../model/user-error.js';
import { isTotal, type Row } from '../../input/csv.js';
import { LIMITS, pastLimit } from '../../input/limits.js';
import type { Reading } from '../../input/text.js';
import { rankOf, RANK, Report, verdict, type ReportedMutant } from '../../report.js';
import { parseChosenName } from '../../test-name.js';
import { count, listed, quoted } from '../../wording.js';
import type { LongLayout } from './long-layout.js';
import { CELL_WORDS, legendOf, markOf, sayLegend, usualOutcome, type Legend, type Tally } from './marks.js';
import { describeMutant, factOf } from './names.js';
import type { TableOptions } from './options.js';
import { isBlank } from './rows.js';

/** The rows of one mutant. What a mark means is known only when all rows are read. */
interface Rows {
  first: string[];
  tests: number[];
  marks: string[];
  lines: number[];
  inputs: string[];
}

/** Refuses two outcomes for one cell and input. Gives the verdicts, and how many relations have one. */
function verdictsOf(report: Report, key: string, rows: Rows, legend: Legend): { verdicts: number[]; judged: number } {
  const seen = new Map<number | string, number>();
  const verdicts = rows.tests.map((test, i) => {
    const place = { file: report.file, line: rows.lines[i] };
    const outcome = rows.marks[i] === '' ? 'unknown' : legend.get(rows.marks[i]);
    if (!outcome) throw new UserError(`${quoted(rows.marks[i])} is no outcome`, { ...place, cure: CELL_WORDS });
    const [cell, packed] = [rows.inputs[i] ? `${test} ${rows.inputs[i]}` : test, verdict(test, outcome)];
    if ((seen.get(cell) ?? packed) !== packed) {
      const cause = `this is a second, different outcome of ${quoted(report.tests[test].name)} on mutant ${quoted(key)}`;
      throw new UserError(cause, { ...place, cure: 'Keep one row a cell, and one table a source set.' });
    }
    seen.set(cell, packed);
    return packed;
  });
  return { verdicts, judged: rows.inputs.length > 0 ? new Set(rows.tests).size : seen.size };
}

/** A table does not say that it was made from a first-killer or status-only report, but its cells show it. */
function looksIncomplete({ mutants }: Report): boolean {
  const unsure = mutants.filter(({ verdicts }) => verdicts.some((packed) => rankOf(packed) === RANK.unknown));
  const kills = ({ verdicts }: ReportedMutant): number =>
    verdicts.filter((packed) => rankOf(packed) > RANK.unknown).length;
  const held = ({ verdicts }: ReportedMutant): boolean => verdicts.some((packed) => rankOf(packed) === RANK.held);
  if (mutants.every((row) => kills(row) === 0)) return unsure.length > 0;
  return (
    unsure.some((row) => kills(row) === 1) &&
    mutants.every((row) => kills(row) === 0 || (kills(row) === 1 && !held(row)))
  );
}

/** Returns a function that gives a row's mutant, relation and mark, or nothing for a blank, a total or a last note. */
function rowReader(file: string, header: Row, layout: LongLayout): (row: Row) => string[] | undefined {
  const columns = [layout.mutant, layout.relation, layout.outcome];
  let note: Row | undefined;
  return (row) => {
    const { cells } = row;
    const [key = '', relation = '', word] = columns.map((column) => (cells[column] as string | undefined)?.normalize());
    const isWhole = key !== '' && relation !== '' && word !== undefined;
    if (!isWhole || (word !== '' && usualOutcome(word) === undefined)) {
      if (isBlank(row) || isTotal(cells.find(Boolean)!)) return undefined;
      if (cells.filter(Boolean).length === 1 && cells[0].includes(' ')) return void (note ??= row);
      if (!isWhole) note = row;
    }
    if (columns.every((column) => cells[column] === header.cells[column])) return undefined;
    if (!note) return [key, relation, word!];
    throw new UserError('this row lacks a mutant, a relation or an outcome: the table is truncated or damaged', {
      file,
      line: note.line,
      cure: 'Complete or remove the row.',
    });
  };
}

function sayLayout(
  file: string,
  { cells: heads }: Row,
  layout: LongLayout,
  facts: number[],
  { inform }: Reading,
): void {
  const { mutant, relation, outcome, inputs } = layout;
  if (heads.join() === 'mutant,relation,outcome') return;
  const roles = `${quoted(heads[mutant])} as the mutant, ${quoted(heads[relation])} as the relation and ${quoted(heads[outcome])} as the outcome`;
  const joined = inputs.length > 0 ? ` A relation kills if it does on any ${quoted(heads[inputs[0]])}.` : '';
  const left = heads.filter(
    (name, column) => name !== '' && ![mutant, relation, outcome, ...inputs, ...facts].includes(column),
  );
  inform(
    `${file}: read a row as a cell, with ${roles}.${joined}${left.length > 0 ? ` Left out: ${listed(left)}.` : ''}`,
  );
}

export async function readLongTable(
  file: string,
  header: Row,
  body: AsyncIterable<Row[]>,
  layout: LongLayout & Pick<TableOptions, 'killMarks'>,
  reading: Reading,
): Promise<Report> {
  const report = new Report(file);
  const read = rowReader(file, header, layout);
  const mutants = new Map<string, Rows>();
  const marks = new Map<string, string>();
  const tally: Tally = new Map();
  const wanted = layout.only && new Set(layout.only);
  // A column that differs between the rows of one mutant describes something else, such as the test.
  let facts = header.cells.flatMap((name, column) => (factOf(name) ? column : []));
  for await (const batch of body) {
    for (const row of batch) {
      const [key, relation, word] = read(row) ?? [];
      if (key === undefined || (wanted && !wanted.has(relation))) continue;
      const { cells, line } = row;
      if (key.length > LIMITS.name) throw pastLimit('name', file, line);
      if (!mutants.has(key)) mutants.set(key, { first: cells, tests: [], marks: [], lines: [], inputs: [] });
      if (!marks.has(word)) marks.set(word, markOf(word));
      const [rows, mark] = [mutants.get(key)!, marks.get(word)!];
      tally.set(mark, (tally.get(mark) ?? 0) + 1);
      rows.tests.push(report.test(relation, parseChosenName, line));
      rows.marks.push(mark);
      rows.lines.push(line);
      if (layout.inputs.length > 0) rows.inputs.push(layout.inputs.map((column) => cells[column]).join('\0'));
      if (facts.length > 0)
        facts = facts.filter((column) => !cells[column] || cells[column] === (rows.first[column] ||= cells[column]));
    }
  }
  const absent = layout.only?.filter((name) => report.findTest(name) === undefined) ?? [];
  if (absent.length > 0) {
    throw new UserError(`the table has no relation ${listed(absent)}`, { file, cure: 'Check --columns.' });
  }
  sayLayout(file, header, layout, facts, reading);
  const legend = legendOf([tally], { file, ...layout });
  sayLegend(legend, { file, ...layout }, reading);
  const fields = facts.map((column) => factOf(header.cells[column])!);
  let missing = 0;
  for (const [key, rows] of mutants) {
    const { verdicts, judged } = verdictsOf(report, key, rows, legend);
    missing += report.tests.length - judged;
    const mutant = describeMutant(
      key,
      facts.map((column, i) => [fields[i], rows.first[column]]),
    );
    report.mutants.push({ mutant, verdicts, others: 'unknown' });
  }
  if (missing > 0) {
    report.gaps.add(`The table has no row for ${count(missing, 'cell')}. List every relation for every mutant.`);
  } else if (looksIncomplete(report)) {
    report.gaps.add(
      'The table knows one killer of a mutant at most, and leaves the other cells unknown. Make it from a full matrix.',
    );
  }
  return report;
}
