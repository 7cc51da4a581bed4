// How long tests took: from JUnit XML, as Surefire, Gradle, Jest and Vitest write it, or from a table.
import { UserError } from '../../model/user-error.js';
import { isTotal, plainName, readAllRows } from '../input/csv.js';
import type { Reading } from '../input/text.js';
import { readXml } from '../input/xml.js';
import { timeColumns } from '../recognize.js';
import { parseChosenName, testOfClass } from '../test-name.js';
import { quoted } from '../wording.js';
import type { Measure } from './measure.js';

/** `1,234` is refused unless `decimal` says which sign a comma is. Among decimal commas, `1.234` groups thousands. */
function numberOf(text: string, decimal?: ',' | '.'): number | undefined {
  const bare = text.replace(/[\s'’]/g, '');
  const isGrouped = (sign: string): boolean => /^[1-9]\d{0,2}[.,]\d{3}$/.test(bare) && bare.includes(sign);
  let plain = bare;
  if (/^\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})$/.test(bare) || (decimal === '.' && isGrouped(',')))
    plain = bare.replaceAll(',', '');
  else if (/^\d{1,3}((\.\d{3})+,\d+|(\.\d{3}){2,})$/.test(bare) || (decimal === ',' && isGrouped('.')))
    plain = bare.replaceAll('.', '').replace(',', '.');
  else if (decimal === ',' || !isGrouped(',')) plain = bare.replace(',', '.');
  return /^(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(plain) ? Number(plain) : undefined;
}

/** The sign that some of these numbers use for decimals beyond doubt, if they agree on one. */
function decimalSignOf(numbers: string[]): ',' | '.' | undefined {
  const signs = new Set(
    numbers.flatMap(
      (text) =>
        /(?:^0|\d{4}|[.,]\d{3})([.,])\d+$|\d([.,])(?:\d{1,2}|\d{4,})$/
          .exec(text.replace(/^\d{1,3}([.,])\d{3}(\1\d{3})+$/, ''))
          ?.slice(1)
          .find(Boolean) ?? [],
    ),
  );
  return signs.size === 1 ? ([...signs][0] as ',' | '.') : undefined;
}

function noTime(text: string, file: string, line: number): UserError {
  return new UserError(`${quoted(text)} is no time, or can be read in two ways`, {
    file,
    line,
    cure: 'Write a number such as 1234.5, without thousands separators.',
  });
}

export async function readJunit(file: string, reading: Reading): Promise<Measure[]> {
  const measures: Measure[] = [];
  let suite: string | undefined;
  let current: Measure | undefined;
  await readXml(file, reading, {
    open(element, { name = '', classname, time }, line) {
      if (element === 'testsuite') suite = name;
      else if (element === 'skipped' && current) current.timeMs = undefined;
      if (element !== 'testcase') return;
      current = undefined;
      if (!time?.trim()) return;
      // Surefire writes three decimals in the machine's locale.
      const seconds = numberOf(time, time.includes(',') ? ',' : '.');
      if (seconds === undefined) throw noTime(time, file, line);
      // Gradle ends even a Kotlin sentence with its parameter list.
      const text = name.trim().normalize();
      const title = text.replace(/(?<=\S)\(\)$/, '');
      current = { test: testOfClass((classname || suite)?.normalize() || null, title, text), timeMs: seconds * 1000 };
      measures.push(current);
    },
  });
  return measures.filter(({ timeMs }) => timeMs !== undefined);
}

export async function readTimesTable(file: string, reading: Reading): Promise<Measure[]> {
  const rows = (await readAllRows(file, reading)).filter(({ cells }) => cells.some(Boolean));
  const top = rows.findIndex(({ cells }) => timeColumns(cells.map(plainName)));
  if (top < 0) {
    throw new UserError('the header gives no unit of time', {
      file,
      line: rows[0]?.line,
      cure: 'Begin the table with relation,ms or relation,seconds.',
    });
  }
  const header = rows[top].cells;
  const columns = timeColumns(header.map(plainName))!;
  const body = rows.slice(top + 1).filter(({ cells }) => cells.join() !== header.join());
  const decimal = decimalSignOf(body.map(({ cells }) => cells[columns.time] ?? ''));
  const lines = new Map<string, number>();
  return body.flatMap(({ cells, line }): Measure[] => {
    const [name = '', text = ''] = [cells[columns.name], cells[columns.time]];
    // A row without a time is a note, or a relation that was not timed.
    if (text === '' || name === '' || (isTotal(name) && line === body.at(-1)!.line)) return [];
    // An unquoted comma in a number makes a cell too many.
    const surplus = cells.slice(header.findLastIndex(Boolean) + 1).filter((cell) => /^\d/.test(cell));
    const time = surplus.length === 0 ? numberOf(text, decimal) : undefined;
    if (time === undefined) throw noTime([text, ...surplus].join(','), file, line);
    if (lines.has(name)) {
      throw new UserError(`${quoted(name)} already stands in line ${lines.get(name)}`, {
        file,
        line,
        cure: 'Give each relation one row.',
      });
    }
    lines.set(name, line);
    return [{ test: parseChosenName(name.normalize()), timeMs: time * columns.unitMs }];
  });
}
