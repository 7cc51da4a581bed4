// Installs and builds a clone, so that `npm start` and `npm test` need no step before them.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';

const STAMP = 'node_modules/.morphrank-setup';
const major = parseInt(process.versions.node);
const wanted = createHash('sha1')
  .update(`${major} ${readFileSync('package-lock.json')}`)
  .digest('hex');

function npm(words, env = {}) {
  // What npm prints is progress, and standard output is for results.
  const { status } = spawnSync(`npm ${words}`, {
    shell: true,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== wanted) {
  console.error('Installing. Where SQLite has to be compiled, this takes a few minutes.');
  // With Node's own headers at hand, the compiler needs no download.
  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
  // The lock file holds the newest versions that run on Node 20. Later Nodes take Stryker 10 and a prebuilt SQLite.
  const install = major < 22 ? 'ci' : 'install --no-package-lock';
  npm(`${install} --include=dev --no-audit --no-fund`, { ...headers, JOBS: String(availableParallelism()) });
  writeFileSync(STAMP, wanted);
}
npm('run --silent build');
