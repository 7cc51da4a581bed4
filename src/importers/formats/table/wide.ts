// A table with a row a mutant and a column a relation, or the other way round.
import type { MutantStatus } from '../../../model/campaign.js';
import { isKill, type Outcome } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import type { Row } from '../../input/csv.js';
import type { Reading } from '../../input/text.js';
import { Report, verdict, type ReportedMutant } from '../../report.js';
import { parseChosenName } from '../../test-name.js';
import { count, quoted } from '../../wording.js';
import { relationColumnsOf } from './columns.js';
import { describeMutant, factOf, isEquivalenceHead, type Fact } from './facts.js';
import { isBlank, marksOf, SAMPLE, type Column, type Grid } from './grid.js';
import type { Header } from './header.js';
import { ambiguousMarks, blankOutcome, legendOf, sayLegend, type Legend } from './legend.js';
import { CELL_WORDS, isUsualKill, isYesOrNo, markOf, statusOf, TICKS } from './marks.js';
import type { TableOptions } from './options.js';
import { findNameColumn, findRowKind } from './orientation.js';
import { removeOriginal } from './original.js';
import { demandRowAMutant, numberRows, withDistinctMutants } from './row-names.js';
import { namedRows } from './rows.js';
import { hasPassAffix } from './summary-names.js';
import { turn } from './turn.js';

/** The table with a row a mutant, and without totals or notes among those. */
function byMutant(file: string, header: Header, body: Row[], options: TableOptions, reading: Reading): Grid {
  const sample = body
    .slice(0, SAMPLE)
    .filter((row) => !isBlank(row) && row.cells.length > 1 && row.cells.join() !== header.cells.join());
  const nameColumn = findNameColumn(header, sample, options);
  let grid: Grid = { file, header, rows: body, nameColumn };
  const kind = options.rows ?? (options.parseTest ? 'mutants' : findRowKind({ ...grid, rows: sample }, options));
  if (kind === undefined) {
    throw new UserError('the names in this table do not show whether a row is a mutant or a relation', {
      file,
      line: header.line,
      cure: 'Say so with --rows mutants or --rows relations.',
    });
  }
  if (nameColumn < 0) grid = numberRows({ ...grid, rows: body.filter((row) => !isBlank(row)) }, kind, reading);
  grid = { ...grid, rows: namedRows(grid, kind, reading) };
  if (kind === 'relations') return turn(grid, options, reading);
  return options.parseTest ? grid : withDistinctMutants(grid, reading);
}

function legendOfColumns({ file, header }: Grid, columns: Column[], options: TableOptions, reading: Reading): Legend {
  const { killMarks, parseTest } = options;
  const heading = header.groups[columns[0].index] ?? '';
  const isOfPasses = heading.split(' ').length < 4 && hasPassAffix(heading);
  const saysYes = (column: Column): boolean => marksOf(column).some((mark) => isYesOrNo(mark) || TICKS.includes(mark));
  if (
    !killMarks &&
    !parseTest &&
    (isOfPasses || columns.every(({ name }) => hasPassAffix(name))) &&
    columns.some(saysYes)
  ) {
    const head = quoted(isOfPasses ? heading : columns[0].name);
    throw ambiguousMarks(`under ${head}, a 1, a tick or a "true" may be a pass and not a kill`, file);
  }
  const marking = { file, killMarks, takesCounts: options.columns !== undefined };
  const legend = legendOf(
    columns.map(({ tally }) => tally),
    marking,
  );
  sayLegend(legend, marking, reading);
  return legend;
}

/** Returns a function that gives the mutant of a row, from the cells that are no verdicts. */
function describer(grid: Grid, relations: Column[]): (cells: string[]) => Pick<ReportedMutant, 'mutant' | 'status'> {
  const { header, nameColumn } = grid;
  const taken = new Set([nameColumn, ...relations.map(({ index }) => index)]);
  const left = header.cells.map((name, column) => (taken.has(column) ? '' : name));
  const facts = left.flatMap((name, column) => (factOf(name) ? [[factOf(name)!, column] as const] : []));
  const equivalent = left.findIndex(isEquivalenceHead);
  const telling = [
    ...left.flatMap((name, column) => (/^\W*(stat(e|us)|result|outcome|verdict)\W*$/i.test(name) ? column : [])),
    ...relations.flatMap((column) => (marksOf(column).some(statusOf) ? column.index : [])),
  ];
  const statusIn = (cells: string[]): MutantStatus | undefined =>
    isUsualKill(cells[equivalent] ?? '')
      ? 'equivalent'
      : telling.map((column) => statusOf(markOf(cells[column] ?? ''))).find(Boolean);
  return (cells) => {
    const described = facts.map(([fact, column]): [Fact, string] => [fact, cells[column]]);
    return { mutant: describeMutant(cells[nameColumn].normalize(), described), status: statusIn(cells) };
  };
}

export function readWideTable(
  file: string,
  header: Header,
  body: Row[],
  options: TableOptions,
  reading: Reading,
): Report {
  const grid = byMutant(file, header, body, options, reading);
  demandRowAMutant(grid);
  const columns = relationColumnsOf(grid, options, reading);
  const legend = legendOfColumns(grid, columns, options, reading);
  const blank = options.parseTest ? 'held' : blankOutcome(legend, options);
  const report = new Report(file);
  const tests = columns.map(({ name }) => report.test(name, options.parseTest ?? parseChosenName, header.line));
  const describe = describer(grid, columns);
  const mutants = new Map<string, ReportedMutant>();
  const known = new Map<string, Outcome | undefined>();
  let gaps = 0;
  for (const { cells, line } of grid.rows) {
    const key = cells[grid.nameColumn].normalize();
    if (!mutants.has(key)) mutants.set(key, { ...describe(cells), verdicts: [], others: blank });
    const { verdicts, status } = mutants.get(key)!;
    columns.forEach(({ index, name }, position) => {
      const cell = cells[index] ?? '';
      if (!known.has(cell)) known.set(cell, legend.get(markOf(cell)));
      const outcome = known.get(cell);
      if (outcome !== undefined) verdicts.push(verdict(tests[position], outcome));
      else if (cell.trim() !== '') {
        throw new UserError(`${quoted(cell)} in column ${quoted(grid.lines ? cells[0] : name)} is no outcome`, {
          file,
          line: grid.lines?.[index] ?? line,
          cure: `${CELL_WORDS} If ${quoted(name)} is no relation, pick the right ones with --columns.`,
        });
      } else {
        if (grid.runs !== undefined) verdicts.push(verdict(tests[position], blank));
        if (blank === 'unknown' && !status) gaps++;
      }
    });
  }
  for (const mutant of mutants.values()) report.mutants.push(mutant);
  removeOriginal(report, options, reading);
  if (gaps > 0) {
    const cure = [...legend.values()].some(isKill) ? '' : ' If a blank is a kill, give --kill-marks "".';
    const cells = count(gaps, 'blank cell');
    reading.warn(`${file}: ${cells} stored as unknown, since the table marks survivals elsewhere.${cure}`);
  }
  return report;
}
