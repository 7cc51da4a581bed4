// A table with a row a cell, as `morphrank export` writes it.
import { UserError } from '../../model/user-error.js';
import { isTotal, plainName, type Row } from '../input/csv.js';
import { LIMITS, pastLimit } from '../input/limits.js';
import { rankOf, RANK, Report, testOf, verdict, type ReportedMutant } from '../report.js';
import { parseChosenName } from '../test-name.js';
import { count, listed, quoted } from '../wording.js';
import { CELL_WORDS, isBlank, MUTANT_COLUMN, outcomeOf } from './table-cells.js';

const COLUMNS = [MUTANT_COLUMN, /^(relation|test|mr)(name|id)?$/, /^(outcome|result|verdict|status|killed)$/];

/** Where mutant, relation and outcome stand; undefined for the header of another kind of table. */
export function longColumns({ cells }: Row): number[] | undefined {
  const columns = COLUMNS.map((pattern) => cells.findIndex((cell) => pattern.test(plainName(cell))));
  return columns.includes(-1) ? undefined : columns;
}

/** Refuses two outcomes for one cell, and notes the cells that have none. */
function checkCells(report: Report, lines: Map<ReportedMutant, number[]>): void {
  let missing = 0;
  for (const row of report.mutants) {
    const seen = new Map<number, number>();
    row.verdicts.forEach((packed, position) => {
      if ((seen.get(testOf(packed)) ?? packed) !== packed) {
        const cell = `${quoted(report.tests[testOf(packed)].name)} on mutant ${quoted(row.mutant.key)}`;
        throw new UserError(`this is a second, different outcome of ${cell}`, {
          file: report.file,
          line: lines.get(row)![position],
          cure: 'Keep one row a cell, and one table a source set.',
        });
      }
      seen.set(testOf(packed), packed);
    });
    missing += report.tests.length - seen.size;
  }
  if (missing > 0) {
    report.gaps.add(`The table has no row for ${count(missing, 'cell')}. List every relation for every mutant.`);
  }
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

export async function readLongTable(
  file: string,
  header: Row,
  body: AsyncIterable<Row[]>,
  only?: string[],
): Promise<Report> {
  const columns = longColumns(header)!;
  const report = new Report(file);
  const mutants = new Map<string, ReportedMutant>();
  const lines = new Map<ReportedMutant, number[]>();
  const wanted = only && new Set(only);
  let note: Row | undefined;
  for await (const rows of body) {
    for (const row of rows) {
      const { cells, line } = row;
      const [key = '', relation = '', word] = columns.map((column) =>
        (cells[column] as string | undefined)?.normalize(),
      );
      const outcome = word === '' ? 'unknown' : outcomeOf(word ?? '');
      if (key === '' || relation === '' || outcome === undefined) {
        if (isBlank(row) || isTotal(cells.find(Boolean)!) || word === header.cells[columns[2]]) continue;
        if (cells.filter(Boolean).length === 1 && cells[0].includes(' ')) {
          note ??= row;
          continue;
        }
        if (word && outcome === undefined)
          throw new UserError(`${quoted(word)} is no outcome`, { file, line, cure: CELL_WORDS });
        note = row;
      }
      if (note) {
        throw new UserError('this row lacks a mutant, a relation or an outcome: the table is truncated or damaged', {
          file,
          line: note.line,
          cure: 'Complete or remove the row.',
        });
      }
      if (wanted && !wanted.has(relation)) continue;
      let mutant = mutants.get(key);
      if (!mutant) {
        if (key.length > LIMITS.name) throw pastLimit('name', file, line);
        mutant = { mutant: { key, label: key }, verdicts: [], others: 'unknown' };
        mutants.set(key, mutant);
        lines.set(mutant, []);
        report.mutants.push(mutant);
      }
      mutant.verdicts.push(verdict(report.test(relation, parseChosenName, line), outcome!));
      lines.get(mutant)!.push(line);
    }
  }
  const absent = only?.filter((name) => report.findTest(name) === undefined) ?? [];
  if (absent.length > 0)
    throw new UserError(`the table has no relation ${listed(absent)}`, { file, cure: 'Check --columns.' });
  checkCells(report, lines);
  if (report.gaps.size === 0 && looksIncomplete(report)) {
    report.gaps.add(
      'The table knows one killer of a mutant at most, and leaves the other cells unknown. Make it from a full matrix.',
    );
  }
  return report;
}
