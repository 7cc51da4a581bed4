// Readies the modules that have relations: their JUnit, the classes under test, and how their workers start.
import { javaFile } from '../../importers/report.js';
import { listed } from '../../importers/wording.js';
import { UserError } from '../../model/user-error.js';
import type { Jdk } from './jdk.js';
import type { Maven } from './maven.js';
import { workerJar, type Framework } from './own-classes.js';
import { isChosen, type Pattern } from './patterns.js';
import { isFolder, type Launch, type Project } from './project.js';
import type { ClassFacts, ModuleCode, Tools } from './tools.js';

/** What every step of a run works with. */
export interface Toolchain {
  /** As messages name the project. */
  file: string;
  project: Project;
  jdk: Jdk;
  maven: Maven;
  tools: Tools;
}

export interface SubjectClass extends ClassFacts {
  name: string;
  /** Its source, below the source root. */
  file: string;
  /** The folder or jar that holds it, and a class path against which it compiles. */
  root: string;
  classpath: string[];
}

export interface Module {
  launch: Launch;
  code: ModuleCode;
  /** The classes that may hold relations. */
  candidates: string[];
  /** Where an assertion is the program's own. */
  programRoots: string[];
  frameworks: Framework[];
  agent: string;
  /** What follows the module's own class path. */
  added: string[];
}

/** Loaded once for a JVM, and so never mutated: JUnit, and Mockito, which instruments the JVM itself. */
export const SHARED_PACKAGES = [
  ...['org.junit.', 'junit.', 'org.opentest4j.', 'org.apiguardian.', 'org.hamcrest.'],
  ...['org.mockito.', 'net.bytebuddy.', 'org.objenesis.', 'morphrank.worker.', 'morphrank.common.'],
];

const JUNIT = {
  four: 'org.junit.Test',
  api: 'org.junit.jupiter.api.Test',
  engine: 'org.junit.jupiter.engine.JupiterTestEngine',
  platform: 'org.junit.platform.commons.JUnitException',
  launcher: 'org.junit.platform.launcher.Launcher',
};

/** Surefire fetches the launcher and the engine by itself, so most projects list neither. */
async function junitOf(
  { file, jdk, maven, tools }: Toolchain,
  classpath: string[],
): Promise<Pick<Module, 'frameworks' | 'agent' | 'added'>> {
  const has = await tools.ask('versions', { classpath, classes: Object.values(JUNIT) });
  const frameworks: Framework[] = [];
  const missing: string[] = [];
  if (JUNIT.four in has) frameworks.push('Junit4');
  if (JUNIT.api in has) {
    frameworks.push('Jupiter');
    if (!(JUNIT.engine in has)) missing.push(`org.junit.jupiter:junit-jupiter-engine:${has[JUNIT.api]}`);
    if (!(JUNIT.launcher in has)) missing.push(`org.junit.platform:junit-platform-launcher:${has[JUNIT.platform]}`);
  }
  if (frameworks.length === 0)
    throw new UserError('JUnit is not on the class path of the tests', { file, cure: 'Add JUnit 4 or 5 to it.' });
  if (missing.some((name) => /:(undefined)?$/.test(name))) {
    const cure = 'Add junit-platform-launcher and junit-jupiter-engine to the class path.';
    throw new UserError("JUnit's jars do not tell their version", { file, cure });
  }
  const added = [...(missing.length > 0 ? await maven.fetch("JUnit's launcher", missing) : []), tools.pitJar];
  return { frameworks, added, agent: await workerJar(jdk, frameworks, [...classpath, ...added], has) };
}

/** By class, the first root that holds it. */
async function classesIn(tools: Tools, classpath: string[]): Promise<Map<string, string>> {
  const byRoot = await tools.ask('listClasses', { classpath });
  const classes = new Map<string, string>();
  for (const root of classpath) for (const name of byRoot[root] ?? []) if (!classes.has(name)) classes.set(name, root);
  return classes;
}

/** With a bare class path, a folder in which some class uses JUnit is one of tests. If all are, the classes are sorted. */
async function tellTestsApart(
  { project, tools }: Toolchain,
  classpath: string[],
  candidates: Map<string, string>,
): Promise<{ own: Map<string, string>; testRoots: string[] }> {
  if (project.roots) {
    const own = await classesIn(
      tools,
      project.roots.program.filter((root) => classpath.includes(root)),
    );
    return { own, testRoots: project.roots.tests };
  }
  const all = [...(await classesIn(tools, classpath.filter(isFolder)))];
  const facts = await tools.ask('describeClasses', { classpath, classes: all.map(([name]) => name) });
  const tests = all.filter((_, i) => facts[i].usesJunit);
  const testRoots = [...new Set([...tests, ...candidates].map(([, root]) => root))];
  const apart = all.filter(([, root]) => !testRoots.includes(root));
  const testFiles = new Set(tests.map(([name]) => javaFile(name)));
  return { own: new Map(apart.length > 0 ? apart : all.filter(([name]) => !testFiles.has(javaFile(name)))), testRoots };
}

