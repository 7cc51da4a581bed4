// PIT's linecoverage.xml: the tests that reach each basic block.
import { UserError } from '../../model/user-error.js';
import { detached, type Reading } from '../input/text.js';
import { readXml } from '../input/xml.js';
import { parseTestName } from '../test-name.js';
import type { Measure } from './measure.js';

export async function readPitCoverage(file: string, reading: Reading): Promise<Measure[]> {
  const blocksOf = new Map<string, Set<string>>();
  let block: string | undefined;
  await readXml(file, reading, {
    open(element, { classname, method, number, name }, line) {
      if (element === 'block') block = classname && method && number && detached(`${classname}.${method}#${number}`);
      if (element !== 'test') return;
      if (!block || !name) {
        throw new UserError('this test or its block has no name', { file, line, cure: 'Run PIT again.' });
      }
      if (!blocksOf.get(name)?.add(block)) blocksOf.set(detached(name), new Set([block]));
    },
  });
  return [...blocksOf].map(([name, statement]) => ({ test: parseTestName(name.normalize()), statement }));
}
