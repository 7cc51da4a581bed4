// A table with a row a mutant and a column a relation.
import type { Mutant } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import { plainName, type Row } from '../input/csv.js';
import type { Reading } from '../input/text.js';
import { Report, verdict } from '../report.js';
import { parseChosenName, type ReportedTest } from '../test-name.js';
import { count, listed, quoted } from '../wording.js';
import { CELL_WORDS, MUTANT_COLUMN, outcomeOf } from './table-cells.js';
import { mutantRows } from './table-rows.js';

export interface WideOptions {
  /** The columns that are relations. */
  columns?: string[];
  /** Set for a tool's own table: every column but the tool's totals is a test, and a blank is no kill. */
  parseTest?: (name: string) => ReportedTest;
}

const FACTS = new Map<string, Exclude<keyof Mutant, 'column' | 'endLine' | 'endColumn'>>([
  ['file', 'file'],
  ['class', 'className'],
  ['classname', 'className'],
  ['method', 'method'],
  ['line', 'line'],
  ['linenumber', 'line'],
  ['operator', 'operator'],
  ['mutator', 'operator'],
  ['original', 'original'],
  ['replacement', 'replacement'],
  ['description', 'description'],
]);
const EQUIVALENT = /^equiv(alent)?$/;
const SUMMARY = /^(totals?|source|state|status|equiv|equivalent|notes?|comments?)$/;
/** Words that, in a spreadsheet's header, describe the mutant and not a relation. */
const ABOUT_MUTANT =
  /^(?!test|mr)(.*[_ ])?(total|kills|killed|alive|live|survived|exception|equivalent|mutants?|mutation_?test)([_ ].*)?$/i;

function namedColumns(file: string, header: Row, names: string[]): number[] {
  const { cells, line } = header;
  return [...new Set(names)].map((name) => {
    const column = cells.includes(name)
      ? cells.indexOf(name)
      : cells.findIndex((cell) => plainName(cell) === plainName(name));
    if (column >= 0 && name !== '') return column;
    throw new UserError(`the table has no column ${quoted(name)}`, {
      file,
      line,
      cure: `Choose --columns from: ${listed(cells.filter(Boolean), 50)}.`,
    });
  });
}

/** A column of marks with a slip in it stays a relation, so that the slip is reported and the column not lost. */
function holdsMarks(rows: Row[], column: number, name: string): boolean {
  let marks = 0;
  let others = 0;
  for (const { cells } of rows) {
    if (outcomeOf(cells[column]) !== undefined) marks++;
    else if (cells[column].trim() !== '') others++;
  }
  return others === 0 || (marks >= others && !/^(sum|count|score|index|no|nr)$/.test(plainName(name)));
}

function guessColumns(header: Row, rows: Row[], nameColumn: number, ownTable: boolean): number[] {
  const total = header.cells.map(plainName).lastIndexOf('total');
  return header.cells.flatMap((name, column) => {
    if (column === nameColumn || name === '') return [];
    if (ownTable && total >= 0) return column < total ? column : [];
    if (SUMMARY.test(plainName(name))) return [];
    const aside = FACTS.has(plainName(name)) || ABOUT_MUTANT.test(name) || /^Unnamed: \d+$/.test(name);
    return !aside && holdsMarks(rows, column, name) ? column : [];
  });
}

function describe(key: string, cells: string[], facts: [number, string][]): Mutant {
  const told = facts.filter(([column]) => cells[column]).map(([column, field]) => [field, cells[column]]);
  const { line, ...texts } = Object.fromEntries(told) as Record<string, string>;
  return { ...texts, key, label: key, line: /^\d{1,9}$/.test(line ?? '') ? Number(line) : undefined };
}

export function readWideTable(file: string, header: Row, body: Row[], options: WideOptions, reading: Reading): Report {
  const names = header.cells;
  const plain = names.map(plainName);
  const nameColumn = Math.max(
    0,
    plain.findIndex((name) => MUTANT_COLUMN.test(name)),
  );
  const rows = mutantRows(file, header, body, nameColumn, reading);
  const ownTable = options.parseTest !== undefined;
  const columns = options.columns
    ? namedColumns(file, header, options.columns)
    : guessColumns(header, rows, nameColumn, ownTable);
  const place = { file, line: header.line };
  if (columns.length === 0) {
    throw new UserError('no column of this table holds the kills of a relation', {
      ...place,
      cure: `Name the columns with --columns. ${CELL_WORDS}`,
    });
  }
  const taken = new Set(columns);
  const left = names.flatMap((name, column) =>
    name !== '' && column !== nameColumn && !taken.has(column) ? column : [],
  );
  if (!options.columns && !ownTable) {
    const namesOf = (some: number[]): string =>
      listed(
        some.map((column) => names[column]),
        50,
      );
    const leftOut = left.length > 0 ? ` Left out: ${namesOf(left)}.` : '';
    (leftOut ? reading.warn : reading.inform)(
      `${file}: columns taken as relations: ${namesOf(columns)}.${leftOut} Choose others with --columns.`,
    );
  }

  const report = new Report(file);
  columns.forEach((column, position) => {
    if (report.test(names[column], options.parseTest ?? parseChosenName, header.line) === position) return;
    throw new UserError(`two columns are named ${quoted(names[column])}`, { ...place, cure: 'Rename one.' });
  });
  // Where survivals are written out, a blank is a gap. Where only kills are marked, it is a survival.
  const blanksAreGaps =
    !ownTable && rows.some(({ cells }) => columns.some((column) => outcomeOf(cells[column]) === 'held'));
  const facts = left.flatMap((column): [number, string][] =>
    FACTS.has(plain[column]) ? [[column, FACTS.get(plain[column])!]] : [],
  );
  const equivalent = left.find((column) => EQUIVALENT.test(plain[column]));
  const state = left.find((column) => /^stat(e|us)$/.test(plain[column]));
  let gaps = 0;
  for (const { cells, line } of rows) {
    const verdicts: number[] = [];
    columns.forEach((column, test) => {
      const outcome = outcomeOf(cells[column]);
      if (outcome !== undefined) verdicts.push(verdict(test, outcome));
      else if (cells[column].trim() === '') gaps += Number(blanksAreGaps);
      else {
        throw new UserError(`${quoted(cells[column])} in column ${quoted(names[column])} is no outcome`, {
          file,
          line,
          cure: `${CELL_WORDS} If the column is no relation, pick the right ones with --columns.`,
        });
      }
    });
    const isEquivalent =
      (equivalent !== undefined && outcomeOf(cells[equivalent]) === 'failed') ||
      (state !== undefined && /^equiv/i.test(cells[state]));
    report.mutants.push({
      mutant: describe(cells[nameColumn].normalize(), cells, facts),
      verdicts,
      others: blanksAreGaps ? 'unknown' : 'held',
      status: isEquivalent ? 'equivalent' : undefined,
    });
  }
  if (gaps > 0)
    reading.warn(`${file}: ${count(gaps, 'blank cell')} stored as unknown, since the table marks survivals elsewhere.`);
  return report;
}
