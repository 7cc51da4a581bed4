import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { outcomeAt } from '../../../src/model/outcome.js';
import { latestMatrices } from '../../support/campaigns.js';
import { morphrankJson, tempFolder } from '../../support/cli.js';

/** What the subject does, for one input alone, once a mutant turns the switch of that name on. */
const MISDEEDS = {
  loops: ['for (;;);', 'timeout'],
  loopsAndCatches: ['for (;;) try { while (input); } catch {}', 'timeout'],
  loopsAsync: ['for (;;) await null;', 'timeout'],
  backtracks: ["/(a+)+$/.test('a'.repeat(60) + '!');", 'timeout'],
  awaitsNothing: ['await new Promise(() => {});', 'timeout'],
  pollsForever: ['await new Promise(() => setInterval(() => {}, 5));', 'timeout'],
  throws: ["throw new Error('no');", 'crashed'],
  asserts: ['assert.ok(false);', 'crashed'],
  throwsLater: ["await new Promise(() => setTimeout(() => { throw new Error('no'); }));", 'crashed'],
  rejectsUnseen: ["void Promise.reject(new Error('no'));", 'crashed'],
  exits: ['process.exit(0);', 'crashed'],
  exitsAndCatches: ['try { process.exit(1); } catch {}', 'crashed'],
  killsItself: ["process.kill(process.pid, 'SIGKILL');", 'crashed'],
  overflows: ['(function down() { down(); })();', 'crashed'],
  fillsHeap: ['for (const all = []; ; ) all.push(new Array(1e6).fill(0.5));', 'crashed'],
  fillsBuffers: ['for (const all = []; ; ) all.push(Buffer.alloc(2e7, 1));', 'crashed'],
  lies: ['return -1;', 'violated'],
  corruptsInput: ['input.values.length = 0;', 'held'],
  corruptsVariable: ['offset = 7;', 'violated'],
  corruptsTable: ["table.get('weights')[0] = 7;", 'violated'],
  corruptsGlobal: ['globalThis.extra = 7;', 'violated'],
  corruptsPrototype: ['Array.prototype.extra = 7;', 'violated'],
  leavesTimer: ['setTimeout(() => process.exit(), 1);', 'held'],
};
const NAMES = Object.keys(MISDEEDS);

const FILES = {
  'switches.mjs': `${NAMES.map((name) => `export const ${name} = () => false;`).join('\n')}
export const wrongFromTheStart = false;
export const failsToLoad = false;
export const hangsWhileLoading = false;
export const neverCalled = () => false;`,
  'subject.mjs': `import assert from 'node:assert';
import * as on from './switches.mjs';
if (on.failsToLoad) throw new Error('no');
while (on.hangsWhileLoading);
let offset = on.wrongFromTheStart ? 1 : 0;
const table = new Map([['weights', [1]]]);
export async function sum(input) {
  const total = input.values.reduce((a, b) => a + b, offset + (globalThis.extra ?? [].extra ?? 0)) * table.get('weights')[0];
  ${NAMES.map((name) => `if (on.${name}() && input.mode === '${name}') { ${MISDEEDS[name][0]} }`).join('\n')}
  if (input.mode === 'last') await new Promise((resolve) => setTimeout(resolve, 5));
  return total;
}`,
  'sum.relations.mjs': `import { sum } from './subject.mjs';
const additive = (mode) => async ({ input, run }) => {
  const moded = { ...input, mode };
  const first = await run(moded);
  return (await run({ mode, values: [...moded.values, ...moded.values] })) === 2 * first;
};
export default {
  name: 'sum',
  mutate: ['switches.mjs'],
  subject: sum,
  sources: { main: [{ values: [1, 2] }, { values: [4] }] },
  relations: Object.fromEntries(${JSON.stringify(['first', ...NAMES, 'last'])}.map((mode) => [mode, additive(mode)])),
  limits: { memoryMb: 64 },
};`,
};

describe('a mutant that misbehaves', () => {
  let folder;
  let matrix;
  beforeAll(async () => {
    folder = tempFolder(FILES);
    await morphrankJson(folder, ['run', '--engine', 'stryker']);
    [matrix] = latestMatrices(folder);
  });

  function rowOf(name) {
    const line = FILES['switches.mjs'].split('\n').findIndex((text) => text.includes(` ${name} `)) + 1;
    return matrix.mutants.find((mutant) => mutant.line === line && mutant.replacement === 'true');
  }
  const cellsOf = (name) =>
    Object.fromEntries(matrix.relations.map((relation, i) => [relation.name, outcomeAt(rowOf(name).outcomes, i)]));
  const everywhere = (outcome) => Object.fromEntries(matrix.relations.map(({ name }) => [name, outcome]));

  test.each(NAMES)('%s: costs its own cell at most', (name) => {
    expect(cellsOf(name)).toEqual({ ...everywhere('held'), [name]: MISDEEDS[name][1] });
    expect(rowOf(name).changed).toBe(MISDEEDS[name][1] !== 'held');
  });

  test.each([
    ['wrongFromTheStart', 'violated'],
    ['failsToLoad', 'crashed'],
    ['hangsWhileLoading', 'timeout'],
    ['neverCalled', 'unreached'],
  ])('%s: every cell is %s', (name, outcome) => {
    expect(cellsOf(name)).toEqual(everywhere(outcome));
  });

  test("leaves the user's files alone", () => {
    expect(readdirSync(folder).sort()).toEqual(['.morphrank', ...Object.keys(FILES)].sort());
    for (const [name, text] of Object.entries(FILES)) expect(readFileSync(join(folder, name), 'utf8')).toBe(text);
  });
});

test.each([
  ['a closure', 'const next = (() => { let n = 0; return () => n++; })();'],
  [
    'a private field',
    'class C { #n = 0; next() { return this.#n++; } } const c = new C(); const next = () => c.next();',
  ],
  ['a WeakMap', 'const m = new WeakMap(); const next = () => (m.has(m) ? 1 : (m.set(m, 1), 0));'],
  ['a typed array', 'const a = new Int32Array(1); const next = () => a[0]++;'],
  ["a function's property", 'function next() { next.n ??= 0; return next.n++; }'],
  ['a sticky pattern', "const p = /a/g; const next = () => p.exec('aaaaaaaaaaaa').index;"],
  ['an iterator', 'const i = [0, 1, 2].values(); const next = () => i.next().value;'],
  ['a generator', 'const g = (function* () { for (let n = 0; ; ) yield n++; })(); const next = () => g.next().value;'],
])('a suite that needs the state in %s fresh for every execution gets it', async (_, counter) => {
  const folder = tempFolder({
    'a.relations.mjs': `${counter}
      export default { name: 'a', mutate: [], subject: () => next(), sources: { main: [1, 2] },
        relations: { fresh: async ({ run }) => (await run(1)) + (await run(2)) + (await run(3)) === 0 } };`,
  });
  expect((await morphrankJson(folder, ['check', '--no-record'])).passed).toBe(true);
});
