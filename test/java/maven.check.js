// `run` and `check` on a Maven project of two modules.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { execaSync } from 'execa';
import { edit, fixture, matrixOf, morphrank, morphrankJson, query, writeFiles } from './support.js';

const project = fixture('shop');
const PRICES = join(project, 'core/src/main/java/shop/Prices.java');
const git = (...args) =>
  execaSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { cwd: project }).stdout;
let pit;

function cellsOf(method, description) {
  const found = pit.filter((mutant) => mutant.method === method && mutant.description.includes(description));
  assert.equal(found.length, 1, `${method}: ${description}`);
  return found[0].cells;
}

before(async () => {
  writeFiles(project, { '.gitignore': 'target\n.morphrank\n' });
  for (const args of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '-m', 'Start']]) git(...args);
  const { campaigns } = await morphrankJson(project, ['run', '--engine', 'pit']);
  pit = await matrixOf(project, campaigns[0].id);
});

test('the project is left as it was, and the campaign is whole', async () => {
  assert.equal(git('status', '--porcelain'), '');
  const [campaign] = await query(project, 'SELECT * FROM campaigns');
  assert.deepEqual([campaign.subject, campaign.sources, campaign.complete], ['shop', 'default', 1]);
  assert.ok(git('rev-parse', 'HEAD').startsWith(campaign.revision));
});

test('a relation of JUnit 4 or 5 is violated if any of its invocations is, in either module', () => {
  assert.deepEqual(cellsOf('total', 'multiplication'), {
    swappingKeepsTotal: 'violated',
    countScalesTotal: 'violated',
  });
  assert.deepEqual(cellsOf('total', 'return with 0'), { swappingKeepsTotal: 'held', countScalesTotal: 'held' });
});

test('a spy of Mockito runs the mutant, and the branch of a line that does not run is unreached', () => {
  assert.deepEqual(cellsOf('rounded', 'addition with'), { spyRoundsAlike: 'violated' });
  assert.deepEqual(cellsOf('rounded', 'subtraction with'), {});
});

test('an exception, an assert in the subject, an exit and a lack of memory are crashes', () => {
  assert.deepEqual(cellsOf('last', 'subtraction'), { prefixKeepsLast: 'crashed' });
  assert.deepEqual(cellsOf('asserting', 'addition'), { shiftShiftsNext: 'crashed' });
  assert.deepEqual(cellsOf('exiting', 'negated'), { shiftShiftsAll: 'crashed' });
  assert.deepEqual(cellsOf('allocating', 'negated'), { shiftShiftsAll: 'crashed' });
  const hoarding = pit.filter(({ method, description }) => method === 'hoarding' && description.includes('negated'));
  assert.deepEqual(hoarding.map(({ cells }) => cells.shiftShiftsAll).sort(), ['crashed', 'held']);
});

test('a loop or a wait without end is a timeout of that cell alone', () => {
  assert.deepEqual(cellsOf('looping', 'subtraction'), { shiftShiftsAll: 'timeout', debtTakesOneStep: 'held' });
  assert.deepEqual(cellsOf('waiting', 'negated'), { shiftShiftsAll: 'timeout' });
});

test('an unmet assumption is skipped', () => {
  assert.deepEqual(cellsOf('isOpen', 'negated'), { stillOpenLater: 'skipped' });
});

test('static state hides no mutant, and passes to no other cell', () => {
  assert.deepEqual(cellsOf('tripled', 'multiplication'), {
    triplesGrowByThree: 'violated',
    triplesStartAtThree: 'violated',
  });
  assert.deepEqual(cellsOf('firstOffer', 'subtraction'), { firstOfferStands: 'violated' });
  assert.deepEqual(cellsOf('nextTicket', 'addition'), { ticketsStartAtOne: 'violated' });
  assert.deepEqual(cellsOf('firstOffer', 'return with 0'), { firstOfferStands: 'violated' });
});

