import fc from 'fast-check';
import { expect, test } from 'vitest';
import { latestMatrices, verdicts } from '../../support/campaigns.js';
import { morphrank, morphrankJson, tempFolder } from '../../support/cli.js';
import { rowsInPlainNode } from '../../support/plain-node.js';
import { project, PROJECTS } from './stateful-projects.js';

const RUN = ['run', '--engine', 'stryker', '--concurrency', 1];

async function expectTrueCells(folder) {
  const [matrix] = latestMatrices(folder);
  const rows = await rowsInPlainNode(folder, matrix);
  const told = (letters) => matrix.mutants.map((mutant) => `${mutant.line} ${mutant.replacement}: ${letters(mutant)}`);
  expect(told(({ outcomes }) => outcomes.replaceAll('u', 'h'))).toEqual(told(({ key }) => rows[key]));
  expect(Object.values(rows).join('')).toContain('v');
}

test.each(Object.keys(PROJECTS))('each cell is what plain Node gives, with %s', async (name) => {
  const [files, note] = PROJECTS[name];
  const folder = tempFolder(files);
  const { exitCode, stderr } = await morphrank(folder, RUN);
  expect(exitCode, stderr).toBe(0);
  expect(stderr).not.toMatch(/warning|an audit found/);
  expect(stderr).toMatch(note);
  await expectTrueCells(folder);
});

/** A place to keep a number: how it is declared, and how it is named. */
const PLACES = [
  ['let $ = 0;', '$'],
  ['const $ = { deep: [0] };', '$.deep[0]'],
  ['const $ = new Float64Array(1);', '$[0]'],
  ['class $ { static n = 0; }', '$.n'],
  ['const $ = (() => { let n = 0; return { get n() { return n; }, set n(m) { n = m; } }; })();', '$.n'],
  ['const $ = new (class { #n = 0; get n() { return this.#n; } set n(m) { this.#n = m; } })();', '$.n'],
  ['globalThis.$ ??= 0;', 'globalThis.$'],
  ['Math.$ ??= 0;', 'Math.$'],
  ['process.env.$ ??= 0;', 'process.env.$'],
  ["import $ from 'shelf';", '$.n'],
  ["import $ from 'node:os'; $.n ??= 0;", '$.n'],
];
/** Some write only under a mutant, so that the unmutated subject looks pure. */
const USES = [
  'if (x < 0) $ = 5; y += +$;',
  'if (x > 1) $ = x; y += +$;',
  '$ = +$ + 1;',
  'if (+$ === 0) $ = x + 1; y += +$;',
  'y += +$; if (x === 9) $ = y;',
];

const programs = fc
  .array(fc.tuple(fc.constantFrom(...PLACES), fc.constantFrom(...USES)), { minLength: 2, maxLength: 2 })
  .map((parts) => {
    const named = (text, i) => text.replaceAll('$', `v${i}`);
    const body = parts.map(([[, place], use], i) => use.replaceAll('$', named(place, i)));
    return `${parts.map(([[declaration]], i) => named(declaration, i)).join('\n')}\nexport function f(x) {\nlet y = x;\n${body.join('\n')}\nreturn y;\n}`;
  });

test('the default gives the matrix of --isolation process, on generated programs with state', async () => {
  const relations = `grows: async ({ input, run }) => (await run(input)) >= input,
    bounded: async ({ input, run }) => (await run(input + 1)) <= input + 1 + 2 * Math.max(3, input + 2) - (await run(0)) * 0`;
  const outcomes = new Set();
  const property = fc.asyncProperty(programs, async (text) => {
    const folder = tempFolder(
      project({ 's.mjs': text, 'node_modules/shelf/index.js': 'exports.n = 0;' }, { relations }),
    );
    const { stderr } = await morphrank(folder, RUN);
    expect(stderr).not.toContain('an audit found');
    await morphrankJson(folder, [...RUN, '--isolation', 'process', '--db', 'plain.db']);
    expect(verdicts(folder)).toEqual(verdicts(folder, 'plain.db'));
    for (const row of latestMatrices(folder)[0].mutants) for (const letter of row.outcomes) outcomes.add(letter);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PROGRAMS ?? 3), endOnFailure: true });
  expect([...outcomes]).toEqual(expect.arrayContaining(['v', 'h']));
});

test('state that no watch can see is found by the audit, and no cell that it spoiled is kept', async () => {
  // Node keeps these marks out of every snapshot's reach, and only a mutant sets one.
  const text = `export function f(x) {
    if (x < 0) performance.mark('seen');
    return x * 3 + performance.getEntriesByName('seen').length;
  }
  export const g = (x) => (x > 1 ? x - 1 : x + 1);`;
  const head = "import { f as scale, g } from './s.mjs'; const f = (x) => (g(0), g(2), scale(x));";
  const folder = tempFolder(project({ 's.mjs': text }, { head }));
  const { stderr } = await morphrank(folder, RUN);
  expect(stderr).toMatch(/^Slowed down: an audit found that .* every cell is judged again in a new process\.$/m);
  await expectTrueCells(folder);
  const { campaigns } = await morphrankJson(folder, ['campaigns']);
  expect(campaigns).toMatchObject([{ complete: true }]);
  const again = await morphrankJson(folder, RUN);
  expect([again.campaigns[0].id, again.reuse.reused]).toEqual([campaigns[0].id, again.reuse.cells]);
});

test('a suite that holds only on fresh modules keeps working, with a note that names the state', async () => {
  const folder = tempFolder(project({ 's.mjs': 'let total = 0; export const f = (x) => (total += x * 3);' }));
  for (const words of [['check', '--no-record'], RUN]) {
    const { exitCode, stderr } = await morphrank(folder, words);
    expect(exitCode, stderr).toBe(0);
    expect(stderr).toMatch(
      /"doubling" holds only if each execution gets freshly loaded modules, because of state in `total` in s\.mjs/,
    );
  }
  const rows = Object.fromEntries(
    latestMatrices(folder)[0].mutants.map(({ replacement, outcomes }) => [replacement, outcomes]),
  );
  expect(rows).toMatchObject({ 'total -= x * 3': 'v', 'x / 3': 'v' });
});
