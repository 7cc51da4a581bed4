// A table with a row a cell, as `morphrank export` writes it.
import { rejoined } from '../../../model/choose-from.js';
import { isKill, type Outcome } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import type { Row } from '../../input/csv.js';
import type { Reading } from '../../input/text.js';
import { rankOf, RANK, Report, testOf, verdict, type ReportedMutant } from '../../report.js';
import { parseChosenName } from '../../test-name.js';
import { count, listed, quoted } from '../../wording.js';
import { describeMutant, factOf, isEquivalenceHead, type Fact } from './facts.js';
import { allDiffer } from './grid.js';
import { blankOutcome, legendOf, sayLegend, type Legend } from './legend.js';
import type { LongLayout } from './long-layout.js';
import { gatherRows, type LongRows, type MutantRows, type Named } from './long-rows.js';
import { CELL_WORDS, isUsualKill, statusOf } from './marks.js';
import type { TableOptions } from './options.js';
import { removeOriginal } from './original.js';
import { isUnionName } from './summary-names.js';

/** Their own names, or with their owners in front if any two share one. */
function distinctNames(all: Named[], separator: string, say: (example: string) => void): string[] {
  const names = all.map(({ name }) => name);
  if (allDiffer(names)) return names;
  const longer = all.map(({ owner, name }) => (owner ? owner + separator + name : name));
  say(quoted(longer[0]));
  return longer;
}

/** The relations that the user names, or else all but one such as "any" that kills just what the others kill. */
function chooseRelations(
  file: string,
  names: string[],
  { mutants }: LongRows,
  { only, isExport }: LongLayout,
  legend: Legend,
): Set<string> {
  if (only) {
    const wanted = rejoined(only, names);
    const absent = wanted.filter((name) => !names.includes(name));
    if (absent.length === 0) return new Set(wanted);
    const cure = `Choose --columns from: ${listed(names, 50)}.`;
    throw new UserError(`the table has no relation ${listed(absent)}`, { file, cure });
  }
  const unions = names.map((name) => !isExport && isUnionName(name));
  const kills = (rows: MutantRows, test: (relation: number) => boolean): boolean =>
    rows.relations.some((relation, i) => test(relation) && isKill(legend.get(rows.marks[i]) ?? 'unknown'));
  const sumsUp = (own: number): boolean =>
    unions.filter((isUnion) => !isUnion).length > 1 &&
    mutants.every((rows) => kills(rows, (one) => one === own) === kills(rows, (one) => !unions[one]));
  return new Set(names.filter((_, own) => !unions[own] || !sumsUp(own)));
}

/** Refuses two outcomes for one cell and input. `tests` has each relation's position in the report, or -1. */
function verdictsOf(report: Report, rows: MutantRows, tests: number[], legend: Legend): number[] {
  const seen = new Map<number | string, Outcome>();
  const verdicts: number[] = [];
  rows.relations.forEach((relation, i) => {
    const [test, outcome] = [tests[relation], legend.get(rows.marks[i])];
    if (test < 0) return;
    const place = { file: report.file, line: rows.lines[i] };
    if (!outcome) throw new UserError(`${quoted(rows.marks[i])} is no outcome`, { ...place, cure: CELL_WORDS });
    const cell = rows.inputs[i] ? `${test} ${rows.inputs[i]}` : test;
    if ((seen.get(cell) ?? outcome) !== outcome) {
      const cause = `this is a second, different outcome of ${quoted(report.tests[test].name)} on mutant ${quoted(rows.name)}`;
      const cure = 'Keep one row a cell, or tell the rows apart in a column "input". Use one table a source set.';
      throw new UserError(cause, { ...place, cure });
    }
    seen.set(cell, outcome);
    verdicts.push(verdict(test, outcome));
  });
  return verdicts;
}