/** A pattern that names none of the project's own classes is tried on its dependencies. */
async function chooseClasses(
  { file, tools }: Toolchain,
  own: Map<string, string>,
  libraries: string[],
  patterns: Pattern[],
): Promise<Map<string, string>> {
  const matchesNone = (pattern: Pattern, classes: Map<string, string>): boolean =>
    !pattern.excludes && ![...classes.keys()].some((name) => pattern.matches(name));
  const foreign = patterns.filter((pattern) => pattern.text !== '*' && matchesNone(pattern, own));
  const others = foreign.length > 0 ? await classesIn(tools, libraries) : new Map<string, string>();
  for (const name of others.keys()) {
    if (SHARED_PACKAGES.some((start) => name.startsWith(start)) || !isChosen(foreign, name)) others.delete(name);
  }
  const unmatched = foreign.filter((pattern) => matchesNone(pattern, others)).map(({ text }) => text);
  if (unmatched.length > 0) {
    const examples = own.size > 0 ? ` The project has ${listed([...own.keys()], 3)}.` : '';
    const cure = `Give --classes a name such as com.acme.Parser or 'com.acme.*'.${examples}`;
    throw new UserError(`no class matches ${listed(unmatched)}`, { file, cure });
  }
  return new Map([...others, ...own].filter(([name]) => isChosen(patterns, name)).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function noTestMatches(file: string, patterns: Pattern[], testClasses: string[]): UserError {
  const there = testClasses.length > 0 ? ` Its tests are in ${listed(testClasses, 3)}.` : '';
  return new UserError(`no test matches ${listed(patterns.map(({ text }) => text))}`, {
    file,
    cure: `Write relations as JUnit tests in a class whose name ends in RelationsTest, or choose others with --tests.${there}`,
  });
}

export async function openModules(
  toolchain: Toolchain,
  tests: Pattern[],
  classes: Pattern[],
): Promise<{ modules: Module[]; subject: SubjectClass[] }> {
  const { file, project, tools, jdk } = toolchain;
  const everyTest = await Promise.all(project.modules.map(({ testRoots }) => classesIn(tools, testRoots)));
  const tested = project.modules
    .map((launch, i) => ({ launch, found: new Map([...everyTest[i]].filter(([name]) => isChosen(tests, name))) }))
    .filter(({ found }) => found.size > 0);
  if (tested.length === 0) {
    const names = everyTest.flatMap((found) => [...found.keys()]).filter((name) => /Test[^$.]*$/.test(name));
    throw noTestMatches(file, tests, names);
  }

  const classpath = [...new Set(tested.flatMap(({ launch }) => launch.classpath))];
  const { own, testRoots } = await tellTestsApart(
    toolchain,
    classpath,
    new Map(tested.flatMap(({ found }) => [...found])),
  );
  const libraries = classpath.filter((root) => !testRoots.includes(root));
  const chosen = await chooseClasses(toolchain, own, libraries, classes);
  const facts = await tools.ask('describeClasses', {
    classpath: [...new Set(chosen.values())],
    classes: [...chosen.keys()],
  });
  const subject = [...chosen].map(([name, root], i): SubjectClass => {
    const { launch } = tested.find(({ launch }) => launch.classpath.includes(root))!;
    return { ...facts[i], name, root, file: javaFile(name, facts[i].sourceFile), classpath: launch.classpath };
  });
  const newest = subject.find(({ release }) => release > jdk.release);
  if (newest) {
    const cause = `the JDK is too old: it is Java ${jdk.release}, and ${newest.name} is compiled for ${newest.release}`;
    throw new UserError(cause, { file, cure: `Point JAVA_HOME at a JDK ${newest.release} or later.` });
  }

  const modules: Module[] = [];
  for (const { launch, found } of tested) {
    const { classpath } = launch;
    const names = subject.flatMap(({ name, root }) => (classpath.includes(root) ? name : []));
    modules.push({
      launch,
      code: { classpath, testRoots, subject: names },
      candidates: [...found.keys()],
      programRoots: [...new Set([...own.values(), ...chosen.values()])],
      ...(await junitOf(toolchain, classpath)),
    });
  }
  return { modules, subject };
}
