// chrono-node, with all of its source to mutate: `check` beside plain Node, and a sample beside the first release.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { execa } from 'execa';
import { copySubject, ROOT, target, timedRun } from './timed-run.js';

const FIRST_RELEASE = 'de261b0';
const CLI = join(ROOT, 'dist/src/cli/main.js');
const suite = copySubject('chrono-node');
const scratch = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Of the whole machine, so that workers and esbuild count too. */
async function cpuMs(words, env) {
  const busy = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
  const before = busy();
  await execa(process.execPath, words, { cwd: dirname(suite), env });
  return busy() - before;
}

async function bundle() {
  const contents = `import { runCheck, sourceInputs } from ${JSON.stringify(join(ROOT, 'dist/src/suite/check.js'))};
    import suite from ${JSON.stringify(suite)};
    const inputs = await sourceInputs(suite, 'test1');
    const host = { inputCount: inputs.length, inputAt: (i) => inputs[i], run: async (input) => suite.subject(input) };
    for (const name in suite.relations)
      for (const i of inputs.keys()) if ((await runCheck(suite, name, i, host)).outcome !== 'held') throw new Error(name);`;
  const [outfile, alias] = [join(scratch, 'bundle.mjs'), { morphrank: join(ROOT, 'dist/src/index.js') }];
  await build({
    stdin: { contents, resolveDir: scratch },
    alias,
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
  });
  return outfile;
}

/** Built from git, with our packages and the two that only it needs. */
async function firstRelease() {
  const folder = join(scratch, 'packages/release');
  mkdirSync(folder, { recursive: true });
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(scratch, 'node_modules'), 'junction');
  await execa('git', ['archive', FIRST_RELEASE], { cwd: ROOT }).pipe('tar', ['-x', '-C', folder]);
  const { dependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  writeFileSync(join(scratch, 'packages/package.json'), '{}');
  const missing = ['cli-table3', 'magic-string'].map((name) => `${name}@${dependencies[name]}`);
  await execa('npm', ['install', '--no-audit', '--no-fund', ...missing], { cwd: dirname(folder) });
  await execa(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noCheck'], { cwd: folder });
  return folder;
}

const plainFile = await bundle();
const times = { plain: [], first: [], again: [] };
for (let round = 0; round < 5; round++) {
  const env = { XDG_CACHE_HOME: join(scratch, `cache-${round}`) };
  times.plain.push(await cpuMs([plainFile]));
  for (const kind of ['first', 'again']) times[kind].push(await cpuMs([CLI, 'check', '--no-record'], env));
}
const [plain, first, again] = Object.values(times).map((list) => list.sort((a, b) => a - b)[2]);
for (const [what, ms] of [
  ['with its modules cached', again],
  ['the first time', first],
])
  target(
    `check ${what}: ${ms} ms of CPU, ${(ms / plain).toFixed(1)} times plain Node's ${plain} ms, of at most 4`,
    ms <= 4 * plain,
  );

const ours = await timedRun(suite, ['--sample', 30]);
console.log(
  `run --sample 30: ${(ours.wallMs / 1000).toFixed(1)} s. ${ours.stderr.match(/^(Slowed down|Audited).*/gm).join(' ')}`,
);
// The first release need only run until the target is decided.
const words = [
  join(await firstRelease(), 'dist/src/cli/main.js'),
  'run',
  suite,
  '--sample',
  '30',
  '--db',
  join(scratch, 'first.db'),
];
const old = await execa(process.execPath, words, {
  timeout: Math.ceil(Number(process.env.PATIENCE ?? 20) * ours.wallMs),
  reject: false,
});
if (old.failed && !old.timedOut) throw old;
const share = ours.wallMs / old.durationMs;
const took = `${old.timedOut ? 'over ' : ''}${(old.durationMs / 1000).toFixed(0)} s`;
target(
  `run --sample 30: ${old.timedOut ? 'under ' : ''}${share.toFixed(2)} of the first release's ${took}, of at most a third`,
  share <= 1 / 3,
);