/** A table does not say that it was made from a first-killer or status-only report, but its cells show it. */
function looksIncomplete({ mutants }: Report): boolean {
  const unsure = mutants.filter(
    ({ verdicts, status }) => !status && verdicts.some((packed) => rankOf(packed) === RANK.unknown),
  );
  const kills = ({ verdicts }: ReportedMutant): number =>
    verdicts.filter((packed) => rankOf(packed) > RANK.unknown).length;
  const held = ({ verdicts }: ReportedMutant): boolean => verdicts.some((packed) => rankOf(packed) === RANK.held);
  if (mutants.every((row) => kills(row) === 0)) return unsure.length > 0;
  return (
    unsure.some((row) => kills(row) === 1) &&
    mutants.every((row) => kills(row) === 0 || (kills(row) === 1 && !held(row)))
  );
}

function noteGaps(report: Report): void {
  const judged = ({ verdicts }: ReportedMutant): number => new Set(verdicts.map(testOf)).size;
  const missing = report.mutants.reduce((sum, row) => sum + report.tests.length - judged(row), 0);
  if (missing > 0) {
    report.gaps.add(`The table has no row for ${count(missing, 'cell')}. List every relation for every mutant.`);
  } else if (looksIncomplete(report)) {
    report.gaps.add(
      'The table knows one killer of a mutant at most, and leaves the other cells unknown. Make it from a full matrix.',
    );
  }
}

function sayLayout(
  file: string,
  { cells: heads }: Row,
  layout: LongLayout,
  facts: number[],
  { inform }: Reading,
): void {
  const { mutant, relation, outcome, inputs } = layout;
  const owners = [...layout.mutantOwners, ...layout.relationOwners];
  if (heads.join() === 'mutant,relation,outcome') return;
  const roles = `${quoted(heads[mutant])} as the mutant, ${quoted(heads[relation])} as the relation and ${quoted(heads[outcome])} as the outcome`;
  const joined = inputs.length > 0 ? ` A relation kills if it does on any ${quoted(heads[inputs[0]])}.` : '';
  const left = heads.filter(
    (name, column) =>
      name !== '' &&
      ![mutant, relation, outcome, ...inputs, ...facts, ...owners].includes(column) &&
      !isEquivalenceHead(name),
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
  const table = await gatherRows(file, header, body, layout);
  const { mutants, relations, tally, facts } = table;
  sayLayout(file, header, layout, facts, reading);
  const legend = legendOf([tally], { file, ...layout });
  sayLegend(legend, { file, ...layout }, reading);
  legend.set('', layout.marksKills || layout.killMarks ? blankOutcome(legend, layout) : 'unknown');

  const sayNamed = (kind: string) => (example: string) =>
    reading.inform(`${file}: several ${kind} share a name, so they are named like ${example}.`);
  const keys = distinctNames(mutants, ' ', sayNamed('mutants'));
  const names = distinctNames(relations, '.', sayNamed('tests'));
  const chosen = chooseRelations(file, names, table, layout, legend);
  const summaries = layout.only ? [] : names.filter((name) => !chosen.has(name));
  if (summaries.length > 0) {
    reading.warn(`${file}: left out, since it only sums up the others: ${listed(summaries)}. Choose with --columns.`);
  }
  const report = new Report(file);
  const tests = names.map((name, i) => (chosen.has(name) ? report.test(name, parseChosenName, relations[i].line) : -1));
  const equivalent = header.cells.findIndex(isEquivalenceHead);
  const fields = facts.map((column) => factOf(header.cells[column])!);
  mutants.forEach((rows, position) => {
    const described = facts.map((column, i): [Fact, string] => [fields[i], rows.first[column]]);
    report.mutants.push({
      mutant: describeMutant(keys[position], described),
      verdicts: verdictsOf(report, rows, tests, legend),
      others: 'unknown',
      status: isUsualKill(rows.first[equivalent] ?? '') ? 'equivalent' : statusOf(rows.marks.find(statusOf) ?? ''),
    });
  });
  if (!layout.isExport) removeOriginal(report, layout, reading);
  noteGaps(report);
  return report;
}
