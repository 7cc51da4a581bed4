import { describe, expect, test } from 'vitest';
import { importReports } from '../../src/importers/import-reports.js';
import { findSources } from '../../src/importers/source-files.js';
import { fitsSource } from '../../src/importers/source-match.js';
import { readMutants } from '../../src/store/matrix.js';
import { readSources } from '../../src/store/sources.js';
import { CLAMP, CLAMP_FILE, CLAMP_REPORT } from '../support/blind-subjects.js';
import { readStore } from '../support/campaigns.js';
import { morphrank, tempFolder, writeFiles } from '../support/cli.js';
import { openStore } from '../support/past-campaigns.js';

const db = openStore();
await importReports(db, [tempFolder({ 'mutations.xml': CLAMP_REPORT })]);
const PIT = readMutants(db, 1);
const major = (line, original) => ({ file: 'shop/Clamp.java', className: 'shop.Clamp', line, original });
const MAJOR = [major(6, '(value>most)'), major(7, 'return most;'), major(13, 'value * 2')];
const PIT_CSV = PIT.map((mutant) => ({ ...mutant, description: undefined }));

describe.each(Object.entries({ PIT, PIT_CSV, MAJOR }))('the mutants of %s', (_, mutants) => {
  test('fit their source, however its lines end', () => {
    for (const end of ['\n', '\r\n', '\r']) expect(fitsSource(CLAMP.replaceAll('\n', end), mutants)).toBe(true);
  });

  test('fit none in which a line above one of them was added or removed', () => {
    const lines = CLAMP.split('\n');
    const edited = [...Array(11).keys()].flatMap((at) => [lines.toSpliced(at, 0, 'log();'), lines.toSpliced(at, 1)]);
    expect(edited.filter((other) => fitsSource(other.join('\n'), mutants))).toEqual([]);
  });
});

test('a mutant with columns fits only its very code', () => {
  const mutant = { file: 'a.js', line: 2, column: 5, endLine: 2, endColumn: 10, original: 'a + b' };
  expect(['\nx = a + b;', '\nx = a - b;', '\nxy = a + b;', ''].map((text) => fitsSource(text, [mutant]))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test('takes the matching file among namesakes, in any encoding, and never an exported mutant', async () => {
  const text = CLAMP.replace('package shop;', 'package shop; // Größe');
  const found = (files) => findSources(PIT, { warn() {}, inform() {} }, [], tempFolder(files));
  const others = {
    'old/shop/Clamp.java': `\n${CLAMP}`,
    'bishop/Clamp.java': CLAMP,
    'mutants/1/shop/Clamp.java': CLAMP.replace('>', '>='),
  };
  for (const encoding of ['utf8', 'latin1', 'utf16le']) {
    expect([...(await found({ ...others, [CLAMP_FILE]: Buffer.from(text, encoding) }))]).toEqual([
      ['shop/Clamp.java', text],
    ]);
  }
  expect((await found(others)).size).toBe(0);
});

test('reads nothing outside the folder, whatever a report names', async () => {
  const folder = tempFolder({ 'outside.txt': 'private', 'work/a.txt': '' });
  const mutants = ['../outside.txt', `${folder}/outside.txt`].map((file) => ({ file, line: 1 }));
  expect((await findSources(mutants, { warn() {}, inform() {} }, [], `${folder}/work`)).size).toBe(0);
});

test('`import` says that it left out a source that has moved on, and adds the right one later', async () => {
  const folder = tempFolder({ [CLAMP_FILE]: `// new\n${CLAMP}`, 'mutations.xml': CLAMP_REPORT });
  const stored = () => readStore(folder, (store) => [...readSources(store, 1).values()]);
  expect((await morphrank(folder, ['import', 'mutations.xml'])).stderr).toMatch(/do not match the report: Clamp.java/);
  expect(stored()).toEqual([]);
  writeFiles(folder, { [CLAMP_FILE]: CLAMP });
  await morphrank(folder, ['import', 'mutations.xml']);
  expect(stored()).toEqual([CLAMP]);
});
