import { expect, test } from 'vitest';
import { imported, junit4, junit5, newStore, PIT, PIT_CSV, pitXml, SUREFIRE } from './reports.js';

const xml = (mutations, options) => imported({ 'mutations.xml': pitXml(...mutations) }, options);
const [scale, swap] = [junit4('scale'), junit4('swap')];

test('a full matrix gives every cell, and a timeout kills nothing', async () => {
  const { campaign, names, rows, relations, mutants } = await imported({ 'any name.txt': PIT });
  expect(campaign).toMatchObject({ engine: 'pit', complete: true, kills: 3 });
  expect(names).toEqual(['scale', 'swap']);
  expect(rows).toEqual(['fh', 'ff', 'uh', '?u', 'uu']);
  expect(relations[0].tests).toEqual([{ name: scale, className: 'geo.AreaTest', method: 'scale' }]);
  expect(mutants[3]).toMatchObject({
    file: 'geo/Area.java',
    className: 'geo.Area',
    method: 'of',
    line: 10,
    operator: 'MathMutator',
    description: 'Replaced integer multiplication with division',
    status: 'timeout',
  });
});

test('keys survive moved lines and another order of the report', async () => {
  const first = await xml([
    { line: 7, kills: [scale] },
    { line: 8, passes: [scale], status: 'SURVIVED' },
  ]);
  const moved = await xml([
    { line: 28, passes: [scale], status: 'SURVIVED' },
    { line: 27, kills: [scale] },
  ]);
  const cells = ({ mutants }) => mutants.map(({ key, outcomes }) => [key, outcomes]);
  expect(cells(moved)).toEqual(cells(first));
});

test.each([
  ['XML', pitXml({ killer: scale }, { killer: swap }, { status: 'SURVIVED', killer: '' })],
  ['CSV', PIT_CSV],
])('a first-killer %s report is incomplete and names the setting', async (_, report) => {
  const { campaign, names, rows } = await imported({ report });
  expect([names, rows]).toEqual([
    ['scale', 'swap'],
    ['f?', '?f', '??'],
  ]);
  expect(campaign).toMatchObject({ complete: false, incompleteReason: expect.stringContaining('fullMutationMatrix') });
});

test('the order in which PIT lists its tests changes nothing', async () => {
  const [one, other] = [await xml([{ kills: [scale, swap] }]), await xml([{ kills: [swap, scale] }])];
  expect(other.relations).toEqual(one.relations);
});

test('kills taken from history are no full matrix', async () => {
  const { campaign, rows } = await xml([
    { run: 0, kills: [scale] },
    { line: 8, kills: [swap] },
  ]);
  expect(rows[0]).toBe('f?');
  expect(campaign.incompleteReason).toContain('withHistory=false');
});

const invocation = (n) => junit5(`/[test-template:swap(int)]/[test-template-invocation:#${n}]`);
const mixed = [{ kills: [invocation(2)], passes: [invocation(1), junit5('/[method:scale()]')] }];

test.each([
  [{}, ['scale', 'swap'], 'hf'],
  [{ relationPer: 'class' }, ['geo.AreaTest'], 'f'],
  [{ relationPer: 'test' }, [junit5('/[method:scale()]'), invocation(1), invocation(2)], 'hhf'],
  [{ relationPattern: 'method:(s..)' }, ['sca'], 'h'],
])('%o groups the tests', async (options, relations, row) => {
  const { names, rows } = await xml(mixed, options);
  expect([names, rows]).toEqual([relations, [row]]);
});

test('a map renames tests, and warns of those that the report lacks', async () => {
  const files = { 'mutations.xml': pitXml(...mixed), map: 'test,relation\nAreaTest#swap,MR1\ngone,MR2\n' };
  const { names, said } = await imported(files, { relationMap: 'map' });
  expect(names).toEqual(['MR1', 'scale']);
  expect(said).toMatch(/lacks: gone/);
});

test('methods of one name in two classes stay apart', async () => {
  const { names } = await xml([{ kills: [scale], passes: [junit4('scale', 'geo.VolumeTest')] }]);
  expect(names).toEqual(['geo.AreaTest.scale', 'geo.VolumeTest.scale']);
});

test("a pipe or an illegal character in a test's name is part of the name", async () => {
  const { relations } = await xml([{ kills: [junit4('swap[a || b&#0;]'), scale] }]);
  expect(relations.map(({ tests }) => tests[0].name)).toEqual([scale, junit4('swap[a || b\0]')]);
});

test("a failing set-up leaves the cells of its class's tests unknown", async () => {
  const { rows, mutants } = await xml([{ kills: [junit5('/[method:scale()]')] }, { line: 8, kills: [junit5('')] }]);
  expect(rows).toEqual(['f', '?']);
  expect(mutants[1].status).toBe('killed');
});

test.each([
  [{ kills: [scale] }, 'Every mutant was killed'],
  [{ status: 'SURVIVED', passes: [scale] }, 'No mutant was killed'],
  [{ kills: ['geo.AreaTest.geo.AreaTest'] }, 'whole classes'],
])('%o draws a warning', async (one, warning) => {
  expect((await xml([one])).said).toContain(warning);
});

