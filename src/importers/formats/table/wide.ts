// A table with a row a mutant and a column a relation, or the other way round.
import type { Outcome } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import { plainName, type Row } from '../../input/csv.js';
import type { Reading } from '../../input/text.js';
import { Report, verdict } from '../../report.js';
import { parseChosenName } from '../../test-name.js';
import { count, quoted } from '../../wording.js';
import { relationColumnsOf, type Column } from './columns.js';
import type { Header } from './header.js';
import {
  ambiguousMarks,
  CELL_WORDS,
  isYesOrNo,
  legendOf,
  markOf,
  sayLegend,
  usualOutcome,
  type Legend,
} from './marks.js';
import { describeMutant, factOf, hasPassAffix } from './names.js';
import type { TableOptions } from './options.js';
import { byMutant } from './orientation.js';
import { demandRowAMutant } from './rows.js';

function legendOfColumns(file: string, columns: Column[], options: TableOptions, reading: Reading): Legend {
  const { killMarks, parseTest } = options;
  if (
    !killMarks &&
    !parseTest &&
    columns.every(({ name }) => hasPassAffix(name)) &&
    columns.some(({ tally }) => [...tally.keys()].some(isYesOrNo))
  ) {
    throw ambiguousMarks(`under ${quoted(columns[0].name)}, a 1 or a "true" may be a pass and not a kill`, file);
  }
  const marking = { file, killMarks, takesCounts: options.columns !== undefined };
  const legend = legendOf(
    columns.map(({ tally }) => tally),
    marking,
  );
  sayLegend(legend, marking, reading);
  return legend;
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
  const legend = legendOfColumns(file, columns, options, reading);
  const report = new Report(file);
  for (const { name } of columns) report.test(name, options.parseTest ?? parseChosenName, header.line);

  // Where survivals are written out, a blank is a gap. Where only kills are marked, it is a survival.
  const blanksAreGaps = !options.parseTest && [...legend.values()].includes('held');
  const taken = new Set(columns.map(({ index }) => index));
  const left = grid.header.cells.map((name, column) => (taken.has(column) || column === grid.nameColumn ? '' : name));
  const facts = left.flatMap((name, column) => (factOf(name) ? [[factOf(name)!, column] as const] : []));
  const equivalent = left.findIndex((name) => /^(is)?equiv(alent)?$/.test(plainName(name)));
  const state = left.findIndex((name) => /^stat(e|us)$/.test(plainName(name)));
  const known = new Map<string, Outcome | undefined>();
  let gaps = 0;
  for (const { cells, line } of grid.rows) {
    const verdicts: number[] = [];
    columns.forEach(({ index, name }, test) => {
      const cell = cells[index];
      if (!known.has(cell)) known.set(cell, legend.get(markOf(cell)));
      const outcome = known.get(cell);
      if (outcome !== undefined) verdicts.push(verdict(test, outcome));
      else if (cell.trim() === '') gaps += Number(blanksAreGaps);
      else {
        throw new UserError(`${quoted(cell)} in column ${quoted(grid.lines ? cells[0] : name)} is no outcome`, {
          file,
          line: grid.lines?.[index] ?? line,
          cure: `${CELL_WORDS} If ${quoted(name)} is no relation, pick the right ones with --columns.`,
        });
      }
    });
    const isEquivalent = usualOutcome(cells[equivalent] ?? '') === 'failed' || /^equiv/i.test(cells[state] ?? '');
    report.mutants.push({
      mutant: describeMutant(
        cells[grid.nameColumn].normalize(),
        facts.map(([fact, column]) => [fact, cells[column]]),
      ),
      verdicts,
      others: blanksAreGaps ? 'unknown' : 'held',
      status: isEquivalent ? 'equivalent' : undefined,
    });
  }
  if (gaps > 0) {
    reading.warn(`${file}: ${count(gaps, 'blank cell')} stored as unknown, since the table marks survivals elsewhere.`);
  }
  return report;
}
