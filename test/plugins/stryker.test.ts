import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { readCoverage } from '../../src/store/coverage.js';
import { latestMatrices, readStore, STATS, verdicts } from '../support/campaigns.js';
import { morphrankJson, ROOT, tempFolder, writeFiles } from '../support/cli.js';

const FILES = { ...STATS, 'src/stats.ts': `${STATS['src/stats.ts']}export const spare = (x: number) => x + 1;\n` };

function projectWith(files) {
  const cwd = tempFolder(files);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/morphrank'), 'junction');
  return cwd;
}

function strykerRun(cwd, settings = {}) {
  const plugins = [join(ROOT, 'dist/plugins/stryker/index.js')];
  const config = { testRunner: 'morphrank', plugins, reporters: ['json'], concurrency: 1, ...settings };
  writeFiles(cwd, { 'stryker.config.json': JSON.stringify(config) });
  const stryker = join(ROOT, 'node_modules/@stryker-mutator/core/bin/stryker.js');
  return execa(process.execPath, [stryker, 'run'], { cwd, reject: false, all: true });
}

test('`stryker run` leaves the campaigns of `morphrank run`, and shows their verdicts', async () => {
  const cwd = projectWith(FILES);
  const { exitCode, all } = await strykerRun(cwd, { concurrency: 2, morphrank: { db: 'stryker.db' } });
  expect(exitCode, all).toBe(0);
  expect(all).not.toContain('WARN');
  await morphrankJson(cwd, ['run', '--engine', 'stryker']);
  expect(verdicts(cwd, 'stryker.db')).toEqual(verdicts(cwd));
  expect(verdicts(cwd, 'stryker.db')).toMatchObject([
    { sources: 'small', complete: true },
    { sources: 'drawn', complete: true },
  ]);
  const coverageIn = (store) => readStore(cwd, (db) => readCoverage(db, 1, 'branch'), store);
  expect(coverageIn('stryker.db')).toEqual(coverageIn());
  expect(latestMatrices(cwd, 'stryker.db')[0].relations.every(({ timeMs }) => timeMs > 0 && timeMs < 5000)).toBe(true);
  const { reuse } = await morphrankJson(cwd, ['run', '--engine', 'stryker', '--db', 'stryker.db']);
  expect(reuse.reused).toBe(reuse.cells);

  const { files, testFiles } = JSON.parse(readFileSync(join(cwd, 'reports/mutation/mutation.json'), 'utf8'));
  const { tests } = testFiles['stats.relations.ts'];
  expect(tests.map(({ name }) => name)).toEqual(['shuffling', 'scaling']);
  const [small, drawn] = latestMatrices(cwd);
  const expected = small.mutants.map(({ line, replacement, outcomes }, m) => {
    const both = outcomes + drawn.mutants[m].outcomes;
    const killers = tests.filter((_, i) => /[vc]/.test(both[i] + both[i + 2])).map(({ id }) => id);
    const status = killers.length
      ? 'Killed'
      : both.includes('t')
        ? 'Timeout'
        : both === 'uuuu'
          ? 'NoCoverage'
          : 'Survived';
    return [line, replacement, status, killers];
  });
  const reported = files['src/stats.ts'].mutants.map(({ location, replacement, status, killedBy = [] }) => {
    return [location.start.line, replacement, status, killedBy.sort()];
  });
  expect(reported.sort()).toEqual(expected.sort());
  expect(new Set(reported.map(([, , status]) => status))).toEqual(
    new Set(['Killed', 'Timeout', 'Survived', 'NoCoverage']),
  );
});

test('mutants that Stryker leaves out, or takes from its incremental file, stay unknown until a run finishes them', async () => {
  const cwd = projectWith(FILES);
  const settings = { incremental: true, morphrank: { sources: ['small'] } };
  await strykerRun(cwd, { ...settings, mutate: ['src/stats.ts:10-10'] });
  const judgedLines = () =>
    new Set(latestMatrices(cwd)[0].mutants.flatMap(({ line, outcomes }) => (/[^u?]/.test(outcomes) ? line : [])));
  expect([latestMatrices(cwd)[0].campaign.complete, judgedLines()]).toEqual([false, new Set([10])]);

  // Stryker keeps its verdicts on line 10, though they are now those of other code.
  writeFiles(cwd, { 'src/stats.ts': FILES['src/stats.ts'].replace('{ total, largest }', '{ total: 0, largest }') });
  const { all } = await strykerRun(cwd, settings);
  expect(all).toMatch(/1 of \d+ mutant result\(s\) are reused/);
  const [{ campaign }] = latestMatrices(cwd);
  expect([campaign.complete, judgedLines().has(10), judgedLines().has(11)]).toEqual([false, false, true]);
  const { campaigns } = await morphrankJson(cwd, ['run', '--engine', 'stryker', '--sources', 'small']);
  expect(campaigns).toMatchObject([{ id: campaign.id, complete: true }]);
});

test('a relation that fails on the unmutated subject fails the dry run by name', async () => {
  const { exitCode, all } = await strykerRun(
    projectWith({ ...STATS, 'src/stats.ts': STATS['src/stats.ts'].replace('= 0;', '= 1;') }),
  );
  expect(exitCode).not.toBe(0);
  expect(all).toContain('"scaling" is violated');
});
