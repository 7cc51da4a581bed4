// `run` on a project that another build has compiled, and what does not depend on the build: mutants, shards, errors.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { before, test } from 'node:test';
import { execa } from 'execa';
import { findJdk } from '../../dist/src/runners/java/jdk.js';
import { Maven } from '../../dist/src/runners/java/maven.js';
import { fixture, matrixOf, morphrank, morphrankJson, query, tempFolder, writeFiles } from './support.js';

const project = fixture('sums');
const SOURCE = readFileSync(join(project, 'src/main/java/calc/Sums.java'), 'utf8');
const jdk = await findJdk();
const jars = await new Maven(jdk, project, undefined, {}).fetch('JUnit', ['junit:junit:4.13.2']);
// As Gradle lays it out, with a folder of resources that it never made.
const classpath = ['build/classes/test', 'build/classes/main', 'build/resources/main', ...jars].join(delimiter);
const RUN = ['run', '--classpath', classpath];

const javac = (into, ...files) =>
  execa(jdk.tool('javac'), ['-J-XX:TieredStopAtLevel=1', '-g', '-cp', classpath, '-d', into, ...files], {
    cwd: project,
  });
const cellsBy = (field, mutants) => Object.fromEntries(mutants.map((mutant) => [mutant[field], mutant.cells]));
let classic;

before(async () => {
  await javac('build/classes/main', 'src/main/java/calc/Sums.java');
  await javac(
    'build/classes/test',
    ...['SumsRelations', 'Trouble'].map((name) => `src/test/java/calc/${name}Test.java`),
  );
  const { campaigns } = await morphrankJson(project, RUN);
  assert.deepEqual(
    campaigns.map(({ engine }) => engine),
    ['pit', 'classic'],
  );
  classic = await matrixOf(project, campaigns[1].id);
});

test('the classic engine’s cells are what the edits do', () => {
  const cellsOf = (original, replacement) =>
    classic.find((mutant) => mutant.original === original && mutant.replacement === replacement).cells;
  assert.deepEqual(cellsOf('total += values[i]', 'total -= values[i]'), { appendingAdds: 'violated' });
  assert.deepEqual(cellsOf('i < values.length', 'i <= values.length'), { appendingAdds: 'crashed' });
  assert.deepEqual(cellsOf('i < values.length', 'i != values.length'), { appendingAdds: 'held' });
  assert.deepEqual(cellsOf('i++', 'i--'), { appendingAdds: 'crashed' });
  assert.deepEqual(cellsOf('n > most', 'false'), { capForgetsExcess: 'violated' });
  assert.deepEqual(cellsOf('9', '0'), {});
});

test('the store keeps the sources, for `explain`, `report` and the standard report', async () => {
  const { mutant: key } = classic.find(({ replacement }) => replacement === 'i != values.length');
  const explained = await morphrank(project, ['explain', key]);
  assert.match(explained.stdout, /int total = 0;.*i != values\.length/s, explained.stderr);
  await morphrankJson(project, ['report', '--out', 'build/report.html']);
  assert.ok(existsSync(join(project, 'build/report.html')));
  const exported = await morphrank(project, ['export', '--format', 'stryker', '--campaign', 2]);
  const { source, mutants, language } = JSON.parse(exported.stdout).files['calc/Sums.java'];
  assert.deepEqual([source, mutants.length, language], [SOURCE, classic.length, 'java']);
});

test('merged shards equal the whole run', async () => {
  for (const k of [1, 2])
    await morphrankJson(project, [...RUN, '--engine', 'classic', '--shard', `${k}/2`, '--db', `build/${k}.db`]);
  const merged = tempFolder();
  await morphrankJson(merged, ['merge', join(project, 'build/1.db'), join(project, 'build/2.db')]);
  const [{ id }] = await query(merged, 'SELECT id FROM campaigns WHERE complete');
  assert.deepEqual(cellsBy('mutant', await matrixOf(merged, id)), cellsBy('mutant', classic));
});

test('a sample is of reached mutants, and reuses their cells', async () => {
  const { campaigns, reuse } = await morphrankJson(project, [...RUN, '--engine', 'classic', '--sample', 5]);
  assert.deepEqual(reuse, { cells: 10, reused: 10 });
  assert.ok((await matrixOf(project, campaigns[0].id)).every(({ method }) => method !== 'main'));
});

test('an interrupted run carries on, and a new JVM for each cell gives the cells of a warm one', async () => {
  const slow = [
    ...RUN,
    '--engine',
    'classic',
    '--db',
    'build/resumed.db',
    '--isolation',
    'process',
    '--sample',
    8,
    '--concurrency',
    1,
  ];
  const first = morphrank(project, slow);
  const interrupt = (text) => /\b[1-7] of 8 mutants/.test(text) && !first.killed && first.kill('SIGINT');
  first.stderr.on('data', interrupt);
  assert.equal((await first).exitCode, 130);
  const { campaigns, reuse } = await morphrankJson(project, slow);
  assert.ok(reuse.reused > 0 && reuse.reused < reuse.cells, JSON.stringify(reuse));
  const warm = cellsBy('mutant', classic);
  for (const { mutant, cells } of await matrixOf(project, campaigns[0].id, 'build/resumed.db'))
    assert.deepEqual(cells, warm[mutant]);
});