test("a Maven project's modules make one campaign, with Surefire's times", async () => {
  const { campaign, names, relations } = await imported({
    'pom.xml': '<project/>',
    'src/test/resources/mutations.xml': '',
    'a/target/pit-reports/mutations.xml': PIT,
    'a/target/pit-reports/mutations.csv': PIT_CSV,
    'a/target/site/pit-reports/mutations.xml': PIT,
    'a/target/surefire-reports/TEST-geo.AreaTest.xml': SUREFIRE,
    'b/target/pit-reports/202401010000/mutations.xml': '<mutations>',
    'b/target/pit-reports/202402010000/mutations.xml': pitXml({ owner: 'b.B', kills: [junit4('turn', 'b.BTest')] }),
  });
  expect(campaign).toMatchObject({ mutants: 6, complete: true });
  expect(names).toEqual(['scale', 'swap', 'turn']);
  expect(relations.map(({ timeMs }) => timeMs)).toEqual([1_234_500, 750, null]);
});

test('two runs of the same tests on the same mutants are not mixed', async () => {
  await expect(imported({ 'a/mutations.xml': PIT, 'b/mutations.xml': PIT })).rejects.toThrow(/different runs/);
});

test('the same report makes no second campaign, unless it is of another source set', async () => {
  const store = newStore();
  await store.add({ 'mutations.xml': PIT });
  const again = await store.add({ 'copy.xml': PIT.replaceAll('\n', '\r\n') });
  expect(again).toMatchObject({ created: false, campaign: { id: 1 } });
  expect((await store.add({ 'mutations.xml': PIT }, { sources: 'other' })).campaign.id).toBe(2);
});

test('a CSV report may begin with a mutant that no test covers', async () => {
  const { rows } = await imported({
    report: `Area.java,geo.Area,org.pitest.MathMutator,of,3,NO_COVERAGE,none\n${PIT_CSV}`,
  });
  expect(rows).toEqual(['uu', 'f?', '?f', '??']);
});

const kotest = (path) => `geo.Spec.[engine:kotest]/[spec:geo.Spec]${path.map((title) => `/[test:${title}]`).join('')}`;
const cucumber = (rest) =>
  `geo.Run.[engine:junit-platform-suite]/[suite:geo.Run]/[engine:cucumber]/[feature:classpath%3Aa.feature]${rest}`;
const vintage = (rest) => `geo.T.[engine:junit-vintage]/[runner:geo.T]/[test:${rest}]`;

test.each([
  [
    'Kotest',
    [['area', 'grows'], ['rim', 'grows'], ['scales (by two)']].map(kotest),
    ['area > grows', 'rim > grows', 'scales (by two)'],
  ],
  [
    'Cucumber',
    ['/[rule:2]/[scenario:3]', '/[rule:2]/[scenario:5]/[examples:7]/[example:9]'].map(cucumber),
    ['a.feature:3', 'a.feature:5'],
  ],
  [
    'Kotlin',
    ['kept (swap)()', 'kept (turn)(int)'].map((method) => junit5(`/[method:${method}]`)),
    ['kept (swap)', 'kept (turn)'],
  ],
  [
    'Kotlin under JUnit 4',
    ['kept (swap)', 'kept (turn)'].map((method) => junit4(method)),
    ['kept (swap)', 'kept (turn)'],
  ],
  ['Kotlin under the vintage engine', ['kept (swap)(geo.T)', 'plain(geo.T)'].map(vintage), ['kept (swap)', 'plain']],
  [
    'enclosed classes',
    ['A', 'B'].map((inner) => vintage(`geo.T$${inner}]/[test:m(geo.T$${inner})`)),
    ['geo.T$A.m', 'geo.T$B.m'],
  ],
])('each test of %s is a relation', async (_, [first, ...others], relations) => {
  const { names, rows } = await xml([{ kills: [first], passes: others }]);
  expect([names, rows]).toEqual([relations, [`f${'h'.repeat(others.length)}`]]);
});

test('a container that fails is no relation, and leaves its tests unknown', async () => {
  const [outer, inner, other] = [['area'], ['area', 'grows'], ['rim']].map(kotest);
  const { names, rows, said } = await xml([
    { kills: [outer], passes: [other] },
    { line: 8, kills: [inner] },
  ]);
  expect([names, rows]).toEqual([
    ['area > grows', 'rim'],
    ['?h', 'fu'],
  ]);
  expect(said).toContain(`are no relations: ${outer}.`);
});

test('tests that make one relation are named', async () => {
  expect((await xml(mixed)).said).toContain('The invocations of a test make one relation: swap.');
  const overloads = ['swap()', 'swap(int)'].map((method) => junit5(`/[method:${method}]`));
  expect((await xml([{ kills: overloads }])).said).toContain('Different tests of one name make one relation: swap.');
});
