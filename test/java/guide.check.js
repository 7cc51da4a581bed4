// Follows the Java guides on a plain Maven project, with the packed package: every block is applied or run as it stands.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { fixture, ROOT, tempFolder, testsRun } from './support.js';

// What a global install leaves behind.
const prefix = tempFolder();
const installed = join(prefix, 'lib/node_modules/morphrank');
for (const folder of [join(prefix, 'bin'), installed]) mkdirSync(folder, { recursive: true });
const packed = await execa('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', prefix], {
  cwd: ROOT,
});
await execa('tar', ['-xzf', join(prefix, packed.stdout.split('\n').at(-1)), '--strip-components=1', '-C', installed]);
symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'));
writeFileSync(join(prefix, 'bin/morphrank'), '#!/bin/sh\nexec node "$CLI" "$@"\n', { mode: 0o755 });
const env = {
  CLI: join(installed, 'dist/src/cli/main.js'),
  PATH: join(prefix, 'bin') + delimiter + process.env.PATH,
  npm_config_prefix: prefix,
};

const project = fixture('stats');
const tests = join(project, 'src/test/java/stats');
const shell = async (commands) => (await execa('sh', ['-ec', commands], { cwd: project, env })).stdout;
const edit = (file, place, text) => writeFileSync(file, readFileSync(file, 'utf8').replace(place, `${text}$&`));
const readOrder = () => JSON.parse(readFileSync(join(project, 'morphrank-order.json'), 'utf8'));

async function follow(language, text) {
  if (language === 'sh') await shell(text);
  else if (language === 'properties')
    writeFileSync(join(project, 'src/test/resources/junit-platform.properties'), text);
  else if (text.startsWith('package')) writeFileSync(join(tests, 'StatsRelationsTest.java'), text);
  else if (text.startsWith('<plugin>')) edit(join(project, 'pom.xml'), '</plugins>', text);
  else if (text.startsWith('<dependency>')) edit(join(project, 'pom.xml'), '</dependencies>', text);
  else for (const name of ['Stats', 'Shape']) edit(join(tests, `${name}RelationsTest.java`), /^class /m, text);
}

const blocksOf = (page) =>
  [...readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms)].map((block) =>
    block.slice(1),
  );
const rowsOf = async (sql) => JSON.parse(await shell(`morphrank sql --json "${sql}"`)).rows;

const STATS = 'stats.StatsRelationsTest';
const SHAPE = 'stats.ShapeRelationsTest';
const RELATIONS = [
  `${STATS}#shiftingKeepsVariance`,
  `${STATS}#sortingKeepsMedian`,
  `${SHAPE}#scalingScalesVariance`,
  `${SHAPE}#addingTheMean`,
  `${SHAPE}$Median#addingTheMedian`,
  `${SHAPE}$Median#addingBothExtremes`,
];

let namesOfRun;

async function assertTimedAndCovered(order) {
  assert.deepEqual(order.flatMap((entry) => entry.tests).sort(), RELATIONS.toSorted());
  assert.ok(order.every(({ timeMs }) => timeMs !== null));
  const covered = await rowsOf("SELECT DISTINCT relation FROM covered_items WHERE kind = 'branch' ORDER BY 1");
  assert.equal(covered.length, RELATIONS.length);
  return covered;
}

test('the one command leads to an order of the relations, with times and coverage', async () => {
  const blocks = blocksOf('java.md');
  // The page leads with the command, and shows the relations after it.
  const isSource = ([language]) => language === 'java';
  for (const block of [...blocks.filter(isSource), ...blocks.filter((block) => !isSource(block))])
    await follow(...block);

  const { order } = readOrder();
  namesOfRun = await assertTimedAndCovered(order);
  const topThree = order.slice(0, 3).flatMap((entry) => entry.tests);
  const ran = await testsRun(project, [await shell('morphrank prioritize --top 3 --format surefire')]);
  assert.deepEqual(ran.sort(), topThree.sort());
});

test('JUnit follows the order file either way round, after the tests that it does not name', async () => {
  const [shifting, sorting, scaling, mean, median, extremes] = RELATIONS;
  // JUnit runs a nested class after the methods of the class around it.
  for (const wanted of [RELATIONS, [mean, scaling, extremes, median, sorting, shifting]]) {
    const order = wanted.map((selector, place) => ({ relation: `MR${place}`, tests: [selector] }));
    writeFileSync(join(project, 'morphrank-order.json'), JSON.stringify({ ...readOrder(), order }));
    assert.deepEqual(await testsRun(project, []), ['stats.StatsTest#meanOfTwo', ...wanted]);
  }
});

test('the way through PIT’s report leads to relations of the same names', async () => {
  await shell('rm -r .morphrank morphrank-order.json');
  for (const block of blocksOf('java-import.md')) await follow(...block);
  await shell('morphrank prioritize --out morphrank-order.json');
  assert.deepEqual(await assertTimedAndCovered(readOrder().order), namesOfRun);
});
