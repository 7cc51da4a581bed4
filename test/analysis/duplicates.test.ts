import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findDuplicates } from '../../src/analysis/duplicates/find.js';
import { findRepeats } from '../../src/analysis/duplicates/repeats.js';
import { classicMutants } from '../../src/mutation/classic-engine.js';
import { shapeOf } from '../../src/mutation/shape.js';
import { strykerMutants } from '../../src/mutation/stryker-engine.js';
import { parseFile } from '../../src/mutation/syntax-tree.js';
import { openDatabase } from '../../src/store/database.js';
import { readMatrix } from '../../src/store/matrix.js';
import { morphrankJson, ROOT, tempFolder } from '../support/cli.js';
import { hasShared, SHARED } from './matrices.js';

const listing = (engine, mutants, origin = engine) => ({
  campaign: { engine, origin, revision: 'r1' },
  mutants: mutants.map((mutant, i) => ({ key: `${engine} mutant ${i}.`, ...mutant })),
});

async function bothEngines(text) {
  const files = [{ file: 'a.ts', text }];
  const [stryker, classic] = [await strykerMutants(files), classicMutants(files)];
  const { certain } = findDuplicates(listing('stryker', stryker, 'run'), listing('classic', classic, 'run'));
  const mutated = ({ edit }) => text.slice(0, edit.start) + edit.text + text.slice(edit.end);
  return { stryker, classic, certain, mutated };
}

describe('Stryker against classic', () => {
  test('mutants that give the same syntax tree are twins, and in a file without logic or signs no others are', async () => {
    const text = readFileSync(join(ROOT, 'subjects/knn/src/kd-tree.ts'), 'utf8').replace(/&&|\|\|/g, '&');
    const { stryker, classic, certain, mutated } = await bothEngines(text);
    const treeOf = (mutant) => shapeOf(parseFile({ file: 'a.ts', text: mutated(mutant) }).program);
    const known = new Set(stryker.map(treeOf));
    const twins = [...classic.keys()].filter((place) => known.has(treeOf(classic[place])));
    expect(twins.length).toBeGreaterThan(20);
    expect([...certain.keys()].sort((a, b) => a - b)).toEqual(twins);
  });

  test.each([
    ['function f(a) {\n  g(a);\n}', 'function f(a) { ; }', 'function f(a) {}'],
    ['f(a < 1 &&\n  b > 2)', 'f(b > 2)', 'f(true && b > 2)'],
    ['f(a < 1 ||\n  (b > 2))', 'f(a < 1)', 'f(a < 1 || (false))'],
    ['f((a < 1 && b) && c)', 'f((false && b) && c)', 'f(false)'],
    ['f(-a)', 'f(a)', 'f(+a)'],
  ])('one change over two ranges is one mutant: %j', async (text, ours, theirs) => {
    const { stryker, classic, certain, mutated } = await bothEngines(text);
    const bare = (code) => code.replace(/[\s()]/g, '');
    const twins = certain.get(classic.findIndex((mutant) => bare(mutated(mutant)) === bare(ours)));
    expect(twins.map((place) => bare(mutated(stryker[place])))).toContain(bare(theirs));
  });

  test('an engine that makes a change twice has it counted once, unless the outcomes differ', () => {
    const mutants = classicMutants([{ file: 'a.ts', text: 'f(a < 1 && b)' }]).map((m) => ({ ...m, outcomes: 'vh' }));
    const repeated = (rows) =>
      findRepeats(rows, [...rows.keys()]).map((i) => `${rows[i].original}: ${rows[i].replacement}`);
    expect(repeated(mutants)).toEqual(['a < 1: true']);
    expect(repeated(mutants.map((m) => (m.operator === 'ODL' ? { ...m, outcomes: 'hh' } : m)))).toEqual([]);
  });
});

describe('Java engines', () => {
  const at = (line, fields) => ({ className: 'p.A', method: 'f', line, ...fields });
  const written = (line, original, replacement, operator = 'AOR') => at(line, { original, replacement, operator });
  const pit = (line, description) => at(line, { description, operator: 'MathMutator' });
  const TIMES = 'Replaced integer multiplication with division';

  test("PIT's words match Major's text on the same line only", () => {
    const major = listing('major', [written(4, 'a * b', 'a + b'), written(4, 'a * b', 'a / b')]);
    const { certain, possible } = findDuplicates(major, listing('pit', [pit(4, TIMES), pit(5, TIMES)]));
    expect([[...certain], [...possible]]).toEqual([[[0, [1]]], []]);
  });

  test('two candidates for one twin stay in doubt', () => {
    const major = listing('major', [written(4, 'a * b', 'a / b')]);
    const { certain, possible } = findDuplicates(major, listing('pit', [pit(4, TIMES), pit(4, TIMES)]));
    expect([[...certain.keys()], [...possible.keys()]]).toEqual([[], [0, 1]]);
  });

  test("µJava's lines are its own, so it is matched by method", () => {
    const mujava = listing('mujava', [written(17, 'a*b', 'a/b'), { ...written(30, 'a*b', 'a/b'), method: 'g' }]);
    for (const other of [listing('major', [written(4, 'a * b', 'a / b')]), listing('pit', [pit(4, TIMES)])]) {
      expect([...findDuplicates(other, mujava).certain]).toEqual([[0, [0]]]);
    }
  });

  test('two operators repeat a change, and one operator makes it at two places', () => {
    const rows = ['VDL', 'VDL', 'ODL'].map((operator) => ({ ...written(4, 'x * x', 'x', operator), outcomes: 'f' }));
    expect(findRepeats(rows, [0, 1, 2])).toEqual([2]);
  });

  test.skipIf(!hasShared)('real Major and PIT runs of one class share six mutants', async () => {
    const folder = tempFolder();
    for (const engine of ['major', 'pit']) {
      const report = join(SHARED, 'reports/major3-pit-armstrong', engine, 'McdcTest');
      await morphrankJson(folder, ['import', report, '--subject', 'armstrong']);
    }
    const db = openDatabase(join(folder, '.morphrank/store.db'));
    const [major, pit] = [1, 2].map((id) => readMatrix(db, id));
    db.close();
    const [ofMajor, ofPit] = [findDuplicates(pit, major), findDuplicates(major, pit)];
    const numbers = [...ofMajor.certain.keys()].map((place) => Number(major.mutants[place].label));
    expect(numbers.sort((a, b) => a - b)).toEqual([2, 5, 12, 14, 21, 25]);
    expect([ofPit.certain.size, ofPit.possible.size, ofMajor.possible.size]).toEqual([6, 0, 0]);
  });
});
