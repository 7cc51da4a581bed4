import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { latestMatrices, STATS } from '../support/campaigns.js';
import { morphrankJson, ROOT, tempFolder } from '../support/cli.js';

async function strykerRun(files) {
  const config = {
    testRunner: 'morphrank',
    plugins: [join(ROOT, 'dist/plugins/stryker/index.js')],
    morphrank: { sources: ['small'] },
    reporters: ['json'],
    concurrency: 1,
  };
  const cwd = tempFolder({ ...files, 'stryker.config.json': JSON.stringify(config) });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/morphrank'), 'junction');
  const stryker = join(ROOT, 'node_modules/@stryker-mutator/core/bin/stryker.js');
  return execa(process.execPath, [stryker, 'run'], { cwd, reject: false, all: true });
}

test('`stryker run` shows relations as tests, with the verdicts of `morphrank run`', async () => {
  const { cwd, exitCode, all } = await strykerRun(STATS);
  expect(exitCode, all).toBe(0);
  expect(all).not.toContain('WARN');
  const { files, testFiles } = JSON.parse(readFileSync(join(cwd, 'reports/mutation/mutation.json'), 'utf8'));
  const { tests } = testFiles['stats.relations.ts'];
  expect(tests.map(({ name }) => name)).toEqual(['shuffling', 'scaling']);

  await morphrankJson(cwd, ['run', '--engine', 'stryker', '--sources', 'small']);
  const expected = latestMatrices(cwd)[0].mutants.map(({ line, replacement, outcomes }) => {
    const killers = tests.filter((_, i) => 'vc'.includes(outcomes[i])).map(({ id }) => id);
    return [line, replacement, killers.length ? 'Killed' : outcomes.includes('t') ? 'Timeout' : 'Survived', killers];
  });
  const reported = files['src/stats.ts'].mutants.map(({ location, replacement, status, killedBy = [] }) => {
    return [location.start.line, replacement, status, killedBy];
  });
  expect(reported.sort()).toEqual(expected.sort());
  expect(new Set(reported.map(([, , status]) => status))).toEqual(new Set(['Killed', 'Timeout', 'Survived']));
});

test('a relation that fails on the unmutated subject fails the dry run by name', async () => {
  const { exitCode, all } = await strykerRun({
    ...STATS,
    'src/stats.ts': STATS['src/stats.ts'].replace('= 0;', '= 1;'),
  });
  expect(exitCode).not.toBe(0);
  expect(all).toContain('"scaling" is violated');
});
