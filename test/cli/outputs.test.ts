// Output files and streams: what they may replace, and what a reader that goes away can change.
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { writeOutputFile } from '../../src/system/output-file.js';
import { STATS, STORE } from '../support/campaigns.js';
import { CLI, morphrank, morphrankJson, tempFolder, writeFiles } from '../support/cli.js';
import { firstReleaseProject, fixture } from '../support/first-release.js';

const posix = test.skipIf(process.platform === 'win32');
const read = (folder, name) => readFileSync(join(folder, name), 'latin1');
const PRIORITIZE = ['prioritize', '--subject', 'stats', '--out'];
const BROKEN = STATS['src/stats.ts'].replace('let total = 0', 'let total = 1');

/** Runs a command whose output and messages nobody reads. */
function unread(folder, args) {
  const run = morphrank(folder, args, { buffer: false });
  run.stdout.destroy();
  run.stderr.destroy();
  return run;
}

posix('no writer replaces a store, a suite, source code or an input, under any name', async () => {
  const folder = firstReleaseProject();
  writeFiles(folder, { 'other.db': fixture('store.db'), 'pom.xml': '<project/>' });
  symlinkSync(STORE, join(folder, 'link.json'));
  linkSync(join(folder, STORE), join(folder, 'twin.html'));
  const kept = [STORE, 'other.db', 'pom.xml', 'stats.relations.ts', 'src/stats.ts', 'morphrank-order.json'];
  const before = kept.map((name) => read(folder, name));
  const attempts = [
    [[...PRIORITIZE, STORE], 'the store'],
    [[...PRIORITIZE, 'link.json'], 'the store'],
    [[...PRIORITIZE, `${STORE}-wal`], 'the store'],
    [[...PRIORITIZE, 'stats.relations.ts'], 'a suite'],
    [['check', '--junit', STORE], 'the store'],
    [['check', '--db', 'new.db', '--junit', './new.db'], 'the store'],
    [['check', '--junit', 'pom.xml'], 'a build file'],
    [['check', '--order', 'morphrank-order.json', '--junit', 'morphrank-order.json'], 'a file that the command reads'],
    [['report', '--subject', 'stats', '--out', 'twin.html'], 'the store'],
    [['export', '--campaign', 1, '--out', 'other.db'], 'a store or another database'],
    [['export', '--campaign', 1, '--out', 'src/stats.ts'], 'source code'],
  ];
  for (const [args, what] of attempts) {
    const stderr = expect.stringContaining(`${args.at(-1)}: the output would overwrite ${what}.`);
    expect(await morphrank(folder, args)).toMatchObject({ exitCode: 2, stderr });
  }
  expect(kept.map((name) => read(folder, name))).toEqual(before);
  await expect(writeOutputFile(join(folder, STORE), '')).rejects.toThrow('would overwrite');
});

posix('a file is replaced whole or not at all, through its link and with its permissions', async () => {
  const folder = tempFolder({ 'order.json': 'old' });
  const [file, link] = [join(folder, 'order.json'), join(folder, 'link.json')];
  chmodSync(file, 0o640);
  symlinkSync('order.json', link);
  function* pieces() {
    yield 'x'.repeat(1 << 20);
    expect(read(folder, 'order.json')).toBe('old');
    throw new Error('half way');
  }
  await expect(writeOutputFile(link, pieces())).rejects.toThrow('half way');
  expect(read(folder, 'order.json')).toBe('old');
  await writeOutputFile(link, 'new');
  expect([read(folder, 'order.json'), statSync(file).mode & 0o777]).toEqual(['new', 0o640]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(['link.json', 'order.json']);
});

posix('/dev/stdout and /dev/null take an output as they are', async () => {
  const folder = firstReleaseProject();
  const script =
    '"$0" "$1" export --campaign 1 --out /dev/null && "$0" "$1" export --campaign 1 --out /dev/stdout | cat';
  const { stdout } = await execa('sh', ['-c', script, process.execPath, CLI], { cwd: folder });
  expect(stdout).toMatch(/^mutant,relation,outcome\n/);
});

test('a closed pipe changes no verdict and loses no file', async () => {
  const folder = firstReleaseProject();
  expect((await unread(folder, ['run', '--engine', 'classic', '--fresh', '--db', 'new.db'])).exitCode).toBe(0);
  const { campaigns } = await morphrankJson(folder, ['campaigns', '--db', 'new.db']);
  expect(campaigns.map(({ complete }) => complete)).toEqual([true, true]);
  expect((await unread(folder, [...PRIORITIZE, 'order.json'])).exitCode).toBe(0);
  expect(JSON.parse(read(folder, 'order.json')).subject).toBe('stats');
  expect((await unread(folder, ['export', '--campaign', 1])).exitCode).toBe(0);

  writeFiles(folder, { 'src/stats.ts': BROKEN });
  expect((await unread(folder, ['check', '--junit', 'j.xml'])).exitCode).toBe(1);
  expect(read(folder, 'j.xml')).toMatch(/<failure[^]*<\/testsuites>/);
});

test('a subject that prints into a closed pipe still passes', async () => {
  const printing =
    'subject: async (values) => (await new Promise((done) => process.stdout.write("x", done)), summarise(values))';
  const folder = tempFolder({
    ...STATS,
    'stats.relations.ts': STATS['stats.relations.ts'].replace('subject: summarise', printing),
  });
  expect((await unread(folder, ['check', '--no-record'])).exitCode).toBe(0);
});

test.runIf(process.platform === 'linux')(
  'a result that cannot be written is an error, and hides no violation',
  async () => {
    const folder = firstReleaseProject();
    const toFullDisk = (words) =>
      execa('sh', ['-c', `"$0" "$1" ${words} >/dev/full`, process.execPath, CLI], { cwd: folder, reject: false });
    expect(await toFullDisk('campaigns')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('cannot write'),
    });
    writeFiles(folder, { 'src/stats.ts': BROKEN });
    expect((await toFullDisk('check --junit j.xml')).exitCode).toBe(1);
    expect(read(folder, 'j.xml')).toContain('<failure');
  },
);

posix('the printed command replays a violation whose relation and source set have commas in their names', async () => {
  const suite = STATS['stats.relations.ts'].replace('scaling:', "'twice, scaled':").replace('small:', "'few, small':");
  const folder = tempFolder({ 'src/stats.ts': BROKEN, 'stats.relations.ts': suite });
  const [, words] = /Replay it with: npx morphrank (.*)/.exec((await morphrank(folder, ['check'])).stdout);
  const replay = await execa('sh', ['-c', `"$0" "$1" ${words} --json`, process.execPath, CLI], {
    cwd: folder,
    reject: false,
  });
  expect(replay.exitCode, replay.stderr).toBe(1);
  expect(JSON.parse(replay.stdout).results).toMatchObject([
    { relation: 'twice, scaled', sources: [{ sources: 'few, small', outcome: 'violated' }] },
  ]);
});
