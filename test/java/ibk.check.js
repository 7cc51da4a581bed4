// The real IBk under plain PIT and under `run`. test/bench/java.js makes the same comparison on all its classes.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { compareKills, copyIbk, ibkForPit, runPit } from './plain-pit.js';
import { matrixOf, morphrankJson } from './support.js';

const CLASSES = ['weka.core.EuclideanDistance', 'weka.core.neighboursearch.LinearNNSearch'];
const project = copyIbk();
const keysOf = (mutants) => mutants.map(({ mutant }) => mutant).sort();
let reports, own;

async function stored(...args) {
  const { campaigns } = await morphrankJson(project, args);
  return matrixOf(project, campaigns[0].id);
}

before(async () => {
  const plain = await ibkForPit(CLASSES);
  await runPit(plain, '-Dfeatures=+EXPORT', '-DtimeoutConstant=15000');
  reports = join(plain, 'target/pit-reports');
  own = await stored('run', '--classes', CLASSES, '--engine', 'pit');
});

test('the mutants are PIT’s, and violated plus crashed is what it calls killed', async () => {
  const pit = await stored('import', join(reports, 'mutations.xml'), '--subject', 'plain');
  assert.deepEqual(keysOf(own), keysOf(pit));
  const { killed, violated, crashed, differing } = compareKills(pit, own);
  assert.deepEqual(differing, []);
  assert.equal(violated + crashed, killed);
  assert.ok(violated > 0 && crashed > 0);
});

test('the mutants that PIT exported get the same cells', async () => {
  const supplied = await stored('run', '--mutants', join(reports, 'export'), '--sample', 8, '--fresh');
  assert.equal(supplied.length, 8);
  for (const { mutant, cells } of supplied) assert.deepEqual(cells, own.find((row) => row.mutant === mutant).cells);
});
