// Runs the built command line and Maven on copies of Java projects.
import assert from 'node:assert/strict';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';

export const ROOT = join(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'dist/src/cli/main.js');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'morphrank-java-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** The name has a blank, as users' folders do. */
export const tempFolder = () => mkdtempSync(join(scratch, 'a project-'));

export function copyOf(source, folder = tempFolder()) {
  cpSync(source, folder, { recursive: true, filter: (path) => !/[\\/](target|\.morphrank)$/.test(path) });
  return folder;
}

export const fixture = (name) => copyOf(join(import.meta.dirname, 'fixtures', name));

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

export function edit(file, from, to) {
  const text = readFileSync(file, 'utf8');
  assert.notEqual(text.replace(from, to), text, `${file} lacks ${from}`);
  writeFileSync(file, text.replace(from, to));
}

export const morphrank = (cwd, args, options = {}) =>
  execa(process.execPath, [CLI, ...args.map(String)], { cwd, reject: false, ...options });

export async function morphrankJson(cwd, args) {
  const { exitCode, stdout, stderr } = await morphrank(cwd, [...args, '--json']);
  assert.equal(exitCode, 0, stderr);
  return JSON.parse(stdout);
}

export const query = async (cwd, sql, db) => (await morphrankJson(cwd, ['sql', sql, ...(db ? ['--db', db] : [])])).rows;

/** The mutants of a campaign. Each has `cells`, by relation, without those that are unreached. */
export async function matrixOf(cwd, campaign, db) {
  const reached = `SELECT json_group_object(relation, outcome) FROM cells c
    WHERE c.campaign = m.campaign AND c.mutant = m.mutant AND c.outcome <> 'unreached'`;
  const rows = await query(cwd, `SELECT m.*, (${reached}) AS cells FROM mutants m WHERE campaign = ${campaign}`, db);
  return rows.map((row) => ({ ...row, cells: JSON.parse(row.cells) }));
}

export async function maven(cwd, args) {
  const { all, failed } = await execa('mvn', ['--batch-mode', '--no-transfer-progress', ...args], {
    cwd,
    all: true,
    reject: false,
  });
  assert.ok(!failed, all?.slice(-4000));
  return all;
}

/** Runs `mvn test`, and returns the tests that ran as `class#method`, in their order. */
export async function testsRun(project, args) {
  const reports = join(project, 'target/surefire-reports');
  rmSync(reports, { recursive: true, force: true });
  const log = await maven(project, ['test', ...args]);
  const tests = readdirSync(reports)
    .filter((name) => name.endsWith('.xml'))
    .flatMap((name) => [
      ...readFileSync(join(reports, name), 'utf8').matchAll(/<testcase name="(\w+)[^"]*" classname="([^"]+)"/g),
    ]);
  // A report has the order within a class and its nested classes, and the log that of the classes.
  const start = (className) => log.search(new RegExp(`Running ${className.split('$')[0]}$`, 'm'));
  tests.sort((a, b) => start(a[2]) - start(b[2]));
  return [...new Set(tests.map(([, method, className]) => `${className}#${method}`))];
}
