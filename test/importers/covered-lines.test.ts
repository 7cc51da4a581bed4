import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCoveredLines } from '../../src/importers/covered-lines.js';
import { tempFolder } from '../support/cli.js';

const read = (text, warn) => readCoveredLines(join(tempFolder({ report: text }), 'report'), warn);
const record = (file, counts) =>
  `SF:${file}\n${Object.entries(counts)
    .map((pair) => `DA:${pair}\n`)
    .join('')}end_of_record\n`;

test('a mutant is uncovered only where the report lists its lines as never run', async () => {
  const isCovered = await read(record('src/a.c', { 2: 1, 4: 0, 5: 0, 7: 0 }) + `TN:b\n${record('src/a.c', { 7: 3 })}`);
  const file = 'tool/src/a.c';
  expect([1, 2, 3, 4, 5, 6, 7].filter((line) => !isCovered({ file, line }))).toEqual([4, 5]);
  expect(isCovered({ file, line: 3, endLine: 6 })).toBe(false);
  expect(isCovered({ file, line: 4, endLine: 7 })).toBe(true);
  expect(isCovered({ file })).toBe(true);
});

test('a namesake in another folder says nothing, and a copy that has gone does', async () => {
  const warnings = [];
  const report = record('b/util.c', { 1: 0 }) + record('/gone/copy-1/main.c', { 1: 0, 2: 1 });
  const isCovered = await read(report, (message) => warnings.push(message));
  const files = ['tool/a/util.c', 'tool/b/util.c', 'tool/main.c'];
  expect(files.map((file) => isCovered({ file, line: 1 }))).toEqual([true, false, false]);
  expect(warnings).toEqual([expect.stringContaining('nothing of tool/a/util.c')]);
});

test("JaCoCo's lines are found by package and file", async () => {
  const lines = '<line nr="3" mi="0" ci="2"/><line nr="4" mi="5" ci="0"/>';
  const isCovered = await read(
    `<report><package name="p/q"><sourcefile name="X.java">${lines}</sourcefile></package></report>`,
  );
  expect([3, 4].map((line) => isCovered({ file: 'p/q/X.java', line }))).toEqual([true, false]);
});

test('another format, and a report in which nothing ran, are refused', async () => {
  await expect(read('{"statementMap": {}}')).rejects.toThrow('no coverage of lines');
  await expect(read(record('a.c', { 1: 0 }))).rejects.toThrow('no line ran');
});
