import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseShard } from '../../src/model/shard.js';
import { latestMatrices, STATS, verdicts } from '../support/campaigns.js';
import { morphrank, morphrankJson, tempFolder } from '../support/cli.js';

let folder;
beforeAll(async () => {
  folder = tempFolder(STATS);
  await morphrankJson(folder, ['run', '--db', 'whole.db']);
  for (const index of [1, 2, 3]) {
    // Each in a folder of its own, as on another machine.
    const machine = tempFolder(STATS);
    const env = { CI_NODE_INDEX: String(index), CI_NODE_TOTAL: '3' };
    await morphrankJson(machine, ['run', '--shard', 'auto', '--db', 'shard.db'], { env });
    copyFileSync(join(machine, 'shard.db'), join(folder, `${index}.db`));
  }
});

test('merged shards equal one run, however often they are merged', async () => {
  const partly = await morphrank(folder, ['merge', '3.db']);
  expect(partly).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('shards 1/3, 2/3 are missing') });
  expect((await morphrank(folder, ['prioritize'])).exitCode).toBe(2);
  for (const stores of [
    ['2.db', '1.db'],
    ['1.db', '2.db', '3.db', '3.db'],
  ]) {
    const { campaigns } = await morphrankJson(folder, ['merge', ...stores]);
    expect(campaigns.map(({ id }) => id)).toEqual([1, 2, 3, 4]);
    expect(verdicts(folder)).toEqual(verdicts(folder, 'whole.db'));
  }
  const orderIn = async (...flags) =>
    (await morphrankJson(folder, ['prioritize', '--strategy', 'branch', ...flags])).order.map(({ gain }) => gain);
  expect(await orderIn()).toEqual(await orderIn('--db', 'whole.db'));
  const { reuse } = await morphrankJson(folder, ['run']);
  expect(reuse.reused).toBe(reuse.cells);
});

test.each([
  [['--shard', '2/3', '--seed', 9], 'follows another plan'],
  [['--shard', '2/4'], 'the same N'],
])('refuses a shard run with %j', async (flags, message) => {
  const [other, into] = [`other${flags.length}.db`, `into${flags.length}.db`];
  await morphrankJson(folder, ['run', '--engine', 'classic', ...flags, '--db', other]);
  const merged = await morphrank(folder, ['merge', '1.db', other, '--db', into]);
  expect(merged).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
  expect(latestMatrices(folder, into)).toEqual([]);
});

test('reads the place of a job in a Slurm array', () => {
  const slurm = (ID, MIN, MAX, COUNT, STEP) =>
    Object.fromEntries(
      Object.entries({ ID, MIN, MAX, COUNT, STEP }).map(([key, n]) => [`SLURM_ARRAY_TASK_${key}`, `${n}`]),
    );
  expect(parseShard('auto', slurm(0, 0, 3, 4, 1))).toEqual({ index: 1, count: 4 });
  expect(parseShard('auto', slurm(5, 1, 5, 3, 2))).toEqual({ index: 3, count: 3 });
  expect(() => parseShard('auto', slurm(7, 1, 7, 3, 1))).toThrow('not evenly spaced');
  expect(() => parseShard('auto', {})).toThrow('finds neither');
  for (const text of ['0/2', '3/2', '1', '1/0']) expect(() => parseShard(text)).toThrow('is no shard');
});
