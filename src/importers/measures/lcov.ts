// An LCOV tracefile: lines and branches, of one run or of several named tests.
import { UserError } from '../../model/user-error.js';
import { readLines, type Reading } from '../input/text.js';
import { parseChosenName } from '../test-name.js';
import type { Measure } from './measure.js';

type Run = Required<Pick<Measure, 'statement' | 'missed' | 'branch'>>;

const LINE = /^DA:(\d+),(-?\d[\d.e+]*)(?:,|$)/;
/** A branch's name is free text, so its count is read from the right. */
const BRANCH = /^BRDA:(\d+,.*),(-|-?\d[\d.e+]*)$/;

export async function readLcov(file: string, reading: Reading): Promise<Measure[]> {
  const runs = new Map<string, Run>();
  let name = '';
  let record: { source: string; run: Run; line: number } | undefined;
  const damaged = (cause: string, line: number): UserError =>
    new UserError(`${cause}: the tracefile is truncated or damaged`, { file, line, cure: 'Write it again.' });
  await readLines(file, reading, (raw, line) => {
    const text = raw.trim();
    if (text.startsWith('TN:')) name = text.slice(3).trim();
    else if (text === 'end_of_record') record = undefined;
    else if (text.startsWith('SF:')) {
      if (record) throw damaged('this record has no end_of_record', record.line);
      if (!runs.has(name)) runs.set(name, { statement: new Set(), missed: new Set(), branch: new Set() });
      record = { source: text.slice(3).replaceAll('\\', '/'), run: runs.get(name)!, line };
    } else if (/^(BR)?DA:/.test(text)) {
      const isLine = text.startsWith('DA');
      const match = (isLine ? LINE : BRANCH).exec(text);
      if (!match || !record) throw damaged('this count cannot be read', line);
      if (Number(match[2]) > 0) record.run[isLine ? 'statement' : 'branch'].add(`${record.source}:${match[1]}`);
      else if (isLine) record.run.missed.add(`${record.source}:${match[1]}`);
    }
  });
  if (record) throw damaged('this record has no end_of_record', record.line);
  return [...runs].map(([title, run]) =>
    runs.size > 1 ? { ...run, test: parseChosenName(title) } : { ...run, titles: [title] },
  );
}
