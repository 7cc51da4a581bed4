// Reads the files of one Major run, and makes sure that they agree: numbers hold for one compilation only.
import type { Mutant } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import type { Reading } from '../input/text.js';
import type { MajorRun } from './major-files.js';
import { isKilled, readFigures, readPairs, readStatuses, readTestMap } from './major-tables.js';
import type { Kill, MajorTest, Status } from './major-tables.js';

/** Tests and mutants go by Major's numbers. */
export interface RunData {
  /** The kill map, or else the status file. */
  file: string;
  log: Map<number, Mutant>;
  tests: Map<number, MajorTest>;
  kills?: Map<number, { test: number; kill?: Kill }[]>;
  reached?: Map<number, number[]>;
  /** Undefined without a status file. */
  statusOf(mutant: number): Status | undefined;
  /** Whether the mutant was generated and then excluded from the analysis. */
  wasLeftOut(mutant: number): boolean;
}

function mismatch(cause: string, file: string, line?: number): UserError {
  return new UserError(`${cause}, so the files are truncated or of different runs`, {
    file,
    line,
    cure: 'Import the log and the results of one run, whole.',
  });
}

function append<T>(lists: Map<number, T[]>, key: number, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

export async function readRun(paths: MajorRun, log: Map<number, Mutant>, reading: Reading): Promise<RunData> {
  const file = (paths.kills ?? paths.status)!;
  const tests = paths.tests ? await readTestMap(paths.tests, reading) : new Map<number, MajorTest>();
  const checkMutant = (mutant: number, where: string, line: number): void => {
    if (!log.has(mutant)) throw mismatch(`${paths.log} has no mutant ${mutant}`, where, line);
  };
  const checkPair = (test: number, mutant: number, where: string, line: number): void => {
    checkMutant(mutant, where, line);
    if (tests.has(test)) return;
    if (paths.tests) throw mismatch(`${paths.tests} has no test ${test}`, where, line);
    tests.set(test, { name: `test ${test}` });
    reading.warn(`${where} has no test map beside it, so tests go by their numbers. Add testMap.csv for their names.`);
  };

  const statuses = paths.status ? await readStatuses(paths.status, reading) : undefined;
  for (const [mutant, { line }] of statuses ?? []) checkMutant(mutant, paths.status!, line);
  const kills: RunData['kills'] = paths.kills ? new Map() : undefined;
  if (kills) {
    await readPairs(file, reading, (test, mutant, kill, line) => {
      checkPair(test, mutant, file, line);
      if (statuses && !isKilled(statuses.get(mutant)?.status)) {
        throw mismatch(`mutant ${mutant} is not killed in ${paths.status}`, file, line);
      }
      append(kills, mutant, { test, kill });
    });
  }
  const reached: RunData['reached'] = paths.coverage && (kills || paths.tests) ? new Map() : undefined;
  if (reached) {
    await readPairs(paths.coverage!, reading, (test, mutant, _, line) => {
      checkPair(test, mutant, paths.coverage!, line);
      append(reached, mutant, test);
    });
  }
  const killed = [...(statuses ?? [])].filter(([, { status }]) => isKilled(status));
  for (const [mutant, { line }] of kills ? killed : []) {
    if (!kills!.has(mutant)) throw mismatch(`${file} names no killer of mutant ${mutant}`, paths.status!, line);
  }
  for (const mutant of statuses ? (reached?.keys() ?? []) : []) {
    if (!statuses!.has(mutant)) throw mismatch(`covered mutant ${mutant} has no status`, paths.status!);
  }

  const [totals = {}] = paths.summary ? await readFigures(paths.summary, reading) : [];
  const counted: [string, number | undefined, string | undefined][] = [
    ['generated', log.size, paths.log],
    ['killed', kills?.size ?? killed.length, file],
    ['covered', reached?.size, paths.coverage],
  ];
  for (const [what, found, where] of counted) {
    const stated = totals[`mutants${what}`];
    if (stated === undefined || found === undefined || found === stated) continue;
    // Where mutants were excluded, some versions count only the rest as generated.
    if (what === 'generated' && stated < found && statuses?.size === stated) continue;
    throw mismatch(`${paths.summary} counts ${stated} mutants as ${what}, and this file ${found}`, where!);
  }
  if (statuses && statuses.size < (totals.mutantscovered ?? 0)) {
    throw mismatch(
      `${paths.summary} counts ${totals.mutantscovered} covered mutants, and this file fewer`,
      paths.status!,
    );
  }
  for (const { testno, testruntimeoriginal } of paths.results ? await readFigures(paths.results, reading) : []) {
    const test = tests.get(testno ?? -1);
    if (test) test.timeMs ??= testruntimeoriginal;
  }

  const someLeftOut = (totals.mutantsretained ?? totals.mutantsgenerated ?? log.size) < log.size;
  return {
    file,
    log,
    tests,
    kills,
    reached,
    // Versions before 3 leave uncovered mutants out of the status file.
    statusOf: (mutant) => statuses && (statuses.get(mutant)?.status ?? 'UNCOV'),
    wasLeftOut: (mutant) => someLeftOut && ![statuses, kills, reached].some((known) => known?.has(mutant)),
  };
}
