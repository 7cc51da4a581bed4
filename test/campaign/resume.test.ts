import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, expect, test, vi } from 'vitest';
import { createRandom } from '../../src/suite/random.js';
import { latestMatrices, STATS, STORE, verdicts } from '../support/campaigns.js';
import { CLI, morphrank, morphrankJson, tempFolder } from '../support/cli.js';

/** Slow enough to be caught in the middle. */
const FILES = {
  ...STATS,
  'stats.relations.ts': STATS['stats.relations.ts'].replace(
    'subject: summarise',
    'subject: (values) => new Promise((resolve) => setTimeout(resolve, 2, summarise(values)))',
  ),
};
const PATIENTLY = { timeout: 120_000, interval: 10 };

const finishedIn = (folder) =>
  existsSync(join(folder, STORE))
    ? latestMatrices(folder).flatMap(({ mutants }) => mutants.filter(({ status }) => status !== 'not-run')).length
    : 0;

let undisturbed;
beforeAll(async () => {
  const folder = tempFolder(FILES);
  await morphrankJson(folder, ['run']);
  undisturbed = verdicts(folder);
});

test('a run that is killed again and again ends with the same matrix', async () => {
  const folder = tempFolder(FILES);
  const random = createRandom('kills');
  for (const signal of ['SIGKILL', 'SIGINT', 'SIGKILL']) {
    const goal = finishedIn(folder) + random.int(1, 12);
    const run = morphrank(folder, ['run', '--fresh']);
    await vi.waitUntil(() => finishedIn(folder) >= goal, PATIENTLY);
    run.kill(signal);
    expect(await run).toMatchObject(signal === 'SIGINT' ? { exitCode: 130 } : { signal });
    expect(latestMatrices(folder).at(-1).campaign.complete).toBe(false);
  }
  const finished = finishedIn(folder);
  const { campaigns, reuse } = await morphrankJson(folder, ['run', '--fresh']);
  expect(campaigns.map(({ id }) => id)).toEqual([1, 2, 3, 4]);
  expect(reuse.reused).toBe(2 * finished);
  expect(verdicts(folder)).toEqual(undisturbed);
});

test.skipIf(process.platform === 'win32')(
  'a full disk stops the run clearly, and the next one carries on',
  async () => {
    const folder = tempFolder(FILES);
    // A limit on the size of files fails SQLite's writes as a full disk does, and needs no rights to set.
    const limited = ['-c', 'ulimit -f 300 && exec "$@"', 'bash', process.execPath, CLI, 'run'];
    const { exitCode, stderr } = await execa('bash', limited, { cwd: folder, reject: false });
    expect(stderr).toContain('Free some disk space');
    expect(exitCode).toBe(2);
    expect((await morphrankJson(folder, ['run'])).reuse.reused).toBeGreaterThan(0);
    expect(verdicts(folder)).toEqual(undisturbed);
  },
);

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test.each(['SIGINT', 'SIGKILL'])(
  'a stuck run admits queries but no second run, and %s ends its worker',
  async (signal) => {
    const folder = tempFolder({
      'stuck.mjs': 'export const isStuck = () => false;',
      'a.relations.mjs': `import { writeFileSync } from 'node:fs';
      import { isStuck } from './stuck.mjs';
      function subject() { if (isStuck()) for (writeFileSync('pid', String(process.pid)); ; ); }
      export default { name: 'a', mutate: ['stuck.mjs'], subject, sources: { main: [1] },
        relations: { any: ({ run }) => run(1) }, limits: { stepFactor: Infinity, timeoutMs: 1e6 } };`,
    });
    const run = morphrank(folder, ['run', '--engine', 'stryker']);
    const pid = await vi.waitUntil(
      () => existsSync(join(folder, 'pid')) && +readFileSync(join(folder, 'pid')),
      PATIENTLY,
    );
    expect((await morphrankJson(folder, ['campaigns'])).campaigns).toMatchObject([{ complete: false }]);
    const second = await morphrank(folder, ['run', '--engine', 'stryker']);
    expect(second).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('another process is running') });
    expect(isRunning(pid)).toBe(true);
    run.kill(signal);
    await run;
    await vi.waitUntil(() => !isRunning(pid), PATIENTLY);
  },
);
