// The size of an install from `npm pack`, and what its `--help` costs beside a bare start of Node.
// `node test/bench/install.js FOLDER` measures a project that already has such an install, and nothing else.
import { lstatSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { target } from './timed-run.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const STARTS = 21;

async function install() {
  const folder = mkdtempSync(join(tmpdir(), 'morphrank-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await execa('npm', ['pack', '--pack-destination', folder], { cwd: ROOT });
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  await execa('npm', ['install', '--no-audit', '--no-fund', `./${tarball}`], { cwd: folder });
  return folder;
}

/** In millions of bytes. A compiled SQLite has hard links, which count once. */
function sizeOf(folder) {
  const entries = readdirSync(folder, { recursive: true }).map((name) => lstatSync(join(folder, name)));
  const distinct = [...new Map(entries.map((entry) => [entry.ino, entry])).values()];
  const sum = (bytesOf) => distinct.reduce((total, entry) => total + bytesOf(entry), 0) / 1e6;
  return { content: sum((entry) => (entry.isFile() ? entry.size : 0)), onDisk: sum(({ blocks }) => blocks * 512) };
}

const folder = process.argv[2] ? resolve(process.argv[2]) : await install();
const node = (...words) => execa(process.execPath, words, { cwd: folder });
const cli = 'node_modules/morphrank/dist/src/cli/main.js';

const { content, onDisk } = sizeOf(join(folder, 'node_modules'));
target(
  `install: ${content.toFixed(1)} MB of files, of under 90 (${onDisk.toFixed(0)} MB in disk blocks)`,
  content < 90,
);

const [bare, help] = [[], []];
for (let i = 0; i < STARTS; i++) {
  bare.push((await node('-e', '0')).durationMs);
  help.push((await node(cli, '--help')).durationMs);
}
const [bareMs, helpMs] = [bare, help].map((times) => times.sort((a, b) => a - b)[(STARTS - 1) / 2]);
const medians = `${helpMs.toFixed(0)} and ${bareMs.toFixed(0)} ms`;
target(`--help: ${(helpMs / bareMs).toFixed(2)} times node -e 0, of at most 3 (${medians})`, helpMs <= 3 * bareMs);

// A small install is worth nothing unless it is whole. Each of these fails the benchmark by failing.
if (!process.argv[2]) {
  for (const command of ['init', 'run', 'report']) await node(cli, command);
  await execa('npx', ['--no-install', 'stryker', '--version'], { cwd: folder });
}
