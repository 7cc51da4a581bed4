// `run --covered`: tells from a coverage report which mutants lie in code that never ran.
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Mutant } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import type { Reading } from './input/text.js';
import { readJacoco } from './measures/jacoco.js';
import { readLcov } from './measures/lcov.js';
import { recognize } from './recognize.js';

/** For each line that can run, whether it did. */
type Lines = Map<number, boolean>;

async function readLinesByFile(file: string, reading: Reading): Promise<Map<string, Lines>> {
  const kind = recognize(file);
  if (kind !== 'lcov' && kind !== 'jacoco') {
    const cure = "Give --covered an LCOV tracefile or JaCoCo's XML report.";
    throw new UserError('this holds no coverage of lines', { file, cure });
  }
  const measures = await (kind === 'lcov' ? readLcov : readJacoco)(file, reading);
  const files = new Map<string, Lines>();
  for (const ran of [false, true]) {
    for (const item of measures.flatMap(({ statement, missed }) => [...((ran ? statement : missed) ?? [])])) {
      const colon = item.lastIndexOf(':');
      const path = posix.normalize(item.slice(0, colon));
      files.set(path, (files.get(path) ?? new Map()).set(Number(item.slice(colon + 1)), ran));
    }
  }
  if (measures.some(({ statement }) => statement?.size)) return files;
  throw new UserError('by this report no line ran', { file, cure: 'Measure coverage while the relations run.' });
}

/** Reports spell paths from other folders. Those that share the longest ending with the file are meant. */
function pathsFor(file: string, paths: string[]): string[] {
  const partsOf = (path: string): string[] =>
    path
      .replace(/^(\.\.\/)+/, '')
      .split('/')
      .reverse();
  const parts = partsOf(file);
  const shared = paths.map((path) => {
    const others = partsOf(path);
    const differing = parts.findIndex((part, i) => part !== others[i]);
    if (differing < 0) return parts.length;
    // A namesake in another folder is another file, unless that folder was a copy which has gone.
    const wasCopy = /^(\w:)?\//.test(path) && !existsSync(path);
    return differing === others.length || wasCopy ? differing : 0;
  });
  const longest = shared.reduce((most, length) => Math.max(most, length), 1);
  return paths.filter((_, i) => shared[i] === longest);
}

/**
 * Reads LCOV or JaCoCo's XML. A mutant is uncovered only if the report lists some of its lines and none of those ran:
 * a constant, a macro or the rest of a long statement is on no list, and may matter all the same.
 */
export async function readCoveredLines(
  file: string,
  warn: (message: string) => void = () => {},
): Promise<(mutant: Mutant) => boolean> {
  const files = await readLinesByFile(file, { warn, inform: () => {} });
  const matches = new Map<string, Lines[]>();
  const linesOf = (source: string): Lines[] => {
    if (!matches.has(source)) {
      const paths = pathsFor(source, [...files.keys()]);
      if (paths.length === 0) warn(`${file} says nothing of ${source}, so all its mutants are kept.`);
      matches.set(
        source,
        paths.map((path) => files.get(path)!),
      );
    }
    return matches.get(source)!;
  };
  return ({ file: source, line, endLine, original }) => {
    if (source === undefined || line === undefined) return true;
    // An insertion runs after the line before it.
    const [first, last] = [original === '' ? line - 1 : line, endLine ?? line];
    const listed = linesOf(source).flatMap((lines) =>
      Array.from({ length: last - first + 1 }, (_, i) => lines.get(first + i)),
    );
    return listed.includes(true) || !listed.includes(false);
  };
}