test('times and coverage are recorded, and each relation that fills a cache covers its lines', async () => {
  const { order } = await morphrankJson(project, ['prioritize', '--strategy', 'branch']);
  assert.equal(order.length, 13);
  assert.ok(order.every(({ timeMs }) => timeMs > 0));
  const covering = (item) => query(project, `SELECT relation FROM covered_items WHERE item = '${item}' ORDER BY 1`);
  const fillers = [{ relation: 'triplesGrowByThree' }, { relation: 'triplesStartAtThree' }];
  assert.deepEqual(await covering('shop/Tables.java:30'), fillers);
  assert.deepEqual(await covering('shop/Tables.java:30#1'), fillers);
});

test('after an edit, only the relations that can get to the changed method run again', async (t) => {
  edit(join(project, 'core/src/main/java/shop/Tables.java'), 'price - 1', 'price - 2 + 1');
  t.after(() => git('checkout', '.'));
  const { campaigns, reuse } = await morphrankJson(project, ['run', '--engine', 'pit', '--since', 'HEAD']);
  const mutants = await matrixOf(project, campaigns[0].id);
  assert.deepEqual(
    mutants.map(({ cells }) => cells),
    Array(2).fill({ firstOfferStands: 'violated' }),
  );
  // The old mutant's cells, but for the one relation that runs the method.
  assert.deepEqual(reuse, { cells: 26, reused: 12 });
});

test('both engines run on each source set from the folder of one module, and duplicates leave F_v', async () => {
  const till = join(project, 'till');
  const flags = ['--sources', 'seven,zero', '--classes', 'Prices', '--tests', '*#count*,*#spy*', '--db', 'sets.db'];
  const { campaigns } = await morphrankJson(till, ['run', ...flags]);
  const kills = [];
  for (const { id, subject, engine, sources } of campaigns) {
    const killed = (await matrixOf(till, id, 'sets.db')).filter(({ cells }) => cells.countScalesTotal === 'violated');
    kills.push(`${subject} ${engine} ${sources} ${killed.length}`);
  }
  assert.deepEqual(kills, ['till pit seven 1', 'till pit zero 0', 'till classic seven 4', 'till classic zero 0']);
  const { configurations } = await morphrankJson(till, ['evaluate', '--db', 'sets.db']);
  assert.ok(configurations.some(({ validation }) => validation.funnel.duplicate > 0));
});

test('check finds a bug with the best relation, stops, and writes JUnit XML', async (t) => {
  t.after(() => git('checkout', '.'));
  const order = await morphrankJson(project, ['prioritize', '--out', 'target/order.json']);
  const flags = ['check', '--order', 'target/order.json', '--junit', 'target/check.xml', '--json'];
  const clean = await morphrank(project, [...flags, '--top', 2]);
  assert.equal(clean.exitCode, 0, clean.stderr);
  const ran = ({ stdout }) => JSON.parse(stdout).results;
  assert.deepEqual(
    ran(clean).map(({ relation }) => relation),
    order.order.slice(0, 2).map(({ relation }) => relation),
  );

  edit(PRICES, 'price * count', 'price / count');
  const buggy = await morphrank(project, [...flags, '--bail', '--budget', '10m']);
  assert.equal(buggy.exitCode, 1, buggy.stderr);
  assert.deepEqual(
    ran(buggy).filter(({ outcome }) => outcome !== 'held'),
    [ran(buggy).at(-1)],
  );
  assert.match(
    readFileSync(join(project, 'target/check.xml'), 'utf8'),
    /<failure type="violated".*RelationsTest\.java:\d+/s,
  );
});

test('a project that does not compile is refused with the compiler’s words', async (t) => {
  edit(PRICES, 'price * count', 'price * cuont');
  t.after(() => git('checkout', '.'));
  const { exitCode, stderr } = await morphrank(project, ['run']);
  assert.equal(exitCode, 2);
  assert.match(stderr, /pom\.xml: the project does not compile.*Prices\.java.*cannot find symbol/s);
});

test('a module that has no relations need not compile', async (t) => {
  edit(join(project, 'till/src/main/java/shop/Hazards.java'), 'hour > 8', 'huor > 8');
  t.after(() => git('checkout', '.'));
  const flags = ['--tests', 'TableRelationsTest', '--relation', 'firstOfferStands', '--no-record'];
  const { exitCode, stderr } = await morphrank(project, ['check', ...flags]);
  assert.equal(exitCode, 0, stderr);
  assert.match(stderr, /no relations and fail `mvn test-compile`, so they are left out: .?till/);
});
