import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { openStore, UserError } from '../src/api.js';
import { ROOT, tempFolder } from './support/cli.js';

const KILLS = 'mutant,weak,strong,rare\nm1,1,1,0\nm2,0,1,0\nm3,0,0,1\nm4,0,1,0\n';

test("the manual's example runs against the package's exports", async () => {
  const [, example] = /```js\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/api.md'), 'utf8'));
  const cwd = tempFolder({ 'kills.csv': KILLS, 'example.mjs': example });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/morphrank'), 'junction');
  expect((await execa(process.execPath, ['example.mjs'], { cwd })).stdout).toBe('strong,rare');
});

test('a store imports, answers and evaluates', async () => {
  const folder = tempFolder({
    'a.csv': KILLS,
    'b.csv': KILLS.replaceAll('\nm', '\nn'),
    'times.csv': 'relation,ms\nweak,1\nstrong,2\nrare,4\n',
  });
  const store = openStore(join(folder, 'store.db'));
  for (const engine of ['a', 'b']) await store.importReports([join(folder, `${engine}.csv`)], { subject: 's', engine });
  await store.importMeasures(1, [join(folder, 'times.csv')]);
  expect(store.campaigns({ engine: 'b' })).toMatchObject([{ id: 2, mutants: 4, kills: 5 }]);
  expect(store.matrix(1).mutants[0].outcomes).toEqual(['failed', 'failed', 'held']);
  expect(store.prioritize({ campaign: 1 }).total.timeMs).toBe(7);
  expect(store.evaluate().configurations[0].strategies.fault.detection).toEqual([75, 100, 100]);
  expect(store.sql('SELECT count(*) AS n FROM campaigns')).toEqual({ columns: ['n'], rows: [[2]] });
  expect(() => store.matrix(9)).toThrow(UserError);
  store.close();
});

test('`morphrank` itself loads no SQLite and no Stryker', async () => {
  const hooks = `export function resolve(name, context, next) { if (/sqlite|stryker/.test(name)) throw new Error('heavy'); return next(name, context); }`;
  const program = `import { register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${hooks}`)});
    for (const name of ['morphrank', 'morphrank/api']) console.log(await import(name).then(() => 'light', String));`;
  const { stdout } = await execa(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT });
  expect(stdout).toBe('light\nError: heavy');
});
