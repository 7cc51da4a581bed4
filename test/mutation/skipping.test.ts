import { join } from 'node:path';
import { expect, it } from 'vitest';
import { morphrankJson, ROOT, tempFolder } from '../support/cli.js';

const SUITE = join(ROOT, 'test/mutation/fixtures/series/series.relations.ts');
const CELLS = `SELECT mutant, line, replacement, changed, relation, cells.outcome
  FROM cells JOIN mutants USING (campaign, mutant) ORDER BY mutant, relation`;

async function matrix(env) {
  const folder = tempFolder();
  await morphrankJson(folder, ['run', SUITE, '--concurrency', 1], { env });
  return (await morphrankJson(folder, ['sql', CELLS])).rows;
}

it('leaving out the executions that do not reach a mutant changes no cell', async () => {
  const [skipping, full] = await Promise.all([matrix({}), matrix({ NO_CACHE: '1' })]);
  expect(skipping).toEqual(full);
  expect(full.map(({ outcome }) => outcome)).toEqual(
    expect.arrayContaining(['violated', 'crashed', 'held', 'unreached']),
  );
});
