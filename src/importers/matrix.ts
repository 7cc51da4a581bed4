// Joins reports into one kill matrix of relations.
import type { MutantRow, MutantStatus, RelationRecord } from '../model/campaign.js';
import { LETTER } from '../model/outcome.js';
import { UserError } from '../model/user-error.js';
import { LIMITS, pastLimit } from './input/limits.js';
import type { Reading } from './input/text.js';
import { classSetUps, nameRelations, type Naming } from './relation-names.js';
import { PRECEDENCE, RANK, rankOf, testOf, type Report } from './report.js';
import type { ReportedTest } from './test-name.js';
import { count, listed, quoted } from './wording.js';

export interface ImportedMatrix {
  relations: RelationRecord[];
  mutants: MutantRow[];
}

/** Stands for a relation that a report does not know, until another report has had its say. */
const ABSENT = ' ';
const CODES = PRECEDENCE.map((outcome) => LETTER[outcome].charCodeAt(0));
const LETTERS_BY_RANK = ABSENT + String.fromCharCode(...CODES);
const STATUS_PRECEDENCE: (MutantStatus | undefined)[] = [
  'not-run',
  'uncovered',
  'survived',
  undefined,
  'timeout',
  'crashed',
  'nonviable',
  'equivalent',
  'killed',
];

/** `columns` gives each test's relation, or -1. */
function* rowsOf(
  report: Report,
  columns: number[],
  width: number,
  setUps: Map<number, number[]>,
): Generator<MutantRow> {
  const sizes = new Int32Array(width);
  for (const column of columns) if (column >= 0) sizes[column]++;
  const ranks = new Int8Array(width);
  const given = new Int32Array(width);
  const lastRow = new Int32Array(columns.length).fill(-1);
  const letters = Buffer.alloc(width);
  for (const [row, { mutant, verdicts, others, status, changed }] of report.mutants.entries()) {
    ranks.fill(0);
    given.fill(0);
    const add = (test: number, rank: number): void => {
      const column = columns[test];
      if (column < 0) return;
      if (lastRow[test] !== row) given[column]++;
      lastRow[test] = row;
      if (rank > ranks[column]) ranks[column] = rank;
    };
    for (const packed of verdicts) add(testOf(packed), rankOf(packed));
    let killedInSetUp = false;
    for (const packed of setUps.size > 0 ? verdicts : []) {
      const members = rankOf(packed) >= RANK.unknown ? setUps.get(testOf(packed)) : undefined;
      for (const test of members ?? []) if (lastRow[test] !== row) add(test, RANK.unknown);
      killedInSetUp ||= members !== undefined && rankOf(packed) >= RANK.failed;
    }
    for (let column = 0; column < width; column++) {
      const rank = given[column] < sizes[column] ? Math.max(ranks[column], RANK[others]) : ranks[column];
      letters[column] = sizes[column] === 0 ? ABSENT.charCodeAt(0) : CODES[rank];
    }
    yield { ...mutant, outcomes: letters.toString('latin1'), status: killedInSetUp ? 'killed' : status, changed };
  }
}

function mergeInto(row: MutantRow, more: MutantRow): void {
  const stronger = (a: string, b: string): string => (LETTERS_BY_RANK.indexOf(a) > LETTERS_BY_RANK.indexOf(b) ? a : b);
  row.outcomes = [...row.outcomes].map((letter, column) => stronger(letter, more.outcomes[column])).join('');
  if (STATUS_PRECEDENCE.indexOf(more.status) > STATUS_PRECEDENCE.indexOf(row.status)) row.status = more.status;
}

/** Reports may share mutants or tests. Two that share both are two runs, whose verdicts must not be mixed. */
function refuseRepeat(earlier: Report, later: Report, row: MutantRow): void {
  const names = new Set(earlier.tests.map(({ name }) => name));
  const shared = later.tests.find(({ name }) => names.has(name));
  if (!shared && names.size + later.tests.length > 0) return;
  const what = `${shared ? `test ${quoted(shared.name)} on ` : ''}mutant ${quoted(row.label ?? row.description ?? row.key)}`;
  throw new UserError(`this and ${earlier.file} both report ${what}, so they are different runs`, {
    file: later.file,
    cure: 'Import them one at a time, each with its own --sources or --revision.',
  });
}

