import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, tempFolder } from '../support/cli.js';

const orderFile = (subject, ranked, leftOut) =>
  JSON.stringify({
    version: 1,
    subject,
    strategy: 'fault',
    faults: 9,
    order: ranked.map((relation) => ({ relation, faults: 1, timeMs: null })),
    leftOut,
  });

const HEAD = `
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineSuite } from 'morphrank';
import { testRelations } from 'morphrank/vitest';
import { expect, test } from 'vitest';

const suite = (name, relations, fields) =>
  defineSuite({ name, mutate: [], subject: (x) => x * 2, sources: { a: [1, 2], b: [3] }, relations, ...fields });
const log = (name, text) => appendFileSync(name + '.log', text);
const letters = (name) =>
  suite(name, Object.fromEntries([...'pqrst'].map((letter) => [letter, async ({ input }) => {
    await sleep(2);
    log(name, letter + input);
  }])));
`;

const CALLS = `
testRelations(letters('default'), { sources: 'b' });
testRelations(letters('other'), { sources: ['b'] });
testRelations(letters('named'), { order: new URL('named.json', import.meta.url), top: 2 });
testRelations(letters('budget'), { order: false, budgetMs: 1, sources: 'b' });
testRelations(suite('outcomes', {
  holds: async ({ input, run }) => (await run(-input)) === -(await run(input)),
  'returns false': async ({ input, run }) => (await run(input)) < 4,
  asserts: async ({ input, run }) => expect(await run(input)).toBeLessThan(6),
  crashes: ({ run }) => run(1n),
  'skips some': ({ input, assume }) => assume(input === 2),
  'skips all': ({ assume }) => assume(false),
  uncopyable: ({ run }) => run(new WeakMap()),
}));
testRelations(suite('slow', { hangs: () => new Promise(() => {}) }), { timeoutMs: 20 });
const buffer = [];
testRelations(suite('isolation', {
  'spoils its input': ({ input, pick }) => void (input.length = pick().length = 0),
  'sees a fresh input': async ({ input, run }) => expect([await run(input), await run(input)]).toEqual([[2], [2]]),
  'sees separate outputs': async ({ run }) => expect([await run([1]), await run([2])]).toEqual([[1], [2]]),
}, { subject: (list) => ((buffer[0] = list.pop()), buffer), sources: { a: [[1, 2]] } }));
test.for([
  [{ order: 'missing.json' }, 'missing.json: cannot read the order file'],
  [{ order: 'named.json' }, 'this is the order of "named", and the suite is "x"'],
  [{ sources: 'c' }, 'there is no source set "c". Choose from a, b.'],
  [{ sources: [] }, 'is empty'],
  [{ top: 0 }, 'from 1 up'],
  [{ budgetMs: '30s' }, 'the text "30s"'],
  [{ budget: 1 }, 'no option "budget"'],
])('refuses %j', ([options, message]) => expect(() => testRelations(letters('x'), options)).toThrow(message));
`;

let folder;
let results;
const logOf = (name) => readFileSync(join(folder, `${name}.log`), 'utf8');
const testsOf = (group) => results.filter(({ ancestorTitles }) => ancestorTitles[0] === group);
const statuses = (group) => Object.fromEntries(testsOf(group).map(({ title, status }) => [title, status]));
const messageOf = (title) => results.find((result) => result.title === title).failureMessages.join('\n');

// One run of the real Vitest, set to shuffle tests and to run them side by side.
beforeAll(async () => {
  folder = tempFolder({
    'relations.test.mjs': HEAD + CALLS,
    'morphrank-order.json': orderFile('default', ['s', 'gone', 'p', 'q'], ['r']),
    'named.json': `\ufeff${orderFile('named', [...'tsrqp'])}`,
  });
  mkdirSync(join(folder, 'node_modules'));
  const vitest = realpathSync(join(ROOT, 'node_modules/vitest'));
  symlinkSync(ROOT, join(folder, 'node_modules/morphrank'), 'junction');
  symlinkSync(vitest, join(folder, 'node_modules/vitest'), 'junction');
  const flags = ['--reporter=json', '--outputFile=out.json', '--sequence.shuffle.tests', '--sequence.concurrent'];
  await execa(process.execPath, [join(vitest, 'vitest.mjs'), 'run', '--testTimeout=60000', ...flags], {
    cwd: folder,
    reject: false,
  });
  const [file] = JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8')).testResults;
  expect(file.message).toBe('');
  results = file.assertionResults;
});

test('the default order file puts new relations first, then the ranked ones, and skips those left out', () => {
  expect(logOf('default')).toBe('t3s3p3q3');
  expect(statuses('default')).toEqual({ t: 'passed', s: 'passed', p: 'passed', q: 'passed', r: 'skipped' });
});

test("another subject's default order file is passed over", () => {
  expect(logOf('other')).toBe('p3q3r3s3t3');
});

test('top runs the head of a named order, on every source set', () => {
  expect(logOf('named')).toBe('t1t2t3s1s2s3');
  expect(statuses('named')).toEqual({ t: 'passed', s: 'passed', r: 'skipped', q: 'skipped', p: 'skipped' });
});

test('a spent budget skips the rest', () => {
  expect(logOf('budget')).toBe('p3');
  expect(statuses('budget')).toEqual({ p: 'passed', q: 'skipped', r: 'skipped', s: 'skipped', t: 'skipped' });
});

test('each outcome gets its status', () => {
  expect(statuses('outcomes')).toEqual({
    holds: 'passed',
    'returns false': 'failed',
    asserts: 'failed',
    crashes: 'failed',
    'skips some': 'passed',
    'skips all': 'skipped',
    uncopyable: 'failed',
  });
  expect(statuses('slow')).toEqual({ hangs: 'failed' });
});

test('a failure names the source input and shows the executions', () => {
  expect(messageOf('returns false')).toMatch(/violated on source input 2 of a: .* false\s+run\(2\)\s+gave 4/);
  expect(messageOf('asserts')).toContain('violated on source input 1 of b: expected 6 to be less than 6');
  expect(messageOf('crashes')).toMatch(/crashed on source input 1 of a: Cannot mix BigInt.*\s+run\(1n\)\s+gave no/);
  expect(messageOf('uncopyable')).toContain('an input holds a WeakMap');
});

test('nothing leaks through inputs or outputs', () => {
  expect(Object.values(statuses('isolation'))).toEqual(['passed', 'passed', 'passed']);
});

test('wrong options are refused', () => {
  const refusals = testsOf(undefined);
  expect(refusals.flatMap(({ failureMessages }) => failureMessages)).toEqual([]);
  expect(refusals.filter(({ status }) => status === 'passed')).toHaveLength(7);
});
