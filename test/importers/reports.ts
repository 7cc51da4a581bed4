// Small reports of one made-up run, and a way to import them into a fresh store.
import { join } from 'node:path';
import { importMeasures } from '../../src/importers/import-measures.js';
import { importReports } from '../../src/importers/import-reports.js';
import { readCoverage } from '../../src/store/coverage.js';
import { openDatabase } from '../../src/store/database.js';
import { readMatrix, readRelations } from '../../src/store/matrix.js';
import { tempFolder } from '../support/cli.js';

export const lines = (...rows) => `${rows.join('\n')}\n`;

export const junit4 = (method, owner = 'geo.AreaTest') => `${owner}.${method}(${owner})`;
export const junit5 = (last, owner = 'geo.AreaTest') => `${owner}.[engine:junit-jupiter]/[class:${owner}]${last}`;

/** With `killer`, a mutation of a report without the full matrix. */
export function mutation({ status = 'KILLED', line = 7, owner = 'geo.Area', run = 2, killer, ...lists }) {
  const { kills = [], passes = [], covers } = lists;
  const tests =
    killer === undefined
      ? `<killingTests>${kills.join('|')}</killingTests><succeedingTests>${passes.join('|')}</succeedingTests>`
      : `<killingTest>${killer}</killingTest>`;
  return (
    `<mutation detected='true' status='${status}' numberOfTestsRun='${run}'><sourceFile>Area.java</sourceFile>` +
    `<mutatedClass>${owner}</mutatedClass><mutatedMethod>of</mutatedMethod><methodDescription>(II)I</methodDescription>` +
    `<lineNumber>${line}</lineNumber><mutator>org.pitest.mutationtest.engine.gregor.mutators.MathMutator</mutator>` +
    `<indexes><index>${line}</index></indexes>${tests}${covers ? `<coveringTests>${covers.join('|')}</coveringTests>` : ''}` +
    '<description>Replaced integer multiplication with division</description></mutation>'
  );
}

export const pitXml = (...mutations) =>
  lines('<?xml version="1.0" encoding="UTF-8"?>', '<mutations>', ...mutations.map(mutation), '</mutations>');

const [scale, swap] = [junit4('scale'), junit4('swap')];
export const PIT = pitXml(
  { line: 7, kills: [scale], passes: [swap] },
  { line: 8, kills: [scale, swap] },
  { line: 9, status: 'SURVIVED', passes: [swap] },
  { line: 10, status: 'TIMED_OUT', covers: [scale] },
  { line: 11, status: 'NO_COVERAGE' },
);

export const PIT_CSV = lines(
  `Area.java,geo.Area,org.pitest.MathMutator,of,7,KILLED,${scale}`,
  `Area.java,geo.Area,org.pitest.MathMutator,of,7,KILLED,${junit4('swap[2, 3]')}`,
  'Area.java,geo.Area,org.pitest.MathMutator,of,9,SURVIVED,none',
);

export const MAJOR = {
  'mutants.log': lines(
    '1:AOR:*(int,int):/(int,int):geo.Area@of(int,int):7:w * h |==> w / h',
    '2:COR:unit.equals("m:2"):TRUE:geo.Area$Unit@<init>(java.lang.String):12:unit.equals("m:2") |==> false',
    '3:STD:<CALL>:<NO-OP>:geo.Area@of(int,int):8:140:check(w > 0 ? w : h); |==> <NO-OP>',
    '4:LVR:0:POS:geo.Area:3:0 |==> 1',
  ),
  'testMap.csv': lines('TestNo,TestName,Runtime', '1,geo.AreaTest[scale],12', '2,geo.AreaTest[swap[0: 2, 3]],5'),
  'killMap.csv': lines('TestNo,MutantNo,[FAIL | TIME | EXC]', '1,1,FAIL', '2,1,EXC', '2,2,TIME'),
  'covMap.csv': lines('TestNo,MutantNo', '1,1', '1,3', '2,1', '2,2', '2,3'),
  'details.csv': lines('MutantNo,[FAIL | TIME | EXC | LIVE | UNCOV]', '1,FAIL', '2,TIME', '3,LIVE', '4,UNCOV'),
  'summary.csv': lines('MutantsGenerated,MutantsCovered,MutantsKilled,MutantsLive', '4,3,2,1'),
};

export const MUJAVA_LOGS = {
  'result/geo.Area/traditional_mutants/mutation_log': lines(
    'AORB_1:9:int_area_of(int,int):w * h => w / h',
    'AORB_2:9:int_area_of(int,int):w * h => w + h',
    'AOIS_1:5:Area(int):w => w++',
    'AOIS_2:5:Area(int):w => ++w',
  ),
  'result/geo.Area/class_mutants/mutation_log': lines('JSI_1:3:static is inserted'),
};
export const RESULT_LIST = 'Mutant,scale,swap,Total,Equiv?\r\nAORB_1,1, ,1, \r\nAORB_2, ,1,1, \r\nAOIS_1, , ,0,Y\r\n';

