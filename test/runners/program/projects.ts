// Two small programs that add up numbers, one in C and one in shell, with their suites and mutants.
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { morphrank, morphrankJson, tempFolder } from '../../support/cli.js';

export const TOTAL_C = `#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int count, char **words) {
  long sum = 0;
  for (int i = 1; i < count; i++) {
    sum += atol(words[i]);
  }
  if (count > 99)
    fputs("that is many\\n", stderr);
  printf("%ld\\n", sum);
  return 0;
}
`;

export const TOTAL_SH = `sum=0
for n in "$@"; do
  sum=$((sum + n))
done
echo $sum
`;

export const RELATIONS = `
  reversing: async ({ input, run }) => assert.equal(await run(input.toReversed()), await run(input)),
  doubling: async ({ input, run }) => assert.equal(await run(input.map((n) => 2 * n)), 2 * (await run(input))),
  'adding zero': async ({ input, run }) => assert.equal(await run([...input, 0]), await run(input)),
  'when positive': async ({ input, run, assume }) => assume((await run(input)) > 0),`;

/** Each execution adds a line to the file in LOG. */
export function suiteOf({ program, start, relations = RELATIONS, more = '', timeoutMs = 1500 }) {
  return `import assert from 'node:assert/strict';
import { execFile, execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { promisify } from 'node:util';
import { defineSuite } from 'morphrank';

export default defineSuite({
  name: 'total',
  program: ${JSON.stringify(program)},
  subject: async (input: number[], { program, scratch }) => {
    assert.deepEqual(fs.readdirSync(scratch), []);
    const others = fs.readdirSync(scratch + '/../..').filter((name) => /^\\d+$/.test(name)).length - 1;
    fs.appendFileSync(process.env.LOG, JSON.stringify({ program, input, others }) + '\\n');
    const words = input.map(String);
    fs.writeFileSync(scratch + '/used', '');
    ${start}
  },
  sources: { small: [[1, 2, 3], [5, 4]] },
  relations: { ${relations} },
  limits: { timeoutMs: ${timeoutMs} },
  ${more}
});
`;
}

/** The one blocks its worker while the program runs, and the other does not. */
export const COMPILED = {
  program: { folder: 'tool', build: ['make'] },
  start: `return Number(execFileSync(program + '/total', words, { cwd: scratch }));`,
};
export const SCRIPT = {
  program: { folder: 'tool' },
  start: `return Number((await promisify(execFile)('sh', [program + '/total.sh', ...words], { cwd: scratch })).stdout);`,
};

export const patchesOf = (file, text, edits) =>
  Object.fromEntries(
    Object.entries(edits).map(([name, [from, to]]) => [
      `mutants/${name}`,
      createTwoFilesPatch(
        `a/${file}`,
        `b/${file}`,
        text,
        text.replace(from, () => to),
      ),
    ]),
  );

export function projectOf(files) {
  const [folder, outside] = [tempFolder(files), tempFolder()];
  const [log, temporary] = [join(outside, 'log'), join(outside, 'tmp')];
  mkdirSync(temporary);
  const options = { env: { LOG: log, TMPDIR: temporary } };
  let read = 0;
  return {
    folder,
    outside,
    command: (args, more) => morphrank(folder, args, { ...options, ...more }),
    json: (args) => morphrankJson(folder, args, options),
    /** Those since the last call. */
    executions() {
      const lines = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [];
      return lines.slice(read, (read = lines.length)).map((line) => JSON.parse(line));
    },
    /** Temporary files, and processes that have this project's environment. */
    leftovers: () => [...readdirSync(temporary), ...processesWith(`LOG=${log}\0`)],
    /** By label: the outcomes as letters, and whether an output changed. */
    async matrix(db = '.morphrank/store.db') {
      const query = `SELECT label, status, outcomes, changed FROM mutant WHERE campaign_id = (SELECT max(id) FROM campaign)`;
      const { rows } = await morphrankJson(folder, ['sql', query, '--db', db]);
      return Object.fromEntries(rows.map((row) => [row.label, row.status ?? `${row.outcomes} ${row.changed}`]));
    },
  };
}

export function processesWith(text, part = 'environ') {
  return (existsSync('/proc/self') ? readdirSync('/proc') : []).filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/${part}`, 'latin1').includes(text);
    } catch {
      return false;
    }
  });
}

export const scriptProject = (edits, suite = {}, files = {}) =>
  projectOf({
    'total.relations.ts': suiteOf({ ...SCRIPT, ...suite }),
    'tool/total.sh': TOTAL_SH,
    ...patchesOf('total.sh', TOTAL_SH, edits),
    ...files,
  });

export const compiledProject = (edits, files = {}) =>
  projectOf({
    'total.relations.ts': suiteOf(COMPILED),
    'tool/total.c': TOTAL_C,
    'tool/Makefile': 'total: total.c\n\t$(CC) -o total total.c\n',
    ...patchesOf('total.c', TOTAL_C, edits),
    ...files,
  });

export const RUN = ['run', '--mutants', 'mutants', '--concurrency', 2];
