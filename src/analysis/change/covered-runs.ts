// Reads statement coverage as the relations that execute each line.
import type { Coverage } from '../../model/campaign.js';
import type { CoveredRun } from '../../model/fault-map.js';
import { memoized } from '../memoized.js';
import { fileFinder } from './file-names.js';

/** `file:line` or `file:line:column-line:column`. PIT's blocks and Major's mutants name no line. */
const STATEMENT = /^(.+?):(\d{1,7})(?::\w+-(\d{1,7}):\w+)?$/;

/** A line takes the statements that start on it, or else the shortest one around it. */
function runsOf(statements: CoveredRun[]): CoveredRun[] {
  const lines: number[][] = [];
  for (const [first, last, relations] of statements.toSorted((a, b) => b[1] - b[0] - (a[1] - a[0]))) {
    for (let line = first + 1; line <= last; line++) lines[line] = relations;
  }
  const starts = new Map<number, number[]>();
  for (const [first, , relations] of statements) starts.set(first, [...(starts.get(first) ?? []), ...relations]);
  for (const [line, relations] of starts) lines[line] = relations;
  const runs: CoveredRun[] = [];
  lines.forEach((some, line) => {
    const relations = [...new Set(some)].sort((a, b) => a - b);
    const run = runs.at(-1);
    if (run?.[1] === line - 1 && run[2].join() === relations.join()) run[1] = line;
    else runs.push([line, line, relations]);
  });
  return runs;
}

export interface CoveredFiles {
  /** As the coverage names them. */
  names: string[];
  /** The name there of a campaign's file. */
  nameOf(file: string): string | undefined;
  runsIn(file: string): CoveredRun[];
}

/** A relation that was not measured may execute anything. */
export function coveredFiles(relations: string[], coverages: Coverage[]): CoveredFiles {
  const unmeasured = [...relations.keys()].filter((r) => coverages.every(({ items }) => !items.has(relations[r])));
  const executors = new Map<string, number[]>();
  relations.forEach((name, r) => {
    for (const item of coverages.flatMap(({ items }) => items.get(name) ?? [])) {
      if (!executors.get(item)?.push(r)) executors.set(item, [...unmeasured, r]);
    }
  });
  const files = new Map<string, CoveredRun[]>();
  for (const [item, some] of executors) {
    const [, file, first, last = first] = STATEMENT.exec(item) ?? [];
    const statement: CoveredRun = [Number(first), Number(last), some];
    if (file !== undefined && !files.get(file)?.push(statement)) files.set(file, [statement]);
  }
  const names = [...files.keys()];
  const find = fileFinder(names, (name) => name);
  const nameOf = (file: string): string | undefined => (find(file).length === 1 ? find(file)[0] : undefined);
  return { names, nameOf, runsIn: memoized((file: string) => runsOf(files.get(nameOf(file)!) ?? [])) };
}

/** The relations that execute any of these lines. Nothing where no statement is known. */
export function coverageAt(runs: CoveredRun[], from: number, to: number): number[] | undefined {
  const touched = runs.filter(([first, last]) => first <= Math.ceil(to) && last >= Math.floor(from));
  return touched.length > 0 ? [...new Set(touched.flatMap(([, , relations]) => relations))] : undefined;
}