test('Major’s exported sources get true cells, and one that does not compile is set aside', async () => {
  const edits = [
    ['AOR', 'sum(int[])', 6, 'total += values[i]', 'total -= values[i]'],
    ['ROR', 'sum(int[])', 6, 'i < values.length', 'i <= values.length'],
    ['ROR', 'capped(int,int)', 11, 'n > most', 'n >= most'],
    ['AOR', 'sum(int[])', 6, 'i++', 'i--1'],
  ];
  const folder = tempFolder();
  writeFiles(folder, {
    'mutants.log': edits
      .map(
        ([operator, method, line, from, to], i) =>
          `${i + 1}:${operator}:A:B:calc.Sums@${method}:${line}:${from} |==> ${to}\n`,
      )
      .join(''),
    ...Object.fromEntries(
      edits.map(([, , , from, to], i) => [`mutants/${i + 1}/calc/Sums.java`, SOURCE.replace(from, to)]),
    ),
  });
  const [{ id, engine }] = (await morphrankJson(project, [...RUN, '--mutants', folder])).campaigns;
  assert.equal(engine, 'major');
  const mutants = await matrixOf(project, id);
  const { 1: first, 2: second, 3: third } = cellsBy('label', mutants);
  assert.deepEqual(
    [first, second, third],
    [{ appendingAdds: 'violated' }, { appendingAdds: 'crashed' }, { capForgetsExcess: 'held' }],
  );
  assert.equal(mutants.find(({ label }) => label === '4').outcome, 'nonviable');
});

test('µJava’s classes get true cells, though their lines are those of its reprint', async () => {
  const folder = join(tempFolder(), 'result/calc.Sums');
  const mutant = 'traditional_mutants/int_capped(int,int)/ROR_1';
  const reprint = `// This is a mutant program.\n\n\n${SOURCE}`;
  writeFiles(folder, {
    'traditional_mutants/mutation_log': 'ROR_1:14:int_capped(int,int): n > most  =>   n < most\n',
    'draft/Sums.java': reprint.replace('n > most', 'n < most'),
  });
  await javac(join(folder, 'draft'), join(folder, 'draft/Sums.java'));
  writeFiles(folder, { [`${mutant}/Sums.class`]: readFileSync(join(folder, 'draft/calc/Sums.class')) });
  const [{ id }] = (await morphrankJson(project, [...RUN, '--mutants', join(folder, '..')])).campaigns;
  assert.deepEqual(cellsBy('label', await matrixOf(project, id)), { ROR_1: { capForgetsExcess: 'violated' } });
});

test('code that runs in another JVM or class loader has unknown cells, and a warning says so', async () => {
  const tests = ['TroubleTest#startsJvm', 'TroubleTest#usesOwnLoader', 'TroubleTest#checksNothing'];
  const { stdout, stderr } = await morphrank(project, [...RUN, '--engine', 'pit', '--tests', tests, '--json']);
  assert.match(stderr, /another JVM or class loader.*startsJvm.*usesOwnLoader/);
  assert.match(stderr, /run none of the classes under test: .?checksNothing/);
  const cells = await query(
    project,
    `SELECT DISTINCT relation, outcome FROM cells WHERE campaign = ${JSON.parse(stdout).campaigns[0].id} ORDER BY 1`,
  );
  assert.deepEqual(cells.map(Object.values), [
    ['checksNothing', 'unreached'],
    ['startsJvm', 'unknown'],
    ['usesOwnLoader', 'unknown'],
  ]);
});

test('without sources, the pit engine runs alone', async () => {
  const bare = tempFolder();
  const paths = classpath.split(delimiter).map((path) => (path.startsWith('build') ? join(project, path) : path));
  const { stdout, stderr } = await morphrank(bare, [
    'run',
    '--classpath',
    paths.join(delimiter),
    '--sample',
    1,
    '--json',
  ]);
  assert.match(stderr, /The pit engine runs alone: no Java source was found/);
  assert.deepEqual(
    JSON.parse(stdout).campaigns.map(({ engine }) => engine),
    ['pit'],
  );
});

const oldJdk = tempFolder();
writeFiles(oldJdk, { 'bin/java': '#!/bin/sh\necho \'openjdk version "1.8.0_412"\' >&2\n' });
await execa('chmod', ['+x', join(oldJdk, 'bin/java')]);

for (const [what, flags, env, exitCode, message] of [
  ['no matching test', ['--tests', 'Nope'], {}, 2, /no test matches .?Nope.*calc\.TroubleTest/s],
  ['no matching class', ['--classes', 'Nope'], {}, 2, /no class matches .?Nope.*calc\.Sums/s],
  [
    'a failing relation',
    ['--tests', '*#fails'],
    {},
    3,
    /"fails" fails on the unmutated code.*expected:<1>.*TroubleTest\.java:\d+/s,
  ],
  ['a flaky relation', ['--tests', '*#passes*'], {}, 3, /"passesEveryOtherTime" is flaky/],
  ['a missing JDK', [], { JAVA_HOME: tempFolder() }, 2, /there is no JDK in JAVA_HOME.*Install a JDK/s],
  ['an old JDK', [], { JAVA_HOME: oldJdk }, 2, /too old: it is Java 1\.8.*11 or later/s],
]) {
  test(`${what} gets a message, and nothing is stored`, async () => {
    const count = () => query(project, 'SELECT count(*) FROM campaigns');
    const [stored, result] = [await count(), await morphrank(project, [...RUN, ...flags], { env })];
    rmSync(join(project, 'build/mark'), { force: true });
    assert.match(result.stderr, message);
    assert.equal(result.exitCode, exitCode);
    assert.deepEqual(await count(), stored);
  });
}
