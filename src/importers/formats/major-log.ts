// Major's mutants.log, with seven fields or eight.
import type { Mutant } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import { readLines, type Reading } from '../input/text.js';
import { javaFile, keyMaker } from '../report.js';

/** Nothing is quoted, and the third field may hold colons, so the location and the line are the anchor. */
const ENTRY = /^(\d{1,9}):([A-Z]+):.*?:[^:]*:([\p{L}\p{N}\p{M}_$.]+)(?:@([^:]*))?:(-?\d{1,9}):(?:\d+:)?(.*)$/su;
const ARROW = / \|==>(?: |$)/;

/** The mutants by their numbers, which hold for one compilation only. */
export async function readMajorLog(file: string, reading: Reading): Promise<Map<number, Mutant>> {
  const mutants = new Map<number, Mutant>();
  const keyOf = keyMaker();
  await readLines(file, reading, (raw, line) => {
    const text = raw.trim();
    if (text === '' || (mutants.size === 0 && !/^\d+:/.test(text))) return;
    const [left, ...right] = text.split(ARROW);
    const match = right.length > 0 && ENTRY.exec(left);
    const cure = 'Import the log as Major wrote it.';
    if (!match) throw new UserError('this is no whole mutant: the log is truncated or damaged', { file, line, cure });
    const [, label, operator, className, signature, sourceLine, before] = match;
    if (mutants.has(Number(label))) throw new UserError(`mutant ${label} is logged twice`, { file, line, cure });
    const change = [before, ...right].join(' |==> ');
    mutants.set(Number(label), {
      key: keyOf('major', className, signature, operator, change),
      label,
      file: javaFile(className),
      className,
      method: signature?.split('(')[0],
      line: Number(sourceLine) > 0 ? Number(sourceLine) : undefined,
      operator,
      // A string in the code may hold the arrow too, and then nothing says where the change divides.
      ...(right.length > 1
        ? { description: change }
        : { original: before, replacement: right[0] === '<NO-OP>' ? '' : right[0] }),
    });
  });
  return mutants;
}
