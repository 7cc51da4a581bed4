// JaCoCo's XML report: the lines that one run covered, and how many branches on each.
import { UserError } from '../../model/user-error.js';
import type { Reading } from '../input/text.js';
import { readXml } from '../input/xml.js';
import type { Measure } from './measure.js';

export async function readJacoco(file: string, reading: Reading): Promise<Measure[]> {
  const measure = {
    titles: [] as string[],
    statement: new Set<string>(),
    missed: new Set<string>(),
    branch: new Set<string>(),
  };
  let folder = '';
  let source = '';
  let lines = 0;
  await readXml(file, reading, {
    open(element, { name = '', id = '', nr = '', ci = '0', cb = '0' }, line) {
      if (element === 'report') measure.titles.push(name);
      else if (element === 'sessioninfo') measure.titles.push(id);
      else if (element === 'package') folder = name && `${name}/`;
      else if (element === 'sourcefile') source = folder + name;
      if (element !== 'line') return;
      // A Java method holds at most 65,535 bytes, which bounds the branches on a line.
      if (![nr, ci].every((text) => /^\d{1,9}$/.test(text)) || !/^\d{1,5}$/.test(cb)) {
        throw new UserError('this line has a count that is no number', { file, line, cure: 'Run JaCoCo again.' });
      }
      lines++;
      measure[Number(ci) > 0 ? 'statement' : 'missed'].add(`${source}:${nr}`);
      for (let taken = 0; taken < Number(cb); taken++) measure.branch.add(`${source}:${nr}#${taken}`);
    },
  });
  if (lines > 0) return [measure];
  throw new UserError('the JaCoCo report holds no lines', {
    file,
    cure: 'Give JaCoCo the class files, compiled with debug information.',
  });
}
