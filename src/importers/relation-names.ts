// Decides which relation each test stands for.
import { z } from 'zod';
import { messageOf, UserError } from '../model/user-error.js';
import { plainName, readAllRows } from './input/csv.js';
import { readJson } from './input/json.js';
import { readHead, type Reading } from './input/text.js';
import { isWholeClass, simpleName, type ReportedTest } from './test-name.js';
import { count, listed, quoted } from './wording.js';

export const RELATION_UNITS = ['method', 'class', 'test'] as const;
export type RelationUnit = (typeof RELATION_UNITS)[number];

export interface Naming {
  per: RelationUnit;
  pattern?: RegExp;
  /** From any spelling of a test to its relation; an empty name leaves the test out. */
  map?: Map<string, string>;
}

export function compilePattern(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new UserError(`--relation-pattern: ${messageOf(error)}`, { cure: 'Use a pattern such as "(MR\\d+)".' });
  }
}

/** Reads a `test,relation` table, or a JSON object from tests to relations. */
export async function readRelationMap(file: string, reading: Reading): Promise<Map<string, string>> {
  if (/^\s*\{/.test(readHead(file))) {
    const schema = z.record(z.string(), z.string());
    return new Map(Object.entries(await readJson(file, reading, schema, 'a map from tests to relations')));
  }
  const rows = (await readAllRows(file, reading)).filter(({ cells }) => cells.some(Boolean));
  const header = rows.findIndex(({ cells }) => ['test', 'relation'].every((n) => cells.map(plainName).includes(n)));
  const [from, to] =
    header < 0 ? [0, 1] : ['test', 'relation'].map((n) => rows[header].cells.map(plainName).indexOf(n));
  const map = new Map<string, string>();
  const cure = 'Give each test one row of the form test,relation.';
  for (const { cells, line } of rows.slice(header + 1)) {
    if (cells.length <= Math.max(from, to)) throw new UserError('this row names no relation', { file, line, cure });
    const [test, relation] = [cells[from].normalize(), cells[to].normalize()];
    if ((map.get(test) ?? relation) !== relation) {
      throw new UserError(`${quoted(test)} is mapped to two relations`, { file, line, cure });
    }
    map.set(test, relation);
  }
  if (map.size === 0) throw new UserError('the map is empty', { file, cure });
  return map;
}

/** From the most exact to the least. */
function spellings({ name, className, method, file }: ReportedTest): string[] {
  const classes = className === null ? [] : [className, simpleName(className)];
  const qualified = method === null ? [] : classes.flatMap((owner) => ['#', '.', '::'].map((s) => owner + s + method));
  return [name, ...qualified, method, ...classes, file].filter((spelling) => spelling != null);
}

/** µJava knows a test by its bare method name, so that is the name, unless several classes share it. */
function methodNamer(tests: ReportedTest[], { warn }: Reading): (test: ReportedTest) => string {
  const owners = new Map<string, Set<string>>();
  for (const { className, method } of tests) {
    if (className !== null && method !== null) owners.set(method, (owners.get(method) ?? new Set()).add(className));
  }
  const shared = [...owners.keys()].filter((method) => owners.get(method)!.size > 1);
  if (shared.length > 0) {
    warn(`Several classes have a test named ${listed(shared, 3)}; those relations are named class.method.`);
  }
  return ({ name, className, method, invocation }) => {
    if (className === null) return method ?? name;
    if (method === null) return invocation === undefined ? className : `${className}[parameterized]`;
    return owners.get(method)!.size > 1 ? `${className}.${method}` : method;
  };
}

/** Says which relations stand for several tests, although the user did not group them. */
function sayJoined(tests: ReportedTest[], nameOf: (test: ReportedTest) => string, { warn, inform }: Reading): void {
  const relations = new Map<string, ReportedTest[]>();
  for (const test of tests) if (!relations.get(nameOf(test))?.push(test)) relations.set(nameOf(test), [test]);
  const joined = [...relations].filter(([, own]) => own.length > 1);
  const isOneMethod = (own: ReportedTest[]): boolean =>
    new Set(own.map(({ invocation }) => invocation)).size === own.length;
  const namesOf = (wanted: boolean): string[] =>
    joined.flatMap(([name, own]) => (isOneMethod(own) === wanted ? name : []));
  const [parameterized, namesakes] = [namesOf(true), namesOf(false)];
  const cure = 'To keep them apart, use --relation-per test.';
  if (parameterized.length > 0)
    inform(`The invocations of a test make one relation: ${listed(parameterized, 3)}. ${cure}`);
  if (namesakes.length > 0) warn(`Different tests of one name make one relation: ${listed(namesakes, 3)}. ${cure}`);
}

/** The relation that the user's map or pattern gives a test: null to leave it out, undefined when they do not say. */
export function chosenRelation(test: ReportedTest, { pattern, map }: Omit<Naming, 'per'>): string | null | undefined {
  const key = map && spellings(test).find((spelling) => map.has(spelling));
  if (key !== undefined) return map!.get(key) || null;
  if (!pattern) return undefined;
  const match = spellings(test).reduce<RegExpExecArray | null>((found, text) => found ?? pattern.exec(text), null);
  return (match && (match.slice(1).find(Boolean) ?? match[0])) || null;
}

/** The relation of each test, or null for one that is left out. */
export function nameRelations(
  tests: ReportedTest[],
  { per, pattern, map }: Naming,
  reading: Reading,
): (string | null)[] {
  const chosen = tests.map((test) => chosenRelation(test, { pattern, map }));
  const mapped = tests.map((test) => (map ? spellings(test).filter((spelling) => map.has(spelling)) : []));
  const used = new Set(mapped.flat());
  const unmatched = tests.flatMap(({ name }, test) => (chosen[test] === null && mapped[test].length === 0 ? name : []));
  const examples = `The tests are named like this: ${listed(
    tests.map(({ name }) => name),
    3,
  )}.`;
  if (tests.length > 0 && chosen.every((name) => name === null)) {
    throw new UserError('--relation-pattern or --relation-map leaves no test', { cure: examples });
  }
  if (map && used.size === 0) throw new UserError('--relation-map names no test of the report', { cure: examples });
  if (map && used.size < map.size) {
    reading.warn(
      `--relation-map names tests that the report lacks: ${listed([...map.keys()].filter((k) => !used.has(k)))}.`,
    );
  }
  if (unmatched.length > 0) {
    reading.warn(`--relation-pattern leaves out ${count(unmatched.length, 'test')}: ${listed(unmatched, 3)}.`);
  }

  const rest = tests.filter((_, position) => chosen[position] === undefined);
  if (per === 'class') {
    const classless = rest.find(({ className, file }) => (className ?? file) == null);
    if (classless) {
      throw new UserError(`the report does not say which class holds ${quoted(classless.name)}`, {
        cure: 'Group its tests with --relation-pattern or --relation-map.',
      });
    }
  }
  const namers: Record<RelationUnit, () => (test: ReportedTest) => string> = {
    method: () => methodNamer(rest, reading),
    class: () => (test) => (test.className ?? test.file)!,
    test: () => (test) => test.name,
  };
  const nameOf = namers[per]();
  if (per === 'method') sayJoined(rest, nameOf, reading);
  return tests.map((test, position) => (chosen[position] === undefined ? nameOf(test) : chosen[position]));
}

/**
 * For each test that only holds other tests, the positions of those: a class whose methods are tests too, or a container
 * such as a Kotest context or a Cucumber feature.
 */
export function classSetUps(tests: ReportedTest[]): Map<number, number[]> {
  const setUps = new Map<number, number[]>();
  const positions = new Map(tests.map(({ name }, position) => [name, position]));
  tests.forEach((test, position) => {
    for (const { index } of test.name.matchAll(/\]\/\[/g)) {
      const outer = positions.get(test.name.slice(0, index + 1));
      if (outer === undefined || tests[outer].method === null || tests[outer].method === test.method) continue;
      if (!setUps.get(outer)?.push(position)) setUps.set(outer, [position]);
    }
    if (!isWholeClass(test)) return;
    const inside = ({ className }: ReportedTest): boolean =>
      className === test.className || Boolean(className?.startsWith(`${test.className}$`));
    const members = tests.flatMap((other, index) => (!isWholeClass(other) && inside(other) ? index : []));
    if (members.length > 0) setUps.set(position, members);
  });
  return setUps;
}
