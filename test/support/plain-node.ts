// The definition of a cell, without morphrank: make the edit in the files, and run the relation alone in plain Node.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LETTER } from '../../src/model/outcome.js';
import { strykerMutants } from '../../src/mutation/stryker-engine.js';

const ALONE = `import { writeSync } from 'node:fs';
const end = (letter) => { writeSync(3, letter); process.exit(); };
try {
  const { subject, sources, relations } = (await import('./a.relations.mjs')).default;
  const { main } = sources;
  for (const input of typeof main === 'function' ? main() : main)
    if ((await relations[process.env.ALONE]({ input, run: async (x) => subject(x) })) === false) end('v');
  end('h');
} catch {
  end('c');
}`;

/** By mutant key, the letters of a row, for a suite `a.relations.mjs` whose relations return false when violated. */
export async function rowsInPlainNode(folder, { relations, mutants }) {
  writeFileSync(join(folder, 'alone.mjs'), ALONE);
  const rows = {};
  for (const file of new Set(mutants.map((mutant) => mutant.file))) {
    const path = join(folder, file);
    const text = readFileSync(path, 'utf8');
    for (const { key, edit } of await strykerMutants([{ file, text }])) {
      writeFileSync(path, text.slice(0, edit.start) + edit.text + text.slice(edit.end));
      const letters = relations.map(({ name }) => {
        const options = { cwd: folder, env: { ...process.env, ALONE: name }, timeout: 30_000 };
        const { output, status } = spawnSync(process.execPath, ['alone.mjs'], {
          ...options,
          stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
        });
        // 13 is Node's code for an await that nothing will settle.
        return status === null || status === 13 ? LETTER.timeout : String(output[3]) || LETTER.crashed;
      });
      rows[key] = letters.join('');
    }
    writeFileSync(path, text);
  }
  return rows;
}
