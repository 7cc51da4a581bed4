// PIT's mutations.csv: no header, and one killer at most. Old versions quote nothing, so it is read by lines.
import { UserError } from '../../model/user-error.js';
import { isTotal, unquote } from '../input/csv.js';
import { LIMITS, pastLimit } from '../input/limits.js';
import { readLines, type Reading } from '../input/text.js';
import { Report, verdict } from '../report.js';
import { parseTestName } from '../test-name.js';
import { FIRST_KILLER, PitMutants } from './pit-mutants.js';
import { endsInArguments, isOpen } from './pit-test-list.js';

const FIELD = String.raw`([^,;\t]{0,1000})[,;\t]`;
/** Source file, class, mutator, method, line, status and killer. */
export const PIT_RECORD = new RegExp(
  String.raw`^${FIELD.repeat(4)} *"?(\d{1,9})(?:\.0)?"? *[,;\t] *"?([A-Z]{2,}(?:_[A-Z]+)+|[A-Z]{3,})"? *([,;\t])(.*)$`,
  's',
);

export async function readPitCsv(file: string, reading: Reading): Promise<Report> {
  const report = new Report(file);
  report.gaps.add(FIRST_KILLER);
  const mutants = new PitMutants(report);
  const records: { fields: string[]; killer: string; line: number }[] = [];
  const damaged = (line: number): UserError =>
    new UserError('this is no whole row of mutations.csv: the file is truncated or damaged', {
      file,
      line,
      cure: 'Import the file as PIT wrote it.',
    });
  await readLines(file, reading, (text, line, ended) => {
    const match = PIT_RECORD.exec(text);
    const last = records.at(-1);
    if (match) {
      const fields = match.slice(1, 7).map((field) => mutants.share(unquote(field)));
      const killer = match[8].replace(new RegExp(`(?<![${match[7]} ])[${match[7]} ]+$`), '');
      if (!ended && (killer === '' || isOpen(killer))) throw damaged(line);
      records.push({ fields, killer, line });
    } else if (/\.(java|kt|scala|groovy)"?[,;\t]/.test(text)) throw damaged(line);
    else if (last && (isOpen(last.killer) || endsInArguments(last.killer) || last.killer.split('"').length % 2 === 0)) {
      last.killer += `\n${text}`;
      if (last.killer.length > LIMITS.name) throw pastLimit('name', file, last.line);
    } else if (last && /[^\s,;"]/.test(text) && !isTotal(unquote(text.split(/[,;\t]/)[0]))) throw damaged(line);
  });
  for (const { fields, killer, line } of records) {
    const [sourceFile, className, mutator, method, lineNumber] = fields;
    const status = mutants.statusOf(fields[5], line);
    const name = unquote(killer);
    const named = status === 'killed' && name !== '' && name !== 'none';
    const verdicts = named ? [verdict(report.test(name, parseTestName, line), 'failed')] : [];
    const others = status === 'uncovered' ? 'unreached' : 'unknown';
    mutants.add(
      { sourceFile, className, mutator, method, line: Number(lineNumber) },
      { verdicts, others, status },
      named,
    );
  }
  return mutants.finish(reading);
}
