import { expect, test } from 'vitest';
import { jacocoXml, junit4, lines, MAJOR, newStore, PIT, STRYKER, SUREFIRE } from './reports.js';

async function storeWith(report = PIT) {
  const store = newStore();
  await store.add({ report });
  return store;
}

test.each([
  ['geo.AreaTest.scale.xml', 'geo.AreaTest.swap.xml'],
  ['scale/jacoco.xml', 'swap/site/jacoco.xml'],
  ['jacoco-scale.xml', 'AreaTest#swap.xml'],
])('JaCoCo reports named %s and %s find their relations', async (first, second) => {
  const store = await storeWith();
  const { added } = await store.into({ [first]: jacocoXml([7, 2], [8]), [second]: jacocoXml([7, 1]) });
  expect(added).toEqual({ statement: 2, branch: 2, time: 0 });
  expect(store.coverage('statement')).toEqual({
    scale: ['geo/Area.java:7', 'geo/Area.java:8'],
    swap: ['geo/Area.java:7'],
  });
  expect(store.coverage('branch').swap).toEqual(['geo/Area.java:7#0']);
  expect(store.said.join()).toContain('only branch counts');
});

test('a report of one whole run needs --relation', async () => {
  const store = await storeWith();
  const files = { 'jacoco.xml': jacocoXml([7]) };
  await expect(store.into(files)).rejects.toThrow(/--relation NAME/);
  await expect(store.into(files, { relation: 'turn' })).rejects.toThrow(/relations are scale, swap/);
  await store.into(files, { relation: 'swap' });
  expect(Object.keys(store.coverage('statement'))).toEqual(['swap']);
  expect(store.said.join()).toContain('Still without statement coverage: scale');
});

const LCOV = lines(
  ...['TN:scale', 'SF:a.c', 'DA:1,4', 'DA:2,0', 'BRDA:1,0,f(a, b),2', 'BRDA:1,0,1,-', 'end_of_record'],
  ...['TN:swap', 'SF:a.c', 'DA:2,1,checksum', 'BRDA:1,0,1,1', 'end_of_record'],
);

test('LCOV keeps named tests and single branches apart', async () => {
  const store = await storeWith();
  await store.into({ 'lcov.info': LCOV });
  expect(store.coverage('statement')).toEqual({ scale: ['a.c:1'], swap: ['a.c:2'] });
  expect(store.coverage('branch')).toEqual({ scale: ['a.c:1,0,f(a, b)'], swap: ['a.c:1,0,1'] });
});

test("Istanbul's JSON gives statements and arms, to the relation that its folder is named after", async () => {
  const at = (line) => ({ start: { line, column: 0 }, end: { line, column: 9 } });
  const branchMap = { 0: { loc: at(1), locations: [at(1), { start: {}, end: {} }] } };
  const file = { statementMap: { 0: at(1), 1: at(2) }, branchMap, s: { 0: 0, 1: 3 }, b: { 0: [0, 1] } };
  const store = await storeWith(STRYKER);
  await store.into({ 'area-swaps/coverage-final.json': JSON.stringify({ 'a.js': file }) });
  expect(store.coverage('statement')).toEqual({ 'area swaps': ['a.js:2:0-2:9'] });
  expect(store.coverage('branch')).toEqual({ 'area swaps': ['a.js:1:0-1:9#1'] });
});

const block = (number, test) =>
  `<block classname='geo.Area' method='of(II)I' number='${number}'><tests><test name='${junit4(test)}'/></tests></block>`;
const BLOCKS = `<coverage>${block(0, 'scale')}${block(1, 'swap[1]')}${block(2, 'swap[2]')}</coverage>`;

test("PIT's blocks and Major's mutants stand in for statements, and say so", async () => {
  const store = await storeWith();
  await store.into({ 'linecoverage.xml': BLOCKS });
  expect(store.coverage('statement').swap).toEqual(['geo.Area.of(II)I#1', 'geo.Area.of(II)I#2']);
  await store.into(MAJOR, { paths: ['covMap.csv'] });
  expect(store.coverage('statement').scale).toEqual(['mutant 1', 'mutant 3']);
  expect(store.said.join()).toMatch(/only basic blocks.*only the mutants/);
});

test('two formats are never mixed, and a refusal leaves the store as it was', async () => {
  const store = await storeWith();
  await store.into({ 'linecoverage.xml': BLOCKS, 'lcov.info': LCOV });
  await expect(store.into({ 'scale.xml': jacocoXml([7]), 'times.csv': 'relation,ms\nswap,1\n' })).rejects.toThrow(
    /another format/,
  );
  expect([store.coverage('statement').scale, store.times()]).toEqual([['a.c:1'], [null, null]]);
});

test("invocations add up, while skipped tests, other classes and a second file's copies do not", async () => {
  const store = await storeWith();
  await store.into({ 'TEST-a.xml': SUREFIRE, 'all.xml': `<testsuites>${SUREFIRE}</testsuites>` });
  expect(store.times()).toEqual([1_234_500, 750]);
});

test("Vitest's JUnit report fits Stryker's test names", async () => {
  const store = await storeWith(STRYKER);
  await store.into({
    'junit.xml': '<testsuite><testcase classname="area.test.js" name="area &gt; swaps" time="2"/></testsuite>',
  });
  expect(store.times()).toEqual([null, 2000]);
});

test.each([
  ['relation,ms\ngeo.AreaTest.scale,1.5\nswap,2E1\n', [1.5, 20]],
  ['ms,runs,test\n3,9,swap\n', [null, 3]],
  ['Times\n\nRelation;Time (s)\nscale;0,25\nswap;1,500\nTotal;1,75\n', [250, 1500]],
])('the table %j gives times', async (table, times) => {
  const store = await storeWith();
  await store.into({ 'times.csv': table });
  expect(store.times()).toEqual(times);
});

test.each([
  ['relation,time\nscale,1\n', /no unit/],
  ['relation,ms\nscale,"1,234"\n', /:2: .*two ways/],
  ['relation,ms\nscale,1,5\n', /:2: "1,5"/],
  ['relation,ms\nturn,1\n', /no test here fits/],
  [LCOV.slice(0, -14), /:9: .*truncated/],
  [PIT, /neither coverage nor timings/],
])('bad measures are refused (%#)', async (content, message) => {
  await expect((await storeWith()).into({ file: content }, { paths: ['file'] })).rejects.toThrow(message);
});
