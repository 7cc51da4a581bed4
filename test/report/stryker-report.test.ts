import { expect, test } from 'vitest';
import { linesOf, textAt } from '../../src/model/source-place.js';
import { writeSources } from '../../src/store/sources.js';
import { CLAMP, CLAMP_FILE, CLAMP_REPORT, TILL } from '../support/blind-subjects.js';
import { morphrank, morphrankJson, tempFolder } from '../support/cli.js';
import { folderWith, openStore } from '../support/past-campaigns.js';
import { exported } from '../support/standard-report.js';

const codeOf = ({ source, mutants }) => mutants.map(({ location }) => textAt(linesOf(source), location));

test('a run is exported with each mutant once, in its place, and imports with the same killers', async () => {
  const folder = tempFolder(TILL);
  await morphrankJson(folder, ['run', '--sample', 12]);
  const [{ files, testFiles, stderr }, { mutants }] = await Promise.all([
    exported(folder),
    morphrankJson(folder, ['mutants']),
  ]);
  const file = files['src/till.js'];
  expect([file.source, file.language, stderr]).toEqual([TILL['src/till.js'], 'javascript', '']);
  expect(testFiles[''].tests).toEqual([
    { id: '0', name: 'doubling' },
    { id: '1', name: 'adding' },
  ]);
  const byKey = new Map(mutants.map((mutant) => [mutant.key, mutant]));
  expect(file.mutants.map(({ id }) => id).sort()).toEqual([...byKey.keys()].sort());
  expect(codeOf(file)).toEqual(file.mutants.map(({ id }) => byKey.get(id).original));

  await morphrank(folder, ['export', '--format', 'stryker', '--out', 'mutation.json']);
  await morphrankJson(folder, ['import', 'mutation.json', '--db', 'again.db']);
  const again = await morphrankJson(folder, ['mutants', '--db', 'again.db']);
  const verdicts = (list, name) =>
    Object.fromEntries(list.map((one) => [one[name], [one.outcome, one.killers.sort()]]));
  expect(verdicts(again.mutants, 'label')).toEqual(verdicts(mutants, 'key'));
  expect(mutants.map(({ outcome }) => outcome)).toEqual(expect.arrayContaining(['killed', 'survived']));
});

test("PIT's mutants take their whole line, and without sources the report is still valid", async () => {
  const folders = [{ [CLAMP_FILE]: CLAMP }, {}].map((files) => tempFolder({ ...files, 'mutations.xml': CLAMP_REPORT }));
  const [whole, bare] = await Promise.all(
    folders.map((folder) => morphrankJson(folder, ['import', 'mutations.xml']).then(() => exported(folder))),
  );
  const file = whole.files['shop/Clamp.java'];
  expect(file.language).toBe('java');
  expect(codeOf(file)).toEqual(['if (value > most) {', 'if (value > most) {', 'return value;', 'return value * 2;']);
  expect(file.mutants.map(({ status, killedBy, coveredBy }) => [status, killedBy, coveredBy])).toEqual([
    ['Survived', [], ['0']],
    ['Killed', ['0'], ['0']],
    ['Killed', ['0'], ['0']],
    ['NoCoverage', [], []],
  ]);
  expect(bare.stderr).toContain('no source for "shop/Clamp.java"');
  expect(bare.files['shop/Clamp.java'].mutants.map(({ location }) => location.start.line)).toEqual([6, 6, 9, 13]);
});

test('every outcome has its status, also for a mutant without a place', async () => {
  const row = (outcomes, status) => ({ outcomes, status, file: undefined, line: undefined, operator: undefined });
  const mutants = {
    a: row('vct'),
    b: row('hct'),
    c: row('hht'),
    d: row('???', 'nonviable'),
    e: row('h??'),
    f: row('uuu'),
    g: { ...row('???'), changed: false },
  };
  const { files } = await exported(folderWith({ mutants }));
  const statuses = ['Killed', 'RuntimeError', 'Timeout', 'CompileError', 'Pending', 'NoCoverage', 'Ignored'];
  expect(files.unknown.mutants.map(({ status }) => status)).toEqual(statuses);
});

test('engines at different revisions keep their own text, and code is found in its line when it stands there once', async () => {
  const mutants = { m: { outcomes: 'hhh', line: 1, original: 'a+b', replacement: 'a-b' } };
  const folder = folderWith({ mutants }, { engine: 'major', revision: 'r2', mutants });
  const db = openStore(folder);
  writeSources(db, 1, [['src/sort.ts', '  f(data + b, a + b);']]);
  writeSources(db, 2, [['src/sort.ts', '  f(a + b, a + b);']]);
  const { files } = await exported(folder);
  expect(Object.entries(files).map(([name, file]) => [name, ...codeOf(file)])).toEqual([
    ['src/sort.ts', 'a + b'],
    ['r2/src/sort.ts', 'f(a + b, a + b);'],
  ]);
  const [found, doubtful] = Object.values(files).map((file) => file.mutants[0]);
  expect([found.id, found.replacement, found.location.start.column]).toEqual(['m', 'a-b', 15]);
  expect([doubtful.id, doubtful.replacement, doubtful.description]).toEqual(['major/m', undefined, 'a+b → a-b']);
});
