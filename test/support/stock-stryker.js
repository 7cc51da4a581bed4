// Stock Stryker on a suite: the Vitest runner, `disableBail` and a test a relation. It is the baseline of the benchmark
// and the oracle of the verdicts, so it is set up as a user who cares for speed would set it up.
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { execa } from 'execa';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const MODULES = realpathSync(join(ROOT, 'node_modules'));
const NOT_COPIED = ['node_modules', '.git', '.morphrank', '.stryker-tmp'];
const built = (file) => join(ROOT, 'dist/src', file);
const quote = JSON.stringify;

/** Not `testRelations`, which spends time on recording executions that a hand-written test would not. */
const testFile = (suiteFile, sources, copyOnRun) => `
import { test } from 'vitest';
import { copyValue } from ${quote(built('runners/node/values/copy.js'))};
import { runCheck, sourceInputs } from ${quote(built('suite/check.js'))};
import suite from ${quote(`./${suiteFile}`)};

const inputs = await sourceInputs(suite, ${quote(sources)});
const host = {
  inputCount: inputs.length,
  inputAt: (position) => copyValue(inputs[position]),
  run: async (input) => suite.subject(${copyOnRun ? 'copyValue(input)' : 'input'}),
};
for (const name of Object.keys(suite.relations)) {
  test(name, async () => {
    for (const position of inputs.keys()) {
      const { outcome, error } = await runCheck(suite, name, position, host);
      if (outcome === 'violated' || outcome === 'crashed') throw error ?? new Error(outcome);
    }
  });
}
`;

// morphrank is loaded by Node, as an installed package would be, and not through Vite. Hangs are left to Stryker, which
// waits once a mutant where Vitest would wait once a test.
const VITEST_CONFIG = `
export default {
  cacheDir: '.vite',
  resolve: { alias: { morphrank: ${quote(built('index.js'))} }, tsconfigPaths: true },
  test: {
    include: ['stock.test.mjs'],
    testTimeout: 0,
    server: { deps: { external: [new RegExp(${quote(built('').replace(/[^\w/]/g, '\\$&'))})] } },
  },
};
`;

/** Stryker's own Vitest runner, but for running only every so many mutants. All are instrumented, and the first logs its start. */
const samplingPlugin = (every, log) => `
import { appendFileSync } from 'node:fs';
import * as vitest from '@stryker-mutator/vitest-runner';

const [plugin] = vitest.strykerPlugins;
function factory(...parts) {
  const runner = plugin.factory(...parts);
  const mutantRun = runner.mutantRun.bind(runner);
  runner.mutantRun = async (options) => {
    if (options.testFilter?.length === 0) return mutantRun(options);
    const isRun = options.activeMutant.id % ${every} === 0;
    appendFileSync(${quote(log)}, Date.now() + ' ' + Number(isRun) + '\\n');
    return isRun ? mutantRun(options) : { status: 'survived', nrOfTests: 0 };
  };
  return runner;
}
export const strykerPlugins = [{ ...plugin, factory: Object.assign(factory, { inject: plugin.factory.inject }) }];
export const { strykerValidationSchema } = vitest;
`;

/** The time before the first mutant as it was, and the time after it scaled up to all mutants. */
function estimate(log, endedAt, durationMs) {
  const calls = readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const [measured, mutantsMs] = [calls.filter(([, isRun]) => isRun).length, endedAt - calls[0][0]];
  return { measured, wallMs: durationMs + mutantsMs * (calls.length / measured - 1) };
}

/** Loads the suite in a process of its own. */
async function describeSuite(folder, suiteFile) {
  const outfile = join(folder, 'describe-suite.mjs');
  await build({
    stdin: {
      contents: `import suite from ${quote(`./${suiteFile}`)};
        process.send({ mutate: suite.mutate, sets: Object.keys(suite.sources) }, () => process.exit());`,
      resolveDir: folder,
    },
    alias: { morphrank: built('index.js') },
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outfile,
  });
  const { ipcOutput } = await execa(process.execPath, [outfile], { cwd: folder, ipc: true });
  rmSync(outfile);
  return ipcOutput[0];
}

/**
 * Runs stock Stryker in a temporary copy of the suite's folder, which must hold the subject. Needs a build in dist/.
 *
 * @param {object} options
 * @param {string} options.suite The suite's file.
 * @param {string} [options.sources] The source set. Default: the first.
 * @param {number} [options.concurrency] Default 1.
 * @param {boolean} [options.copyOnRun] Copies the input of every execution, as morphrank does. Only subjects that write
 *   to their input need it, so by default just the source input of each check is copied.
 * @param {number} [options.every] Runs only every so many mutants, and estimates the time of all. `measured` says how many ran.
 * @param {object} [options.stryker] Further Stryker options, such as `mutate: ['src/vote.ts:10-12']` or `timeoutMS`.
 * @returns {Promise<{ report: object, wallMs: number }>} Stryker's JSON report, whose tests bear the relations' names,
 *   and the time of its process alone.
 */
export async function stockStryker({ suite, sources, concurrency = 1, copyOnRun = false, every = 1, stryker = {} }) {
  const original = dirname(resolve(suite));
  const temporary = realpathSync(mkdtempSync(join(tmpdir(), 'morphrank-stock-')));
  const folder = join(temporary, 'project');
  try {
    cpSync(original, folder, {
      recursive: true,
      filter: (path) => path === original || !NOT_COPIED.includes(basename(path)),
    });
    // The subject's own packages come first, and ours lie one folder up.
    symlinkSync(MODULES, join(temporary, 'node_modules'), 'junction');
    if (existsSync(join(original, 'node_modules'))) {
      symlinkSync(join(original, 'node_modules'), join(folder, 'node_modules'), 'junction');
    }

    const { mutate, sets } = await describeSuite(folder, basename(suite));
    sources ??= sets[0];
    if (!sets.includes(sources)) throw new Error(`${suite} has no source set "${sources}", only ${sets.join(', ')}`);
    const config = {
      testRunner: 'vitest',
      plugins: [every > 1 ? join(temporary, 'sampling.mjs') : '@stryker-mutator/vitest-runner'],
      // With one test file, searching for related ones before each mutant would be wasted.
      vitest: { configFile: 'stock.vitest.mjs', related: false },
      mutate: [...mutate, `!${basename(suite)}`, '!stock.*'],
      coverageAnalysis: 'perTest',
      disableBail: true,
      concurrency,
      reporters: ['json'],
      jsonReporter: { fileName: 'stock.report.json' },
      ...stryker,
    };
    writeFileSync(join(folder, 'stock.test.mjs'), testFile(basename(suite), sources, copyOnRun));
    const log = join(temporary, 'sampling.log');
    writeFileSync(join(temporary, 'sampling.mjs'), samplingPlugin(every, log));
    writeFileSync(join(folder, 'stock.vitest.mjs'), VITEST_CONFIG);
    writeFileSync(join(folder, 'stock.stryker.json'), quote(config));

    const command = [join(MODULES, '@stryker-mutator/core/bin/stryker.js'), 'run', 'stock.stryker.json'];
    const { durationMs } = await execa(process.execPath, command, { cwd: folder });
    const time = every > 1 ? estimate(log, Date.now(), durationMs) : { wallMs: durationMs };
    return { report: JSON.parse(readFileSync(join(folder, 'stock.report.json'), 'utf8')), ...time };
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}
