// Major's coverage map: the mutants that each test reaches.
import { UserError } from '../../model/user-error.js';
import type { Found } from '../find-files.js';
import { MajorFiles } from '../formats/major-files.js';
import { readPairs, readTestMap } from '../formats/major-tables.js';
import type { Reading } from '../input/text.js';
import { parseTestName } from '../test-name.js';
import type { Measure } from './measure.js';

export async function readMajorCoverage(file: string, reading: Reading, given: Found[]): Promise<Measure[]> {
  const files = new MajorFiles(given, reading);
  if ((await files.roleOf(file)) === 'kills') return [];
  const testMap = files.testMapOf(file);
  if (!testMap) throw new UserError('there is no test map beside this', { file, cure: 'Name testMap.csv as well.' });
  const tests = await readTestMap(testMap, reading);
  const reached = new Map([...tests.keys()].map((test) => [test, new Set<string>()]));
  await readPairs(file, reading, (test, mutant, _, line) => {
    if (reached.get(test)?.add(`mutant ${mutant}`)) return;
    throw new UserError(`${testMap} has no test ${test}`, { file, line, cure: 'Import the files of one run.' });
  });
  return [...tests].map(([test, { name }]) => ({ test: parseTestName(name), statement: reached.get(test) }));
}