function relationsOf(tests: ReportedTest[], names: (string | null)[], times: (number | undefined)[]): RelationRecord[] {
  const relations = new Map<string, RelationRecord>();
  names.forEach((name, position) => {
    if (name === null) return;
    const relation = relations.get(name) ?? { name, timeMs: 0, tests: [] };
    relations.set(name, relation);
    const { name: own, className, method, members } = tests[position];
    relation.tests.push(...(members ?? [{ name: own, className, method }]));
    const timeMs = times[position];
    relation.timeMs = timeMs === undefined || relation.timeMs === null ? null : relation.timeMs + timeMs;
  });
  return [...relations.values()];
}

const alphabetically = (a: { name: string }, b: { name: string }): number => (a.name < b.name ? -1 : 1);

export function buildMatrix(reports: Report[], naming: Naming, reading: Reading): ImportedMatrix {
  const setUps = reports.map(({ tests }) =>
    naming.per === 'method' ? classSetUps(tests) : new Map<number, number[]>(),
  );
  const byName = new Map<string, ReportedTest>();
  const timesMs = new Map<string, number>();
  reports.forEach((report, index) => {
    report.tests.forEach((test, position) => setUps[index].has(position) || byName.set(test.name, test));
    for (const [position, timeMs] of report.timesMs) timesMs.set(report.tests[position].name, timeMs);
  });
  const containers = reports.flatMap((report, index) =>
    [...setUps[index].keys()].map((test) => report.tests[test].name),
  );
  if (containers.length > 0)
    reading.inform(`These only hold other tests, and are no relations: ${listed(new Set(containers), 3)}.`);
  const tests = [...byName.values()];
  const names = nameRelations(tests, naming, reading);
  const times = tests.map(({ name }) => timesMs.get(name));
  const relations = relationsOf(tests, names, times);
  if (reports.some(({ ordered }) => !ordered)) {
    // Positions decide how a seed breaks ties, so equal verdicts must give equal positions.
    for (const named of [relations, ...relations.map((relation) => relation.tests)]) named.sort(alphabetically);
  }
  const places = new Map<string | null, number>(relations.map(({ name }, column) => [name, column]));
  const columnOf = new Map(tests.map(({ name }, position) => [name, places.get(names[position])]));

  const mutants = new Map<string, MutantRow>();
  const reporters = new Map<string, Report[]>();
  reports.forEach((report, index) => {
    if ((mutants.size + report.mutants.length) * relations.length > LIMITS.cells) throw pastLimit('cells', report.file);
    const columns = report.tests.map(({ name }, test) => (setUps[index].has(test) ? -1 : (columnOf.get(name) ?? -1)));
    const compared = new Set<Report>();
    let setUpKills = 0;
    for (const row of rowsOf(report, columns, relations.length, setUps[index])) {
      if (setUps[index].size > 0 && row.status === 'killed') setUpKills++;
      const earlier = reporters.get(row.key) ?? [];
      for (const other of earlier) {
        if (!compared.has(other)) refuseRepeat(other, report, row);
        compared.add(other);
      }
      if (earlier.length > 0) mergeInto(mutants.get(row.key)!, row);
      else mutants.set(row.key, row);
      if (reports.length > 1) reporters.set(row.key, [...earlier, report]);
    }
    if (setUpKills > 0) {
      reading.warn(
        `The set-up of a test class failed on ${count(setUpKills, 'mutant')}. Its tests gave no verdict, so their cells are unknown.`,
      );
    }
  });
  if (reports.length > 1) {
    for (const row of mutants.values()) row.outcomes = row.outcomes.replaceAll(ABSENT, LETTER.unknown);
  }
  return { relations, mutants: [...mutants.values()] };
}
