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
 * @param {object} [options.stryker] Further Stryker options, such as `mutate: ['src/vote.ts:10-12']` or `timeoutMS`.
 * @returns {Promise<{ report: object, wallMs: number }>} Stryker's JSON report, whose tests bear the relations' names,
 *   and the time of its process alone.
 */
export async function stockStryker({ suite, sources, concurrency = 1, copyOnRun = false, stryker = {} }) {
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
      plugins: ['@stryker-mutator/vitest-runner'],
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
    writeFileSync(join(folder, 'stock.vitest.mjs'), VITEST_CONFIG);
    writeFileSync(join(folder, 'stock.stryker.json'), quote(config));

    const command = [join(MODULES, '@stryker-mutator/core/bin/stryker.js'), 'run', 'stock.stryker.json'];
    const { durationMs } = await execa(process.execPath, command, { cwd: folder });
    return { report: JSON.parse(readFileSync(join(folder, 'stock.report.json'), 'utf8')), wallMs: durationMs };
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}
