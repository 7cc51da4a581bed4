// Stryker's mutation.json, in the mutation-testing-report schema.
import { z } from 'zod';
import type { Mutant, MutantStatus } from '../../model/campaign.js';
import type { Outcome } from '../../model/outcome.js';
import { readJson } from '../input/json.js';
import type { Reading } from '../input/text.js';
import { keyMaker, Report, verdict, type ReportedMutant } from '../report.js';
import { count, listed, quoted } from '../wording.js';

const STATUSES = {
  Killed: 'killed',
  Survived: 'survived',
  NoCoverage: 'uncovered',
  Timeout: 'timeout',
  RuntimeError: 'crashed',
  CompileError: 'nonviable',
  BuildError: 'nonviable',
  Ignored: 'not-run',
  Skipped: 'not-run',
  Pending: 'not-run',
} satisfies Record<string, MutantStatus>;

const id = z.union([z.string(), z.number()]).transform(String);
const position = z.object({ line: z.int().min(0), column: z.int().min(0) });
const mutantSchema = z.object({
  id,
  mutatorName: z.string(),
  status: z.enum(Object.keys(STATUSES) as (keyof typeof STATUSES)[]),
  location: z.object({ start: position, end: position }),
  replacement: z.string().nullish(),
  description: z.string().nullish(),
  killedBy: z.array(id).nullish(),
  coveredBy: z.array(id).nullish(),
  testsCompleted: z.number().nullish(),
  static: z.boolean().nullish(),
});
const flag = z.boolean().optional().catch(undefined);
const schema = z.object({
  files: z.record(z.string(), z.object({ source: z.string().nullish(), mutants: z.array(mutantSchema) })),
  testFiles: z.record(z.string(), z.object({ tests: z.array(z.object({ id, name: z.string() })) })).nullish(),
  config: z.object({ disableBail: flag, ignoreStatic: flag, incremental: flag, force: flag }).nullish(),
});
type StrykerReport = z.infer<typeof schema>;
type StrykerMutant = z.infer<typeof mutantSchema>;

const FIRST_KILLER =
  'Stryker stopped at the first test that killed each mutant. Run it with disableBail: true and coverageAnalysis: "perTest".';

/** The positions of a report's tests, by id. */
interface Tests {
  positions: Map<string, number>;
  /** Ids that mutants name and "testFiles" lacks. Nothing shows when such a test ran. */
  unlisted: string[];
}

/** Ids are positions, so tests go by name, and by file as well where files share a name. */
function addTests(report: Report, { testFiles, files }: StrykerReport, { warn }: Reading): Tests {
  const tests = Object.entries(testFiles ?? {}).flatMap(([path, { tests: own }]) =>
    own.map((test) => ({
      id: test.id,
      name: test.name || `test ${test.id}`,
      file: path.replaceAll('\\', '/') || undefined,
    })),
  );
  const mentioned = new Set<string>();
  for (const { killedBy, coveredBy } of Object.values(files).flatMap(({ mutants }) => mutants)) {
    for (const test of [...(killedBy ?? []), ...(coveredBy ?? [])]) mentioned.add(test);
  }
  for (const test of tests) mentioned.delete(test.id);
  for (const test of mentioned) tests.push({ id: test, name: `test ${test}`, file: undefined });
  const unlisted = testFiles ? [...mentioned] : [];
  if (unlisted.length > 0) {
    warn(
      `${report.file}: "testFiles" lacks ${listed(unlisted.map(quoted), 3)}. Such a test is named by its id, and is unknown where a mutant does not name it.`,
    );
  }
  const filesOf = new Map<string, Set<string | undefined>>();
  for (const { name, file } of tests) filesOf.set(name, (filesOf.get(name) ?? new Set()).add(file));
  const namesakes = new Set<string>();
  const positions = new Map(
    tests.map(({ id: test, name, file }) => {
      const unique = filesOf.get(name)!.size > 1 ? `${file}: ${name}` : name;
      if (report.findTest(unique) !== undefined) namesakes.add(unique);
      return [test, report.test(unique, (text) => ({ name: text, className: null, method: null, file }))];
    }),
  );
  if (namesakes.size > 0) {
    warn(
      `Different tests of one title make one relation: ${listed(namesakes, 3)}. To keep them apart, give each its own.`,
    );
  }
  return { positions, unlisted };
}

