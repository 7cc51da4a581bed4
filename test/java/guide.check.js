// Follows docs/java.md on a plain Maven project: every block of the page is applied or run as it stands.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { after, test } from 'node:test';
import { execa } from 'execa';
import { testsRun } from '../../subjects/java/maven.js';

const ROOT = join(import.meta.dirname, '../..');
const prefix = mkdtempSync(join(tmpdir(), 'morphrank-guide-'));
const project = join(prefix, 'stats');
const tests = join(project, 'src/test/java/stats');
after(() => rmSync(prefix, { recursive: true, force: true }));

// What a global install leaves behind.
for (const folder of ['bin', 'lib/node_modules']) mkdirSync(join(prefix, folder), { recursive: true });
symlinkSync(ROOT, join(prefix, 'lib/node_modules/morphrank'));
writeFileSync(join(prefix, 'bin/morphrank'), '#!/bin/sh\nexec node "$CLI" "$@"\n', { mode: 0o755 });
const env = {
  CLI: join(ROOT, 'dist/src/cli/main.js'),
  PATH: join(prefix, 'bin') + delimiter + process.env.PATH,
  npm_config_prefix: prefix,
};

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

test('the guide leads to an order of the relations, with times and coverage', async () => {
  cpSync(join(import.meta.dirname, 'fixtures/stats'), project, { recursive: true });
  const guide = readFileSync(join(ROOT, 'docs/java.md'), 'utf8');
  for (const [, language, text] of guide.matchAll(/^```(\w+)\n(.*?)^```/gms)) await follow(language, text);

  const { order } = readOrder();
  assert.deepEqual(order.flatMap((entry) => entry.tests).sort(), RELATIONS.toSorted());
  assert.deepEqual(
    order.filter(({ timeMs }) => timeMs === null),
    [],
  );
  const covered = await shell(
    `morphrank sql --json "SELECT DISTINCT relation FROM covered_items WHERE kind = 'branch'"`,
  );
  assert.equal(JSON.parse(covered).rows.length, RELATIONS.length);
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
