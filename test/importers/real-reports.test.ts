// Other people's reports, and cases written after them, are not ours to ship. These tests need the folders that hold them.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { morphrank, morphrankJson, ROOT, tempFolder } from '../support/cli.js';

const LISTS = [
  ['real reports', process.env.MORPHRANK_REAL_REPORTS ?? join(ROOT, '../shared/reports'), ['--relation-per', 'test']],
  ['import cases', process.env.MORPHRANK_IMPORT_CASES ?? join(ROOT, '../shared/cases/imports'), []],
];

for (const [title, folder, flags] of LISTS) {
  const list = join(folder, 'expected.json');
  if (!existsSync(list)) {
    test.skip(`${title}: skipped, since there is no ${list}`);
    continue;
  }
  describe.concurrent(title, () => {
    for (const { args, expect: fields, mentions = '', exit = 0, then, sql } of JSON.parse(readFileSync(list, 'utf8'))) {
      test(args.join(' '), async () => {
        const store = ['--db', join(tempFolder(), 'store.db')];
        const { exitCode, stdout, stderr } = await morphrank(folder, ['import', ...args, ...flags, '--json', ...store]);
        expect(exitCode, stderr).toBe(exit);
        expect(stderr).toContain(mentions);
        if (fields) expect(JSON.parse(stdout).campaigns[0]).toMatchObject(fields);
        if (then) await morphrankJson(folder, ['import', ...then, ...store]);
        if (sql)
          expect((await morphrankJson(folder, ['sql', sql[0], ...store])).rows.map(Object.values)).toEqual(sql[1]);
      });
    }
  });
}