function describer(file: string, source: string | null | undefined): (mutant: StrykerMutant) => Mutant {
  const lines = source?.split(/\r\n|[\n\r\u2028\u2029]/);
  const keyOf = keyMaker();
  return ({ id: label, mutatorName: operator, location: { start, end }, ...told }) => {
    const spanned = lines?.slice(start.line - 1, end.line) ?? [];
    const ending = spanned.length > 0 ? spanned.with(-1, spanned.at(-1)!.slice(0, end.column - 1)) : [];
    const original = ending.length > 0 ? ending.join('\n').slice(start.column - 1) : undefined;
    const [replacement, description] = [told.replacement ?? undefined, told.description ?? undefined];
    // With its line's text, one `true` is not taken for another when code is added above it.
    const content = [spanned[0], original, replacement ?? description].map((text) => text?.replace(/\s+/g, ' ').trim());
    const place = { file, line: start.line, column: start.column, endLine: end.line, endColumn: end.column };
    return {
      key: keyOf('stryker', file, operator, ...content),
      label,
      ...place,
      operator,
      original,
      replacement,
      description,
    };
  };
}

function cellsOf(
  mutant: StrykerMutant,
  { config }: StrykerReport,
  report: Report,
  { positions, unlisted }: Tests,
): Omit<ReportedMutant, 'mutant'> {
  const verdictsOf = (tests: Iterable<string>, outcome: Outcome): number[] =>
    [...tests].map((test) => verdict(positions.get(test)!, outcome));
  const listedTests = positions.size - unlisted.length;
  const status = STATUSES[mutant.status];
  if (status === 'uncovered') return { verdicts: [], others: 'unreached', status };
  const killers = new Set(status === 'killed' ? mutant.killedBy : []);
  const covering = new Set(mutant.coveredBy);
  // Without coverage by test, and for code that runs on loading, any test may meet the mutant.
  const anyTest = covering.size === 0 || Boolean(mutant.static && !config?.ignoreStatic);
  const ranAll = (expected: number): boolean => (mutant.testsCompleted ?? expected) >= expected;
  // Under bail a count proves nothing: some runners finish every test and still name one killer.
  const judged = status === 'survived' || (killers.size > 0 && config?.disableBail === true);
  const ofCovering: Outcome = judged && ranAll(covering.size) ? 'held' : 'unknown';
  const ofOthers: Outcome = !anyTest ? 'unreached' : judged && ranAll(listedTests) ? 'held' : 'unknown';
  const undecided = anyTest ? listedTests > killers.size : [...covering].some((test) => !killers.has(test));
  if (status === 'killed' && !config?.disableBail && (undecided || killers.size === 0)) report.gaps.add(FIRST_KILLER);
  return {
    verdicts: [
      ...verdictsOf(killers, 'failed'),
      ...verdictsOf(covering, ofCovering),
      ...verdictsOf(
        unlisted.filter((test) => !covering.has(test)),
        'unknown',
      ),
    ],
    others: ofOthers,
    status: killers.size > 0 ? undefined : status,
  };
}

export async function readStryker(file: string, reading: Reading): Promise<Report> {
  const content = await readJson(file, reading, schema, 'a Stryker report');
  const report = new Report(file);
  const tests = addTests(report, content, reading);
  let pending = 0;
  for (const [path, { source, mutants }] of Object.entries(content.files).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const name = path.replaceAll('\\', '/');
    if (source) report.sources.set(name, source);
    const describe = describer(name, source);
    // Stryker lists mutants as they finish.
    mutants.sort(
      ({ location: { start: a }, id: first }, { location: { start: b }, id: second }) =>
        a.line - b.line || a.column - b.column || first.localeCompare(second, 'en', { numeric: true }),
    );
    for (const mutant of mutants) {
      report.mutants.push({ mutant: describe(mutant), ...cellsOf(mutant, content, report, tests) });
      if (mutant.status === 'Pending') pending++;
    }
  }
  if (pending > 0) report.gaps.add(`Stryker has yet to run ${count(pending, 'mutant')}. Let it finish.`);
  if (tests.positions.size === 0) report.gaps.add(FIRST_KILLER);
  if (content.config?.incremental && !content.config.force) {
    report.gaps.add(
      "Stryker's incremental mode keeps old kills without running new or changed tests. Run it with --force.",
    );
  }
  return report;
}
