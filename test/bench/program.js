// What a campaign on a command costs beyond its builds and distinct executions, which a plain loop does alone.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createPatch } from 'diff';
import { target } from './timed-run.js';

const CLI = join(import.meta.dirname, '../../dist/src/cli/main.js');
const MUTANTS = Number(process.env.MUTANTS ?? 50);
const WORKERS = availableParallelism();
/** Turns of the program's loop. The target is for a slow tool, of about 0.15 s; a quick one shows the overhead more. */
const TURNS = { slow: 150_000_000, quick: 25_000_000 };
const SOURCES = [
  [1, 2, 3],
  [5, 4],
];
const FOLLOW_UPS = {
  reversing: (input) => input.toReversed(),
  'adding zero': (input) => [...input, 0],
  'starting with zero': (input) => [0, ...input],
  'adding one and minus one': (input) => [...input, 1, -1],
};
const BUILD = ['cc', '-O1', '-o', 'total', 'total.c'];

/** No mutant breaks a relation, so each needs every execution. */
const sourceWith = (turns, start) => `#include <stdio.h>
#include <stdlib.h>

int main(int count, char **words) {
  long sum = ${start};
  for (volatile long turn = 0; turn < ${turns}; turn++);
  for (int i = 1; i < count; i++) sum += atol(words[i]);
  printf("%ld\\n", sum);
}
`;

const relations = Object.entries(FOLLOW_UPS).map(
  ([name, change]) => `'${name}': async ({ input, run }) => (await run((${change})(input))) === (await run(input))`,
);
const SUITE = `import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { defineSuite } from 'morphrank';

export default defineSuite({
  name: 'total',
  program: { folder: 'tool', build: ${JSON.stringify(BUILD)} },
  subject: async (input, { program }) => (await promisify(execFile)(program + '/total', input.map(String))).stdout,
  sources: { small: ${JSON.stringify(SOURCES)} },
  relations: { ${relations.join(',\n')} },
});
`;

const inputs = SOURCES.flatMap((input) => [input, ...Object.values(FOLLOW_UPS).map((change) => change(input))]);
const start = promisify(execFile);

/** The original and each mutant, once. */
async function alone(folder, turns) {
  const queue = Array(MUTANTS + 1).keys();
  const spent = { buildMs: 0, executionMs: 0 };
  const lane = async (_, number) => {
    const cwd = join(folder, `alone-${number}`);
    mkdirSync(cwd);
    for (const i of queue) {
      writeFileSync(join(cwd, 'total.c'), sourceWith(turns, i));
      const began = performance.now();
      await start(BUILD[0], BUILD.slice(1), { cwd });
      const built = performance.now();
      for (const input of inputs) await start(join(cwd, 'total'), input.map(String));
      spent.buildMs += (built - began) / (MUTANTS + 1);
      spent.executionMs += (performance.now() - built) / (MUTANTS + 1) / inputs.length;
    }
  };
  const began = performance.now();
  await Promise.all(Array.from({ length: WORKERS }, lane));
  return { ...spent, wallMs: performance.now() - began };
}

/** The whole command, on an empty store. */
async function campaignMs(cwd, turns) {
  for (const name of ['tool', 'mutants']) mkdirSync(join(cwd, name));
  const original = sourceWith(turns, 0);
  writeFileSync(join(cwd, 'tool/total.c'), original);
  writeFileSync(join(cwd, 'total.relations.js'), SUITE);
  for (let i = 1; i <= MUTANTS; i++)
    writeFileSync(join(cwd, `mutants/${i}.diff`), createPatch('total.c', original, sourceWith(turns, i)));
  const began = performance.now();
  const { stdout } = await start(process.execPath, [CLI, 'run', '--mutants', 'mutants', '--json'], { cwd });
  const [{ cells }] = JSON.parse(stdout).campaigns;
  if (cells.held !== MUTANTS * relations.length) throw new Error('the campaign did not run every relation');
  return performance.now() - began;
}

const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;
const ratios = {};
for (const [tool, turns] of Object.entries(TURNS)) {
  const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const { buildMs, executionMs, wallMs } = await alone(folder, turns);
  const wholeMs = await campaignMs(folder, turns);
  ratios[tool] = wholeMs / wallMs;
  const each = `a build of ${buildMs.toFixed(0)} ms and ${inputs.length} executions of ${executionMs.toFixed(0)} ms`;
  const times = `${seconds(wallMs)} alone, ${seconds(wholeMs)} as a campaign`;
  console.log(`${tool}: ${MUTANTS} mutants, each ${each}: ${times}, ratio ${ratios[tool].toFixed(2)}`);
}
target('a campaign on the slow tool takes at most 1.15 times its builds and distinct executions', ratios.slow <= 1.15);
