// The size of an install from `npm pack`.
// `node test/bench/install.js FOLDER` measures a project that already has such an install, and nothing else.
import { lstatSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { target } from './timed-run.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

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

// A small install is worth nothing unless it is whole. Each of these fails the benchmark by failing.
if (!process.argv[2]) {
  for (const command of ['init', 'run', 'report']) await node(cli, command);
  await execa('npx', ['--no-install', 'stryker', '--version'], { cwd: folder });
}
