// The captured console output of µJava's GUI, which writes no result file. The program's own output is mixed in.
import { UserError } from '../../model/user-error.js';
import { readLines, type Reading } from '../input/text.js';
import { Report, verdict } from '../report.js';
import { count, listed, quoted } from '../wording.js';

/** One test class against the mutants of one class. */
interface Run {
  testClass: string | null;
  /** What was printed while the original ran. */
  baseline: string;
  tests: Set<string>;
  killers: Map<string, string[]>;
  /** A label, perhaps followed by digits that the program printed. */
  timedOut: string[];
  /** The line where mutants began to run that no report has summed up yet. */
  unreported?: number;
}

const newRun = (testClass: string | null): Run => ({
  testClass,
  baseline: '',
  tests: new Set(),
  killers: new Map(),
  timedOut: [],
});

/** Java's dump of a map whose values are lists, with `, ` between entries and between items alike. */
function parseDump(dump: string): Map<string, string[]> {
  const lists = new Map<string, string[]>();
  let list: string[] = [];
  for (const piece of dump.split(',')) {
    const [first, second] = piece.split('=').map((part) => part.trim());
    if (second !== undefined) lists.set(first, (list = []));
    if (second ?? first) list.push(second ?? first);
  }
  return lists;
}

async function readRuns(file: string, reading: Reading): Promise<Run[]> {
  const runs = [newRun(null)];
  const cure = 'Let µJava finish, and capture all of its output.';
  let inBaseline = false;
  let previous = '';
  let label: string | undefined;
  await readLines(file, reading, (written, line) => {
    // Output that was pasted from a page has no-break spaces.
    const text = written.replaceAll('\u00a0', ' ');
    const run = runs.at(-1)!;
    const summary = /(?:^|\s)(test|mutant) report: \{(.*)$/s.exec(text.trimEnd());
    if (text.includes('= Generating Original Test Results')) {
      runs.push(newRun(/^[\p{L}\p{N}_$.]+$/u.test(previous) ? previous : null));
      inBaseline = true;
    } else if (text.includes('= Executing Mutants')) {
      inBaseline = false;
      run.unreported ??= line;
    } else if (summary) {
      if (!summary[2].endsWith('}')) throw new UserError('this report is truncated', { file, line, cure });
      run.unreported = summary[1] === 'test' ? line : undefined;
      for (const [key, list] of parseDump(summary[2].slice(0, -1))) {
        const stranger = summary[1] === 'mutant' && list.find((test) => !run.tests.has(test));
        if (stranger) throw new UserError(`the test report lacks ${quoted(stranger)}`, { file, line, cure });
        if (summary[1] === 'test') run.tests.add(key);
        else run.killers.set(key, list);
      }
    } else if (inBaseline) run.baseline += `${text}\n`;
    else {
      label = /(?:^| {2})([A-Z]{3,4}_\d+)/.exec(text)?.[1] ?? label;
      if (label && text.includes('time_out: more than')) run.timedOut.push(label);
    }
    previous = text.trim() || previous;
  });
  const aborted = runs.find((run, position) => run.unreported !== undefined || (position > 0 && run.tests.size === 0));
  if (!aborted) return runs.filter(({ tests }) => tests.size > 0);
  throw new UserError('no "mutant report" follows: the run was aborted, or its output is truncated', {
    file,
    line: aborted.unreported,
    cure,
  });
}

/** µJava calls any difference from the original's result a kill, so a test that fails there proves nothing. */
function failingTests({ baseline, tests }: Run, file: string, { warn }: Reading): Set<string> {
  const results = new Map<string, boolean>();
  for (const [, test, pass] of baseline.matchAll(/(?:\{|, )([\p{L}\p{N}_$]+)=(pass(?=[,}]))?/gu)) {
    if (tests.has(test)) results.set(test, results.get(test) !== false && pass !== undefined);
  }
  if (results.size === 0) warn(`${file} lacks the results on the original. A test that fails there has false kills.`);
  const failing = [...tests].filter((test) => results.get(test) === false);
  if (failing.length > 0) {
    warn(
      `${file}: ${failing.length} of ${count(tests.size, 'test')} fail on the original, so their cells are unknown: ${listed(failing, 100)}.`,
    );
  }
  return new Set(failing);
}

/** A timeout is credited to every test, which tells the label from the digits printed after it. */
function timeouts({ timedOut, killers, tests }: Run): Set<string> {
  return new Set(
    timedOut.flatMap((text) => {
      for (let label = text; /\d$/.test(label); label = label.slice(0, -1)) {
        if (killers.get(label)?.length === tests.size) return label;
      }
      return [];
    }),
  );
}

/** A report for each run. Its mutants have their labels for keys. */
export async function readMujavaConsole(file: string, reading: Reading): Promise<Report[]> {
  return (await readRuns(file, reading)).map((run) => {
    const report = new Report(file);
    const failing = failingTests(run, file, reading);
    const positions = new Map<string, number>();
    for (const test of run.tests) {
      positions.set(
        test,
        report.test(test, (name) => ({ name, className: run.testClass, method: name })),
      );
    }
    const hung = timeouts(run);
    if (hung.size > 0) {
      reading.inform(
        `${file}: ${count(hung.size, 'mutant')} timed out. µJava credits every test with those; their cells are unknown.`,
      );
    }
    for (const [label, list] of run.killers) {
      const mutant = { key: label, label };
      if (hung.has(label)) {
        report.mutants.push({ mutant, verdicts: [], others: 'unknown', status: 'timeout' });
        continue;
      }
      const verdicts = [
        ...list.flatMap((test) => (failing.has(test) ? [] : verdict(positions.get(test)!, 'failed'))),
        ...[...failing].map((test) => verdict(positions.get(test)!, 'unknown')),
      ];
      report.mutants.push({ mutant, verdicts, others: 'held' });
    }
    return report;
  });
}
