// `node real-reports.check.js FOLDER [FLAG...]`: imports each case of FOLDER/expected.json, and holds it to its values.
// Other people's reports, and cases written after them, are not ours to ship, so `npm test` does not need them.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { execa } from 'execa';

const CLI = join(import.meta.dirname, '../../dist/src/cli/main.js');
const [folder, ...flags] = process.argv.slice(2);
const cases = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));

describe(folder, { concurrency: availableParallelism() }, () => {
  for (const { args, expect: fields = {}, mentions = '', exit = 0, then, sql } of cases) {
    test(args.join(' '), async (context) => {
      const scratch = mkdtempSync(join(tmpdir(), 'morphrank-test-'));
      context.after(() => rmSync(scratch, { recursive: true }));
      const morphrank = (words, reject = true) =>
        execa(process.execPath, [CLI, ...words, '--json', '--db', join(scratch, 'store.db')], { cwd: folder, reject });

      const { exitCode, stdout, stderr } = await morphrank(['import', ...args, ...flags], false);
      assert.equal(exitCode, exit, stderr);
      assert.ok(stderr.includes(mentions), `no mention of "${mentions}" in: ${stderr}`);
      for (const [field, value] of Object.entries(fields)) {
        assert.deepEqual({ [field]: JSON.parse(stdout).campaigns[0][field] }, { [field]: value });
      }
      if (then) await morphrank(['import', ...then]);
      if (sql) assert.deepEqual(JSON.parse((await morphrank(['sql', sql[0]])).stdout).rows.map(Object.values), sql[1]);
    });
  }
});
