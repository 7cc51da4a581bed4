// Other people's reports are not ours to ship, so these cases need the folder that holds them.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { morphrank, ROOT, tempFolder } from '../support/cli.js';

const folder = process.env.MORPHRANK_REAL_REPORTS ?? join(ROOT, '../shared/reports');
const list = join(folder, 'expected.json');

if (!existsSync(list)) test.skip(`real reports: skipped, since there is no ${list}`);
else {
  describe.concurrent('real reports', () => {
    for (const { args, expect: fields, mentions = '', exit = 0 } of JSON.parse(readFileSync(list, 'utf8'))) {
      test(args[0], async () => {
        const flags = ['--relation-per', 'test', '--json', '--db', join(tempFolder(), 'store.db')];
        const { exitCode, stdout, stderr } = await morphrank(folder, ['import', ...args, ...flags]);
        expect(exitCode, stderr).toBe(exit);
        expect(stderr).toContain(mentions);
        if (fields) expect(JSON.parse(stdout).campaigns[0]).toMatchObject(fields);
      });
    }
  });
}
