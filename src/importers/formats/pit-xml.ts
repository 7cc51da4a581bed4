// PIT's mutations.xml, of any version, with or without the full matrix.
import type { MutantStatus } from '../../model/campaign.js';
import type { Outcome } from '../../model/outcome.js';
import { UserError } from '../../model/user-error.js';
import { LIMITS } from '../input/limits.js';
import type { Reading } from '../input/text.js';
import { readXml } from '../input/xml.js';
import { RANK, rankOf, Report, testOf, verdict } from '../report.js';
import { parseTestName } from '../test-name.js';
import { quoted } from '../wording.js';
import { FIRST_KILLER, PitMutants, type PitMutation } from './pit-mutants.js';
import { rejoin } from './pit-test-list.js';

/** One `mutation` element: the first text of each child, by name. */
interface Element {
  line: number;
  status: MutantStatus;
  testsRun?: string;
  texts: Map<string, string>;
}

function mutationOf({ texts, line }: Element, file: string, mutants: PitMutants): PitMutation {
  const refuse = (cause: string): never => {
    throw new UserError(cause, { file, line, cure: 'Import the file as PIT wrote it.' });
  };
  const required = (name: string): string => texts.get(name) || refuse(`this mutation has no <${name}>`);
  const lineNumber = required('lineNumber');
  if (!/^-?\d{1,9}$/.test(lineNumber)) refuse(`${quoted(lineNumber)} is no line number`);
  return {
    sourceFile: mutants.share(texts.get('sourceFile')),
    className: mutants.share(required('mutatedClass')),
    method: mutants.share(required('mutatedMethod')),
    descriptor: mutants.share(texts.get('methodDescription')),
    line: Number(lineNumber),
    mutator: mutants.share(required('mutator')),
    index: Number(texts.get('index')) || 0,
    description: mutants.share(texts.get('description') || undefined),
  };
}

function testsIn(report: Report, list: string | undefined, line: number): number[] {
  if (!list) return [];
  const pieces = list.split('|');
  const known = pieces.map((piece) => report.findTest(piece));
  if (!known.includes(undefined)) return known as number[];
  return rejoin(pieces, LIMITS.name).map((name) => report.test(name, parseTestName, line));
}

/** The covering tests that gave no verdict, neither themselves nor through their invocations. */
function silentTests(report: Report, covering: number[], verdicts: number[]): number[] {
  const judged = new Set(verdicts.map(testOf));
  return covering.filter((test) => {
    if (judged.has(test)) return false;
    const prefix = `${report.tests[test].name}/`;
    return !verdicts.some((packed) => report.tests[testOf(packed)].name.startsWith(prefix));
  });
}

/** PIT runs a TestNG class as one unit, which it lists as `p.T._`, and skips the methods after a failure. */
function doubtSkippedTestNgMethods(report: Report): void {
  const units = report.tests.map(({ className }) => report.findTest(`${className}._`));
  if (units.every((unit) => unit === undefined)) return;
  const ofMethods = units.filter((unit, test) => unit !== undefined && report.tests[test].method !== null);
  if (new Set(ofMethods).size < ofMethods.length) {
    report.gaps.add(
      'PIT skips the rest of a TestNG class after a failure, even with fullMutationMatrix=true. Give each relation a class of its own.',
    );
  }
  for (const { verdicts } of report.mutants) {
    const stopped = verdicts.flatMap((packed) => (rankOf(packed) === RANK.failed ? (units[testOf(packed)] ?? []) : []));
    for (const unit of new Set(stopped)) verdicts.push(verdict(unit, 'unknown'));
  }
}

function addMutation(element: Element, report: Report, mutants: PitMutants): void {
  const { texts, status, line, testsRun } = element;
  const mutation = mutationOf(element, report.file, mutants);
  if (!texts.has('killingTests')) {
    report.gaps.add(FIRST_KILLER);
    const killer = status === 'killed' && texts.get('killingTest');
    const verdicts = killer ? [verdict(report.test(killer, parseTestName, line), 'failed')] : [];
    return mutants.add(
      mutation,
      { verdicts, others: status === 'uncovered' ? 'unreached' : 'unknown', status },
      !!killer,
    );
  }
  const [killers, passers, covering] = ['killingTests', 'succeedingTests', 'coveringTests'].map((name) =>
    testsIn(report, texts.get(name), line),
  );
  const verdicts = killers.map((test) => verdict(test, 'failed')).concat(passers.map((test) => verdict(test, 'held')));
  for (const test of silentTests(report, covering, verdicts)) verdicts.push(verdict(test, 'unknown'));

  const judged = status === 'killed' || status === 'survived';
  const reused = judged && testsRun === '0' && passers.length === 0;
  if (reused && status === 'killed') {
    report.gaps.add(
      'PIT took results from its history, which lacks most verdicts. Run it with withHistory=false and no historyInputFile.',
    );
  } else if (status === 'killed' && killers.length === 0) report.gaps.add(FIRST_KILLER);
  const ran = judged && !reused && killers.length + passers.length > 0;
  const others: Outcome = ran || covering.length > 0 || status === 'uncovered' ? 'unreached' : 'unknown';
  mutants.add(mutation, { verdicts, others, status }, killers.length > 0);
}

export async function readPitXml(file: string, reading: Reading): Promise<Report> {
  const report = new Report(file);
  const mutants = new PitMutants(report);
  let element: Element | undefined;
  await readXml(file, reading, {
    open(name, { status = '', numberOfTestsRun }, line) {
      if (name !== 'mutation') return;
      if (element) throw new UserError('a mutation begins inside another', { file, line, cure: 'Run PIT again.' });
      element = { line, status: mutants.statusOf(status, line), testsRun: numberOfTestsRun, texts: new Map() };
    },
    close(name, text) {
      if (!element) return;
      if (name === 'mutation') {
        addMutation(element, report, mutants);
        element = undefined;
      } else if (!element.texts.has(name)) element.texts.set(name, text.trim());
    },
  });
  mutants.finish(reading);
  doubtSkippedTestNgMethods(report);
  const piped = report.tests.find(({ name }) => name.includes('|'));
  if (piped && !report.gaps.has(FIRST_KILLER)) {
    reading.warn(
      `${file}: PIT separates tests with "|", and ${quoted(piped.name)} was read as one name. Check the relations.`,
    );
  }
  return report;
}
