// Gives coverage and timings to the relations of a stored campaign.
import type { RelationRecord } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import { readCoverage, writeCoverage } from '../../store/coverage.js';
import type { Db } from '../../store/database.js';
import { readRelations, writeTimes } from '../../store/matrix.js';
import type { Found } from '../find-files.js';
import type { Reading } from '../input/text.js';
import { chosenRelation, type Naming } from '../relation-names.js';
import { parseChosenName } from '../test-name.js';
import { count, listed, quoted } from '../wording.js';
import { namesOfFile, RelationMatcher } from './match.js';
import type { Measure } from './measure.js';
import { SOURCES, type Source } from './sources.js';

export type FileMeasure = Measure & { file: Found; source: Source };
type Matched = FileMeasure & { relation: string };
type Matching = Omit<Naming, 'per'> & { relation?: string };

/** How many relations got each kind of measure. */
export type Added = Record<'statement' | 'branch' | 'time', number>;

export async function readMeasures(files: Found[], reading: Reading): Promise<FileMeasure[]> {
  const measures: FileMeasure[] = [];
  for (const source of SOURCES) {
    for (const file of files.filter(({ kind }) => kind === source.kind)) {
      for (const measure of await source.read(file.path, reading, files)) measures.push({ ...measure, file, source });
    }
  }
  return measures;
}

function match(measures: FileMeasure[], relations: RelationRecord[], matching: Matching, reading: Reading): Matched[] {
  const matcher = new RelationMatcher(relations);
  const known = `The campaign's relations are ${listed(relations.map(({ name }) => name)) || 'none'}.`;
  const forced = matching.relation === undefined ? undefined : matcher.ofName(matching.relation);
  if (matching.relation !== undefined && forced === undefined) {
    throw new UserError(`--relation: there is no relation ${quoted(matching.relation)}`, { cure: known });
  }
  const relationOf = ({ test, titles = [], file }: FileMeasure): string | undefined => {
    for (const candidate of test ? [test] : [...namesOfFile(file.path), ...titles].map(parseChosenName)) {
      const chosen = chosenRelation(candidate, matching);
      const relation = chosen ? matcher.ofName(chosen) : matcher.ofTest(candidate);
      if (relation !== undefined) return relation;
    }
    return undefined;
  };
  const all = measures.map((measure) => ({ ...measure, relation: forced ?? relationOf(measure) }));
  const matched = all.filter((measure): measure is Matched => measure.relation !== undefined);
  const strays = all.filter(({ relation }) => relation === undefined);
  const nameless = strays.find(({ test, file }) => !test && (file.named || matched.length === 0));
  if (nameless) {
    throw new UserError('this covers one run as a whole, and its name fits no single relation', {
      file: nameless.file.path,
      cure: `Write one report a relation and name it after that, or give --relation NAME. ${known}`,
    });
  }
  const names = new Set(strays.map(({ test, file }) => test?.name ?? file.path));
  if (matched.length === 0) {
    throw new UserError(`no test here fits a single relation: ${listed(names, 3)}`, {
      file: measures[0].file.path,
      cure: `Link them with --relation-pattern or --relation-map. ${known}`,
    });
  }
  if (names.size > 0) reading.warn(`Passed over what fits no single relation: ${listed(names, 5)}.`);
  return matched;
}

/** Those of the first format, which is the finest. */
function ofOneSource(measures: Matched[], what: string, { inform }: Reading): Matched[] {
  const [{ source }] = measures;
  const others = new Set(measures.flatMap((measure) => (measure.source === source ? [] : measure.source.title)));
  if (others.size > 0) inform(`Took ${what} from ${source.title}, not from ${listed(others)}.`);
  return measures.filter((measure) => measure.source === source);
}

/** A relation's tests add up. A test that several files report was run several times, and counts with its mean. */
function timesOf(measures: Matched[]): Map<string, number> {
  const tests = new Map<string, { relation: string; totalMs: number; files: Set<Found> }>();
  for (const { relation, test, timeMs, file } of measures) {
    const key = `${test?.className}#${test?.name}`;
    const entry = tests.get(key) ?? { relation, totalMs: 0, files: new Set() };
    tests.set(key, { relation, totalMs: entry.totalMs + timeMs!, files: entry.files.add(file) });
  }
  const times = new Map<string, number>();
  for (const { relation, totalMs, files } of tests.values()) {
    times.set(relation, (times.get(relation) ?? 0) + totalMs / files.size);
  }
  return times;
}

function storeCoverage(db: Db, id: number, kind: 'statement' | 'branch', measures: Matched[], reading: Reading): void {
  const [{ source, file }] = measures;
  const caveat = source.caveats?.[kind] ?? null;
  const items = new Map<string, string[]>();
  for (const measure of measures) {
    items.set(measure.relation, [...new Set([...(items.get(measure.relation) ?? []), ...measure[kind]!])]);
  }
  const earlier = readCoverage(db, id, kind);
  const kept = [...(earlier?.items.keys() ?? [])].filter((relation) => !items.has(relation));
  if (kept.length > 0 && earlier!.caveat !== caveat) {
    throw new UserError(`the stored ${kind} coverage of ${listed(kept, 3)} is in another format's terms`, {
      file: file.path,
      cure: `Import ${source.title} coverage for all of these relations at once.`,
    });
  }
  writeCoverage(db, id, { kind, caveat, items });
  if (caveat) reading.warn(caveat);
}

/** Call this inside a transaction. */
export function attach(db: Db, id: number, measures: FileMeasure[], matching: Matching, reading: Reading): Added {
  const relations = readRelations(db, id);
  const matched = match(measures, relations, matching, reading);
  const added: Added = { statement: 0, branch: 0, time: 0 };
  for (const kind of ['statement', 'branch', 'time'] as const) {
    const some = matched.filter((measure) => measure[kind === 'time' ? 'timeMs' : kind] !== undefined);
    if (some.length === 0) continue;
    const what = kind === 'time' ? 'times' : `${kind} coverage`;
    const taken = ofOneSource(some, what, reading);
    if (kind === 'time') writeTimes(db, id, timesOf(taken));
    else storeCoverage(db, id, kind, taken, reading);
    added[kind] = new Set(taken.map(({ relation }) => relation)).size;
    reading.inform(`Stored ${what} for ${count(added[kind], 'relation')}, from ${taken[0].source.title}.`);
    const covered = kind === 'time' ? undefined : readCoverage(db, id, kind)!.items;
    const lacking = readRelations(db, id).filter(({ name, timeMs }) => !(covered?.has(name) ?? timeMs !== null));
    if (lacking.length > 0) reading.warn(`Still without ${what}: ${listed(lacking.map(({ name }) => name))}.`);
  }
  return added;
}
