// Major's CSV files. It quotes nothing, even in a test's name, so they are read by lines.
import { UserError } from '../../model/user-error.js';
import { isTotal, unquote } from '../input/csv.js';
import { readLines, type Reading } from '../input/text.js';
import { headerOf, kindOfHeader } from '../recognize.js';
import { quoted } from '../wording.js';

export type Kill = 'FAIL' | 'EXC' | 'TIME';
export type Status = Kill | 'LIVE' | 'UNCOV';

export interface MajorTest {
  name: string;
  timeMs?: number;
}

const KILLS = ['FAIL', 'EXC', 'TIME'];
const STATUSES = [...KILLS, 'LIVE', 'UNCOV'];

function damaged(cause: string, file: string, line?: number): UserError {
  return new UserError(`${cause}: the file is truncated or damaged`, {
    file,
    line,
    cure: 'Import it as Major wrote it.',
  });
}

function numberOf(cell: string | undefined): number | undefined {
  return /^\d{1,9}([.,]0+)?$/.test(cell ?? '') ? parseInt(cell!) : undefined;
}

interface Table {
  header: string[];
  delimiter: string;
}

/** Visits the rows below the header, without blank ones, notes and totals. `pieces` are still quoted. */
async function readRows(
  file: string,
  reading: Reading,
  visit: (cells: string[], line: number, table: Table, pieces: string[]) => void,
): Promise<void> {
  let table: Table | undefined;
  await readLines(file, reading, (text, line) => {
    if (!table) {
      if (kindOfHeader(text)) table = { header: headerOf(text), delimiter: /[,;\t]/.exec(text)![0] };
      return;
    }
    const pieces = text.split(table.delimiter);
    while (pieces.length > 0 && unquote(pieces.at(-1)!) === '') pieces.pop();
    const cells = pieces.map(unquote);
    if (numberOf(cells[0]) !== undefined) return visit(cells, line, table, pieces);
    const isNote = cells.length === 1 && /^[\p{L}#].* /u.test(cells[0]);
    if (cells.length > 0 && !isNote && !isTotal(cells[0])) throw damaged('this row begins with no number', file, line);
  });
}

/** A kill map or a coverage map. `kill` is undefined where the map has two columns. */
export async function readPairs(
  file: string,
  reading: Reading,
  visit: (test: number, mutant: number, kill: Kill | undefined, line: number) => void,
): Promise<void> {
  await readRows(file, reading, (cells, line, { header }) => {
    const mutant = numberOf(cells[1]);
    const kill = cells[2]?.toUpperCase();
    if (mutant === undefined || cells.length !== header.length) throw damaged('this is no whole row', file, line);
    if (kill !== undefined && !KILLS.includes(kill)) throw damaged(`${quoted(kill)} is no kind of kill`, file, line);
    visit(parseInt(cells[0]), mutant, kill as Kill | undefined, line);
  });
}

export async function readStatuses(
  file: string,
  reading: Reading,
): Promise<Map<number, { status: Status; line: number }>> {
  const statuses = new Map<number, { status: Status; line: number }>();
  await readRows(file, reading, ([id, word = ''], line) => {
    const status = word.toUpperCase() as Status;
    if (!STATUSES.includes(status)) throw damaged(`${quoted(word)} is no status of Major`, file, line);
    if ((statuses.get(parseInt(id))?.status ?? status) !== status) {
      throw damaged(`mutant ${id} has a second status`, file, line);
    }
    statuses.set(parseInt(id), { status, line });
  });
  return statuses;
}

export function isKilled(status: Status | undefined): status is Kill {
  return KILLS.includes(status ?? '');
}

export async function readTestMap(file: string, reading: Reading): Promise<Map<number, MajorTest>> {
  const tests = new Map<number, MajorTest>();
  await readRows(file, reading, (cells, line, { header, delimiter }, pieces) => {
    const timed = header[2] === 'runtime';
    const name = unquote(pieces.slice(1, timed ? -1 : undefined).join(delimiter));
    const timeMs = timed ? numberOf(cells.at(-1)) : undefined;
    const cut = name.includes('[') && !name.includes(']');
    if (name === '' || cut || (timed && timeMs === undefined)) throw damaged('this is no whole row', file, line);
    if (tests.has(parseInt(cells[0]))) throw damaged(`test ${cells[0]} is listed twice`, file, line);
    tests.set(parseInt(cells[0]), { name, timeMs });
  });
  return tests;
}

/** The whole numbers of summary.csv or results.csv, by their columns' names in lower case. */
export async function readFigures(file: string, reading: Reading): Promise<Record<string, number | undefined>[]> {
  const rows: Record<string, number | undefined>[] = [];
  await readRows(file, reading, (cells, line, { header }) => {
    if (cells.length < header.length) throw damaged('this is no whole row', file, line);
    rows.push(Object.fromEntries(header.map((name, column) => [name, numberOf(cells[column])])));
  });
  return rows;
}
