// The store under signals, removal, missing permissions and damage.
import { once } from 'node:events';
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listCampaigns } from '../../src/store/campaigns.js';
import { openDatabase } from '../../src/store/database.js';
import { readStore, STATS, STORE } from '../support/campaigns.js';
import { CLI, morphrank, morphrankJson, tempFolder, writeFiles } from '../support/cli.js';
import { firstReleaseProject, fixture } from '../support/first-release.js';

const PATIENTLY = { timeout: 120_000, interval: 10 };

/** The campaigns in a copy of the .db file alone. */
function campaignsInCopy(folder) {
  const copy = tempFolder();
  copyFileSync(join(folder, STORE), join(copy, 'copy.db'));
  return readStore(copy, listCampaigns, 'copy.db');
}

/** Starts a run whose mutants wait for a file named `go`, and resolves when its campaigns are stored. */
async function startRun() {
  const waiting = `subject: async (values) => {
    const summary = summarise(values);
    const total = values.reduce((sum, value) => sum + value, 0);
    while (summary?.total !== total && !existsSync('go')) await new Promise((done) => setTimeout(done, 20));
    return summary;
  }, limits: { timeoutMs: 600_000 }`;
  const suite = `import { existsSync } from 'node:fs';\n${STATS['stats.relations.ts'].replace('subject: summarise', waiting)}`;
  const folder = tempFolder({ ...STATS, 'stats.relations.ts': suite });
  const run = morphrank(folder, ['run', '--engine', 'classic', '--concurrency', 1]);
  let said = '';
  run.stderr.on('data', (text) => (said += text));
  await vi.waitUntil(() => /0 of \d+ mutants/.test(said) || run.exitCode !== null, PATIENTLY);
  expect(run.exitCode, said).toBe(null);
  return { folder, run };
}

describe.skipIf(process.platform === 'win32')('signals', () => {
  test.each(['SIGINT', 'SIGTERM'])('after %s, the file of a run holds its campaigns by itself', async (signal) => {
    const { folder, run } = await startRun();
    run.kill(signal);
    expect((await run).exitCode).toBe(130);
    expect(readdirSync(join(folder, '.morphrank')).filter((name) => name.startsWith('store'))).toEqual(['store.db']);
    expect(campaignsInCopy(folder)).toHaveLength(2);
  });

  /** Makes the work endless and synchronous, right after the first statement that matches. */
  const stalling = (sql) => `
    const Database = require('node:module').createRequire(${JSON.stringify(CLI)})('better-sqlite3');
    const statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
    for (const method of ['run', 'all', 'iterate']) {
      const real = statement[method];
      statement[method] = function (...values) {
        const result = real.apply(this, values);
        if (!${sql}.test(this.source)) return result;
        require('node:fs').writeSync(1, 'stalled');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
        process.exit(99);
      };
    }`;

  test.each([
    ['import kills.csv --subject more', 'SIGINT', /INSERT INTO mutant\b/],
    ['prune --keep 1', 'SIGTERM', /DELETE FROM campaign/],
    ['evaluate --subject stats', 'SIGINT', /FROM mutant\b/],
    ['report --subject stats', 'SIGTERM', /FROM mutant\b/],
  ])('`%s` stops at %s in the middle of its work, and changes nothing', async (words, signal, sql) => {
    const folder = firstReleaseProject();
    writeFiles(folder, { 'kills.csv': 'mutant,a,b\nm1,1,0\nm2,0,0\n', 'stall.cjs': stalling(sql) });
    for (const revision of ['old', 'new'])
      await morphrankJson(folder, ['import', 'kills.csv', '--subject', 's', '--revision', revision]);
    const before = campaignsInCopy(folder);
    const run = morphrank(folder, words.split(' '), { env: { NODE_OPTIONS: '--require ./stall.cjs' } });
    await once(run.stdout, 'data');
    run.kill(signal);
    expect(await run).toMatchObject({ signal, stdout: 'stalled' });
    expect(campaignsInCopy(folder)).toEqual(before);
    expect(readStore(folder, listCampaigns)).toEqual(before);
    expect(existsSync(join(folder, '.morphrank/report.html'))).toBe(false);
  });

  test.each([
    ['stops', {}],
    ['is not complete', { go: '' }],
  ])('a run whose store is removed under it %s', async (_, files) => {
    const { folder, run } = await startRun();
    rmSync(join(folder, '.morphrank'), { recursive: true });
    writeFiles(folder, files);
    expect(await run).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining('store was removed') });
  });
});

const isRoot = process.getuid?.() === 0;

/** Permissions bind root only without its right to override them. */
function bound(cwd, args) {
  const dropped = isRoot ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [];
  const [program, ...words] = [...dropped, process.execPath, CLI, ...args.map(String)];
  return execa(program, words, { cwd, reject: false });
}

function makeReadOnly(...paths) {
  for (const path of paths) chmodSync(path, 0o555);
  onTestFinished(() => paths.filter(existsSync).forEach((path) => chmodSync(path, 0o755)));
}

const canBind = process.platform !== 'win32' && (await bound('.', ['--version'])).exitCode === 0;

describe.runIf(canBind)('a read-only store', () => {
  test.each([[[STORE]], [[STORE, '.morphrank']]])(
    'of the first release answers queries, untouched (%j)',
    async (paths) => {
      const folder = firstReleaseProject();
      makeReadOnly(...paths.map((path) => join(folder, path)));
      const commands = [
        ['sql', 'SELECT count(*) AS n FROM campaigns', '--subject', 'stats', '--format', 'csv'],
        ['prioritize', '--subject', 'stats'],
        ['evaluate', '--subject', 'stats'],
        ['check'],
      ];
      const runs = [];
      for (const args of commands) runs.push(await bound(folder, args));
      for (const { exitCode, stderr } of runs) expect(exitCode, stderr).toBe(0);
      expect(runs[0].stdout).toBe('n\n4');
      const refusal = {
        exitCode: 2,
        stderr: expect.stringMatching(/store.db: .*Make the file and its folder writable/),
      };
      expect(await bound(folder, ['delete', 1])).toMatchObject(refusal);
      expect(readdirSync(join(folder, '.morphrank'))).toEqual(['store.db']);
      expect(readFileSync(join(folder, STORE)).equals(fixture('store.db'))).toBe(true);
    },
  );

  test.each([[['', '-wal']], [['', '-wal', '-shm']]])('shows what its log holds (%j)', async (suffixes) => {
    const [owned, folder] = [firstReleaseProject(), tempFolder()];
    const db = openDatabase(join(owned, STORE));
    db.exec('DELETE FROM campaign WHERE id > 2');
    for (const suffix of suffixes) await execa('cp', [join(owned, STORE + suffix), join(folder, `s.db${suffix}`)]);
    db.close();
    makeReadOnly(...suffixes.map((suffix) => join(folder, `s.db${suffix}`)), folder);
    const { stdout, stderr } = await bound(folder, ['campaigns', '--db', 's.db', '--json']);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).campaigns.map(({ id }) => id)).toEqual([1, 2]);
  });
});

test('a damaged store does not stop a check that follows an order file', async () => {
  const folder = firstReleaseProject();
  writeFiles(folder, { [STORE]: fixture('store.db').subarray(0, 5000) });
  const report = await morphrankJson(folder, ['check', '--order', 'morphrank-order.json', '--no-record']);
  expect(report).toMatchObject({ passed: true, orderFrom: 'file' });
  expect(await morphrank(folder, ['campaigns'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('damaged'),
  });
});
