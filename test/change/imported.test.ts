// Ordering for a change where the campaign is an imported report, which names files and lines in its own way.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prioritize } from '../../src/ordering/prioritize.js';
import { writeCoverage } from '../../src/store/coverage.js';
import { storeWith } from '../analysis/matrices.js';
import { junit4, lines, pitXml } from '../importers/reports.js';
import { gitIn, morphrankJson, tempFolder, writeFiles } from '../support/cli.js';

const FILE = 'core/src/main/java/geo/Area.java';
const TESTS = 'core/src/test/java/geo/AreaTest.java';
const AREA = lines(
  'package geo;',
  'class Area {',
  '  int square(int w) {',
  '    return w * w;',
  '  }',
  '  int ring(int r) {',
  '    return 2 * r + 1;',
  '  }',
  '}',
);
const AREA_TEST = lines('class AreaTest {', '  @Test void swap() {', '    check(1);', '  }', '}');
const [scale, swap] = [junit4('scale'), junit4('swap')];

/** In each, "scale" kills two mutants of `square`, and "swap" one of `ring`. */
const REPORTS = {
  'PIT, with a bare file name': {
    'out/mutations.xml': pitXml(
      { line: 4, kills: [scale], passes: [swap] },
      { line: 3, kills: [scale], passes: [swap] },
      { line: 7, kills: [swap], passes: [scale] },
    ),
  },
  'Major, with a class': {
    'out/mutants.log': lines(
      '1:AOR:*(int,int):/(int,int):geo.Area@square(int):4:w * w |==> w / w',
      '2:AOR:*(int,int):+(int,int):geo.Area@square(int):4:w * w |==> w + w',
      '3:AOR:+(int,int):-(int,int):geo.Area@ring(int):7:2 * r + 1 |==> 2 * r - 1',
    ),
    'out/testMap.csv': lines('TestNo,TestName', '1,geo.AreaTest[scale]', '2,geo.AreaTest[swap]'),
    'out/killMap.csv': lines('TestNo,MutantNo,[FAIL | TIME | EXC]', '1,1,FAIL', '1,2,FAIL', '2,3,FAIL'),
  },
  'µJava, with the lines of its reprint': {
    'out/geo.Area/traditional_mutants/mutation_log': lines(
      'AORB_1:9:int_square(int):w * w => w / w',
      'AORB_2:9:int_square(int):w * w => w + w',
      'AORB_3:31:int_ring(int):2 * r + 1 => 2 * r - 1',
    ),
    'out/geo.Area/result_list.csv': lines(
      'Mutant,scale,swap,Total,Equiv?',
      'AORB_1,1, ,1, ',
      'AORB_2,1, ,1, ',
      'AORB_3, ,1,1, ',
    ),
  },
};

async function importedInto(report, path = 'out') {
  const folder = tempFolder({ [FILE]: AREA, [TESTS]: AREA_TEST, ...report });
  const git = gitIn(folder);
  git('add', '.');
  git('commit', '-m', 'Start');
  await morphrankJson(folder, ['import', path, '--relation-per', 'test']);
  return { folder, git };
}

test.each(Object.keys(REPORTS))('a change is placed in a report of %s, after its lines have moved', async (name) => {
  const { folder, git } = await importedInto(REPORTS[name]);
  const moved = AREA.replace('package geo;\nclass Area {\n', 'package geo; class Area {\n').replace(
    / {2}int square.*?}\n/s,
    '',
  );
  writeFiles(folder, { [FILE]: moved });
  git('commit', '-am', 'Shorten');
  writeFiles(folder, { [FILE]: moved.replace('+ 1', '+ 2') });
  const { order, change } = await morphrankJson(folder, ['prioritize', '--since', 'HEAD']);
  expect([order[0].relation, change.places]).toEqual([expect.stringContaining('swap'), [`${FILE}:3`]]);
});

test('an edited Java test runs first, and the order file names its tests in that order', async () => {
  const { folder } = await importedInto(Object.values(REPORTS)[0]);
  writeFiles(folder, { [TESTS]: AREA_TEST.replace('check(1)', 'check(2)') });
  const { change } = await morphrankJson(folder, ['prioritize', '--since', 'HEAD', '--out', 'order.json']);
  expect(change.edited).toEqual([expect.stringContaining('swap')]);
  const { order } = JSON.parse(readFileSync(join(folder, 'order.json'), 'utf8'));
  expect(order.flatMap(({ tests }) => tests)).toEqual(['geo.AreaTest#swap', 'geo.AreaTest#scale']);
});

test('in Python, a line that is only indented anew has changed, and a comment has not', async () => {
  const tool = lines('def total(xs):', '    s = 0', '    for x in xs:', '        s += x', '    return s');
  const table = lines('mutant,file,line,first,second', 'm1,tool.py,2,1,0', 'm2,tool.py,2,1,0', 'm3,tool.py,5,0,1');
  const { folder } = await importedInto({ 'tool.py': tool, 'out/kills.csv': table }, 'out/kills.csv');
  writeFiles(folder, { 'tool.py': `# Sums.\n${tool.replace('return', '    return')}` });
  const { order, change } = await morphrankJson(folder, ['prioritize', '--since', 'HEAD']);
  expect([order[0].relation, change.places]).toEqual(['second', ['tool.py:6']]);
});

test('where no mutant is near, coverage decides, and then the fixed order', () => {
  const db = storeWith({ mutants: { m1: 'vhh', m2: 'vhh', m3: 'hvh' } });
  const order = (place) => prioritize(db, { changed: [place] }).order.map(({ relation }) => relation);
  expect(order('src/other.ts:5')).toEqual([...'abc']);
  const items = { a: ['src/sort.ts:1'], b: ['src/sort.ts:3'], c: ['src/other.ts:5', 'src/sort.ts:90'] };
  writeCoverage(db, 1, { kind: 'statement', caveat: null, items: new Map(Object.entries(items)) });
  expect(['src/other.ts:5', 'src/sort.ts:90', 'src/third.ts:1'].map(order)).toEqual([
    [...'cab'],
    [...'cab'],
    [...'abc'],
  ]);
});