export const CONSOLE = lines(
  'geo.AreaTest',
  '===== Generating Original Test Results =====',
  'the program says {hello}',
  '{scale=pass, swap=pass, broken=broken: 31; expected:<1>, but was:<2>}',
  '===== Executing Mutants =====',
  '  AORB_1{scale=scale: 12; no, swap=pass, broken=pass}',
  'test report: {scale=AORB_1, swap=, broken=AORB_1}',
  'mutant report: {AORB_1=scale, broken}',
  '===== Executing Mutants =====',
  '  AOIS_142 shapes read',
  ' time_out: more than 3000 milliseconds',
  '  JSI_1{scale=pass, swap=pass, broken=broken: 31; expected:<1>, but was:<2>}',
  'test report: {scale=AORB_1, AOIS_1, swap=AOIS_1, broken=AORB_1, AOIS_1}',
  'mutant report: {JSI_1=, AORB_1=scale, broken, AOIS_1=scale, swap, broken}',
);

export function strykerJson(mutants, config = { disableBail: true }, above = '') {
  const line = above.split('\n').length;
  const location = { start: { line, column: 24 }, end: { line, column: 29 } };
  const report = {
    schemaVersion: '1.0',
    thresholds: { high: 80, low: 60 },
    files: {
      'src/area.js': {
        language: 'javascript',
        source: `${above}const area = (w, h) => w * h;\n`,
        mutants: mutants.map((more, id) => ({
          id: String(id),
          mutatorName: 'ArithmeticOperator',
          replacement: `w / ${id}`,
          location,
          ...more,
        })),
      },
    },
    testFiles: {
      'area.test.js': { tests: ['area scales', 'area swaps'].map((name, id) => ({ id: String(id), name })) },
    },
    config,
  };
  return JSON.stringify(report, null, 1);
}

export const STRYKER = strykerJson([
  { status: 'Killed', coveredBy: ['0', '1'], killedBy: ['0'], testsCompleted: 2 },
  { status: 'Survived', coveredBy: ['1'], testsCompleted: 1 },
]);

export const WIDE = lines('mutant,scale,größe', 'm1,1,0', 'm2,0,0', 'm3,1,1');
export const LONG = lines('mutant,relation,outcome', 'm1,a,violated', 'm1,b,held', 'm2,a,timeout', 'm2,b,unreached');

export const jacocoXml = (...covered) =>
  '<?xml version="1.0"?><!DOCTYPE report PUBLIC "-//JACOCO//DTD Report 1.1//EN" "report.dtd"><report name="geo">' +
  '<package name="geo"><sourcefile name="Area.java"><line nr="1" mi="2" ci="0"/>' +
  covered.map(([nr, cb = 0]) => `<line nr="${nr}" mi="0" ci="3" mb="0" cb="${cb}"/>`).join('') +
  '</sourcefile></package></report>';

export const SUREFIRE = lines(
  '<testsuite name="geo.AreaTest"><testcase classname="geo.AreaTest" name="scale" time="1,234.5"/>',
  '<testcase classname="geo.AreaTest" name="swap(int)[1]" time="0.25"/>',
  '<testcase classname="geo.AreaTest" name="swap(int)[2]" time="0,5"/>',
  '<testcase classname="geo.AreaTest" name="swap(int)[3]" time="9"><skipped/></testcase>',
  '<testcase classname="geo.OtherTest" name="scale" time="7"/></testsuite>',
);

/** A store in memory. `said` collects warnings and notes. */
export function newStore() {
  const db = openDatabase(':memory:', { create: true });
  const said = [];
  const given = (files, { paths = ['.'], relationMap, ...options } = {}) => {
    const folder = tempFolder(files);
    const say = (message) => said.push(message);
    const map = relationMap && join(folder, relationMap);
    return [
      paths.map((path) => join(folder, path)),
      { revision: 'r1', onWarning: say, onNote: say, relationMap: map, ...options },
    ];
  };
  return {
    db,
    said,
    async add(files, options) {
      const { campaign, created } = await importReports(db, ...given(files, options));
      const { relations, mutants } = readMatrix(db, campaign.id);
      const [names, rows] = [relations.map(({ name }) => name), mutants.map(({ outcomes }) => outcomes)];
      return { campaign, created, relations, mutants, names, rows, said: said.join('\n') };
    },
    into: (files, options) => importMeasures(db, 1, ...given(files, options)),
    times: () => readRelations(db, 1).map(({ timeMs }) => timeMs),
    coverage: (kind) => Object.fromEntries(readCoverage(db, 1, kind)?.items ?? []),
  };
}

export const imported = (files, options) => newStore().add(files, options);
