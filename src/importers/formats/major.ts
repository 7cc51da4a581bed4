// Major's results: a kill map, or status files, over a log of mutants.
import { basename, dirname, resolve } from 'node:path';
import type { Mutant, MutantStatus } from '../../model/campaign.js';
import { digest } from '../../model/digest.js';
import type { Outcome } from '../../model/outcome.js';
import { UserError } from '../../model/user-error.js';
import type { Found } from '../find-files.js';
import type { Reading } from '../input/text.js';
import { Report, verdict, type ReportedMutant } from '../report.js';
import { parseChosenName, parseTestName } from '../test-name.js';
import { count } from '../wording.js';
import { MajorFiles, tagOf } from './major-files.js';
import { readMajorLog } from './major-log.js';
import { readRun, type RunData } from './major-run.js';
import { isKilled, type Status } from './major-tables.js';

const STATUS_ONLY =
  'Major gives one status a mutant and names no killer. Run it with exportKillMap="true", or import one status file a relation.';

const OUTCOME_OF: Record<Status, Outcome> = {
  FAIL: 'violated',
  EXC: 'crashed',
  TIME: 'timeout',
  LIVE: 'held',
  UNCOV: 'unreached',
};
const STATUS_OF: Record<Status, MutantStatus> = {
  FAIL: 'killed',
  EXC: 'crashed',
  TIME: 'timeout',
  LIVE: 'survived',
  UNCOV: 'uncovered',
};

/** Adds the run's tests, and returns their positions by Major's numbers. */
function addTests(report: Report, { tests }: RunData): Map<number, number> {
  const positions = new Map<number, number>();
  for (const [number, { name, timeMs }] of tests) {
    const position = report.test(name, parseTestName);
    positions.set(number, position);
    if (timeMs !== undefined) report.timesMs.set(position, (report.timesMs.get(position) ?? 0) + timeMs);
  }
  return positions;
}

function reportOf(run: RunData, report: Report, rowOf: (id: number) => Omit<ReportedMutant, 'mutant'>): Report {
  for (const [id, mutant] of run.log) {
    const row = run.wasLeftOut(id) ? ({ verdicts: [], others: 'unknown', status: 'not-run' } as const) : rowOf(id);
    report.mutants.push({ mutant, ...row, verdicts: [...row.verdicts] });
  }
  return report;
}

function fromKillMap(run: RunData): Report {
  const report = new Report(run.file);
  const positions = addTests(report, run);
  return reportOf(run, report, (id) => ({
    verdicts: [
      ...(run.reached?.get(id) ?? []).map((test) => verdict(positions.get(test)!, 'held')),
      ...(run.kills!.get(id) ?? []).map(({ test, kill }) =>
        verdict(positions.get(test)!, kill ? OUTCOME_OF[kill] : 'failed'),
      ),
    ],
    others: run.reached || run.statusOf(id) === 'UNCOV' ? 'unreached' : 'held',
  }));
}

/** Every test that reaches a live mutant ran on it. Of a killed one, nothing is known test by test. */
function fromStatuses(run: RunData): Report {
  const report = new Report(run.file);
  report.gaps.add(STATUS_ONLY);
  const positions = addTests(report, run);
  return reportOf(run, report, (id) => {
    const status = run.statusOf(id)!;
    const outcome = isKilled(status) ? 'unknown' : OUTCOME_OF[status];
    return {
      verdicts: (run.reached?.get(id) ?? []).map((test) => verdict(positions.get(test)!, outcome)),
      others: run.reached ? 'unreached' : outcome,
      status: STATUS_OF[status],
    };
  });
}

function isOneRelation({ tests }: RunData): boolean {
  const parsed = [...tests.values()].map(({ name }) => parseTestName(name));
  return new Set(parsed.map(({ name, className, method }) => (className ? `${className}#${method}` : name))).size === 1;
}

/** A status file of a run with one relation is that relation's column. */
function fromOwnStatuses(run: RunData, name: string): Report {
  const report = new Report(run.file);
  if (run.tests.size === 1) addTests(report, run);
  else if (run.tests.size === 0) report.test(name, parseChosenName);
  else {
    const { className, method } = parseTestName([...run.tests.values()][0].name);
    report.test(`${className}[${method}]`, parseTestName);
  }
  return reportOf(run, report, (id) => ({ verdicts: [verdict(0, OUTCOME_OF[run.statusOf(id)!])], others: 'unknown' }));
}

/** By what the user added to the files' names, or else by their folders. */
function namesOfRuns(runs: RunData[]): string[] {
  const folderOf = (file: string, up: number): string => (up === 0 ? resolve(file) : dirname(folderOf(file, up - 1)));
  const ways = [tagOf, ...[1, 2, 3].map((up) => (file: string) => basename(folderOf(file, up)))];
  const names = ways
    .map((way) => runs.map(({ file }) => way(file)))
    .find((some) => new Set(some).size === runs.length && !some.includes(''));
  if (names) return names;
  throw new UserError('several status files cover one log, and their names do not tell their relations', {
    file: runs[0].file,
    cure: 'Name each file, or its folder, after its relation.',
  });
}

export async function readMajor(files: Found[], reading: Reading): Promise<Report[]> {
  const logs = new Map<string, Map<number, Mutant>>();
  const byMutants = new Map<string, RunData[]>();
  for (const paths of await new MajorFiles(files, reading).runs()) {
    if (!logs.has(paths.log)) logs.set(paths.log, await readMajorLog(paths.log, reading));
    const run = await readRun(paths, logs.get(paths.log)!, reading);
    const mutants = digest([...run.log.values()].map(({ key }) => key));
    byMutants.set(mutants, [...(byMutants.get(mutants) ?? []), run]);
    const leftOut = [...run.log.keys()].filter(run.wasLeftOut).length;
    if (leftOut > 0)
      reading.inform(`${run.file}: Major did not retain ${count(leftOut, 'mutant')}, so they never ran.`);
  }
  return [...byMutants.values()].flatMap((runs) => {
    const untested = runs.length > 1 ? runs.filter(({ kills, tests }) => !kills && tests.size === 0) : [];
    const names = untested.length > 0 ? namesOfRuns(untested) : [];
    return runs.map((run) => {
      if (run.kills) return fromKillMap(run);
      const isColumn = untested.includes(run) || (runs.length > 1 && isOneRelation(run));
      return isColumn ? fromOwnStatuses(run, names[untested.indexOf(run)]) : fromStatuses(run);
    });
  });
}
