// Campaigns in the standard mutation-testing report, which Stryker's viewer and dashboard read. Relations are its tests.
import type { FileResult, MutantResult, MutantStatus, MutationTestResult } from 'mutation-testing-report-schema/api';
import { standingText } from '../analysis/blind-spots.js';
import { allKillersOf, cellsOf, isSetAside, mergeSourceSets, type MergedMutant } from '../analysis/merged-mutants.js';
import { mutatedFiles, type MutatedFile } from '../analysis/mutated-files.js';
import type { Matrix, Mutant } from '../model/campaign.js';
import { changeOf, type Fate } from '../model/fate.js';
import { linesOf, placeIn, replacementOf, type CampaignSource, type SourcePlace } from '../model/source-place.js';

const STATUSES: Record<Fate, MutantStatus> = {
  killed: 'Killed',
  survived: 'Survived',
  unreached: 'NoCoverage',
  timeout: 'Timeout',
  crashed: 'RuntimeError',
  nonviable: 'CompileError',
  equivalent: 'Ignored',
  unknown: 'Pending',
};

/** By extension, where that is not the name that the viewer's highlighter knows. */
const LANGUAGES: [RegExp, string][] = [
  [/^[cm]?jsx?$/, 'javascript'],
  [/^[cm]?tsx?$/, 'typescript'],
  [/^py$/, 'python'],
  [/^rs$/, 'rust'],
];

export function languageOf(file: string): string {
  const extension = /\.([a-z]+)$/.exec(file)?.[1] ?? 'text';
  return LANGUAGES.find(([extensions]) => extensions.test(extension))?.[1] ?? extension;
}

/** A mutant's place, change and status. The viewer shows the description where there is no replacement. */
export function placedMutant(merged: MergedMutant, id: string, place: SourcePlace): MutantResult {
  const { mutant, outcome } = merged;
  const { start, end } = place;
  const replacement = replacementOf(mutant, place);
  const change =
    replacement !== undefined
      ? { replacement, description: mutant.description }
      : { description: changeOf(mutant) || undefined };
  return {
    id,
    mutatorName: mutant.operator ?? 'Unknown',
    location: { start, end },
    status: STATUSES[isSetAside(merged) ? 'equivalent' : outcome],
    ...change,
  };
}

/** The schema asks for a place even where the engine tells none. */
function placeWithoutText({ line = 1, column, endLine = line, endColumn }: Mutant): SourcePlace {
  const from1 = (number = 1): number => Math.max(1, number);
  const start = { line: from1(line), column: from1(column) };
  return { start, end: { line: from1(endLine), column: from1(endColumn ?? start.column + 1) }, exact: true };
}

function verdictsOf(merged: MergedMutant, testIds: Map<string, string>): Partial<MutantResult> {
  const ran = cellsOf(merged).filter(({ outcome }) => outcome !== 'unreached' && outcome !== 'unknown');
  const ids = (relations: string[]): string[] => [...new Set(relations)].map((relation) => testIds.get(relation)!);
  const coveredBy = ids(ran.map(({ relation }) => relation));
  const killedBy = ids(allKillersOf(merged));
  return {
    statusReason: merged.outcome === 'killed' ? undefined : standingText(merged),
    coveredBy,
    killedBy,
    testsCompleted: coveredBy.length,
  };
}

/** A name that no earlier call has given. */
function namer(): (name: string, qualified: string) => string {
  const taken = new Set<string>();
  return (name, qualified) => {
    let free = taken.has(name) ? qualified : name;
    for (let copy = 2; taken.has(free); copy++) free = `${copy}/${qualified}`;
    taken.add(free);
    return free;
  };
}

/** `missing` are the files whose source is not known: the schema demands one, so they get blank lines. */
export function strykerReport(
  matrices: Matrix[],
  sources: CampaignSource[],
  version: string,
): { report: MutationTestResult; missing: string[] } {
  const relations = [...new Set(matrices.flatMap((matrix) => matrix.relations.map(({ name }) => name)))];
  const testIds = new Map(relations.map((name, position) => [name, String(position)]));
  const [idOf, nameOf] = [namer(), namer()];
  const resultOf = ({ file, revision, text, mutants: own }: MutatedFile): [string, FileResult] => {
    const lines = linesOf(text ?? '', file);
    const mutants = own.map((merged) => {
      const { mutant, engine } = merged;
      const place = text === undefined ? undefined : placeIn(lines, mutant);
      const guessed = { ...placeWithoutText(mutant), exact: text === undefined };
      const placed = placedMutant(merged, idOf(mutant.key, `${engine}/${mutant.key}`), place ?? guessed);
      return { ...placed, ...verdictsOf(merged, testIds) };
    });
    const source = text ?? '\n'.repeat(mutants.reduce((last, { location }) => Math.max(last, location.end.line), 0));
    const name = file || 'unknown';
    return [nameOf(name, `${revision}/${name}`), { language: languageOf(file), source, mutants }];
  };
  const files = mutatedFiles(mergeSourceSets(matrices), sources);
  const report = {
    schemaVersion: '2',
    thresholds: { high: 80, low: 60 },
    framework: { name: 'morphrank', version },
    // Tells a reader, `import` among them, that `killedBy` names every killer.
    config: { disableBail: matrices.every(({ campaign }) => campaign.complete) },
    files: Object.fromEntries(files.map(resultOf)),
    testFiles: { '': { tests: relations.map((name) => ({ id: testIds.get(name)!, name })) } },
  };
  return { report, missing: files.flatMap(({ file, text }) => (text === undefined ? file || 'unknown' : [])) };
}
