// Tells what a file is from its first characters.
import { basename } from 'node:path';
import { PIT_RECORD } from './formats/pit-csv.js';
import { delimiterOf, plainName, TOP_ROWS } from './input/csv.js';
import { readHead } from './input/text.js';
import { isWorkbook } from './input/workbook.js';

export type Kind =
  | 'pit-xml'
  | 'pit-csv'
  | 'pit-coverage'
  | 'major-log'
  | 'major-kills'
  /** `TestNo,MutantNo`: a coverage map, or the kill map of an old version. */
  | 'major-pairs'
  | 'major-tests'
  | 'major-status'
  | 'major-summary'
  | 'major-results'
  /** One of Major's maps, with its columns moved or added to. */
  | 'major-altered'
  | 'mujava-log'
  | 'mujava-results'
  | 'mujava-list'
  | 'mujava-console'
  | 'stryker'
  | 'export'
  | 'table'
  | 'times'
  | 'jacoco'
  | 'lcov'
  | 'istanbul'
  | 'junit'
  | 'other-json'
  | 'lfs'
  | 'empty'
  | 'binary'
  | 'other';

const XML_ROOTS = new Map<string, Kind>([
  ['mutations', 'pit-xml'],
  ['report', 'jacoco'],
  ['testsuite', 'junit'],
  ['testsuites', 'junit'],
]);

function xmlKind(head: string): Kind {
  const root = /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)/.exec(head.replace(/<!--.*?(-->|$)|<!ENTITY[^>]*/gs, ''))?.[1] ?? '';
  // Cobertura and Clover have the same root.
  if (root === 'coverage') return /<block\s/.test(head) ? 'pit-coverage' : 'other';
  return XML_ROOTS.get(root) ?? 'other';
}

function jsonKind(head: string): Kind {
  if (/"morphrankExport"\s*:/.test(head)) return 'export';
  if (/"(statementMap|branchMap|fnMap)"\s*:/.test(head)) return 'istanbul';
  const ofStryker =
    /"mutatorName"\s*:|"mutants"\s*:\s*\[\s*\]|"files"\s*:\s*\{\s*"[^"]*"\s*:\s*\{\s*"(language|source|mutants)"/;
  return ofStryker.test(head) || (/"schemaVersion"/.test(head) && /"thresholds"/.test(head)) ? 'stryker' : 'other-json';
}

/** By a header's cells, as `plainName` gives them, joined with commas. */
const HEADERS: [RegExp, Kind][] = [
  [/^testno,mutantno,[a-z]+$/, 'major-kills'],
  [/^testno,mutantno$/, 'major-pairs'],
  [/^testno,testname(,|$)/, 'major-tests'],
  [/^mutantno,failtimeexc/, 'major-status'],
  [/^mutantsgenerated,/, 'major-summary'],
  [/^currenttotalruntime,/, 'major-results'],
  [/^(relation|test|mr|name)(name)?,(time|duration|runtime)$/, 'times'],
];

export function headerOf(line: string): string[] {
  const cells = line.split(/[,;\t]/).map(plainName);
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

/** Where a table of times has its names and its times; undefined for another header, or one without a unit. */
export function timeColumns(header: string[]): { name: number; time: number; unitMs: number } | undefined {
  const name = header.findIndex((cell) => /^((relation|test|mr)(name)?|name)$/.test(cell));
  const time = header.findIndex((cell) => /^(time|duration|runtime)?(ms|milliseconds|s|seconds)$/.test(cell));
  if (name < 0 || time < 0 || header.some((cell) => /^(mutant|m\d+$)/.test(cell))) return undefined;
  return { name, time, unitMs: /(ms|milliseconds)$/.test(header[time]) ? 1 : 1000 };
}

export function kindOfHeader(line: string): Kind | undefined {
  const header = headerOf(line).join(',');
  return HEADERS.find(([pattern]) => pattern.test(header))?.[1];
}

function textKind(head: string, name: string): Kind {
  if (/={5} Generating Original Test Results|={5} Executing Mutants|^(test|mutant) report: \{/m.test(head))
    return 'mujava-console';
  const lines = head.split(/[\r\n]+/, TOP_ROWS).map((line) => line.trim());
  for (const line of lines) {
    if (/^\d+:[A-Z]+:.* \|==> /.test(line)) return 'major-log';
    if (/^[A-Z]{3,4}_\d+:\d+:/.test(line)) return 'mujava-log';
    if (/^killed mutants \(\d+\):/.test(line)) return 'mujava-list';
    if (/^SF:./.test(line)) return 'lcov';
    if (PIT_RECORD.test(line) && /^"?([^,;\t]+\.\w+|unknown_source)"? *[,;\t]/.test(line)) return 'pit-csv';
    const kind = kindOfHeader(line);
    if (kind) return kind;
    const header = headerOf(line);
    if (header.includes('testno') && (header.includes('mutantno') || header.includes('testname')))
      return 'major-altered';
    if (timeColumns(header)) return 'times';
    if (header[0] === 'mutant' && header.includes('total')) {
      const labelled = lines.some((other) => /^"?[A-Z]{3,4}_\d+"? *[,;\t]/.test(other));
      if (labelled || header.includes('equiv') || name.startsWith('result_list')) return 'mujava-results';
    }
  }
  return delimiterOf(head) === undefined ? 'other' : 'table';
}

export function recognize(file: string): Kind {
  const head = readHead(file).trimStart();
  if (isWorkbook(file)) return 'table';
  if (head === '') return 'empty';
  if (head.startsWith('version https://git-lfs.github.com/spec/')) return 'lfs';
  if (head.startsWith('<')) return xmlKind(head);
  if (/^(\{|\[\s*[[{"\]])/.test(head)) return jsonKind(head);
  const kind = textKind(head.replaceAll('\u00a0', ' '), basename(file));
  return (kind === 'table' || kind === 'other') && head.includes('\0') ? 'binary' : kind;
}
