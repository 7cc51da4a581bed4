// A built Java project, from Maven or from a class path.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { UserError } from '../../model/user-error.js';
import type { Dependency, Maven, MavenModule } from './maven.js';
import { isChosen, type Pattern } from './patterns.js';
import { launchOf, settingOf } from './surefire.js';

/** How the JVM of some tests starts. */
export interface Launch {
  folder: string;
  classpath: string[];
  jvmArguments: string[];
  environment: Record<string, string>;
}

export interface SourceRoot {
  /** A folder or a jar. */
  root: string;
  encoding: string;
}

export interface Project {
  name: string;
  folder: string;
  /** Each runs in JVMs of its own. `testRoots` are the parts of its class path in which to look for relations. */
  modules: (Launch & { testRoots: string[] })[];
  /** The folders of the project's own classes, and of its tests. Only a build tool can tell them apart. */
  roots?: { program: string[]; tests: string[] };
  /** By the folder or jar of their classes. */
  sources: Map<string, SourceRoot[]>;
  dependencies: Dependency[];
  /** The files and folders that people edit. */
  written: string[];
  /** What builds write, and where they keep jars. These differ between machines. */
  buildFolders: string[];
  repository?: string;
}

export const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return !/^\.\.($|[\\/])/.test(way) && !isAbsolute(way);
}

/** By the names of its sources, since it may not compile. */
function hasTests({ testSources }: MavenModule, tests: Pattern[]): boolean {
  const files = testSources.filter(isFolder).flatMap((cwd) => globSync('**/*.{java,kt,groovy,scala}', { cwd }));
  return files.some((file) => isChosen(tests, file.replace(/\.\w+$/, '').replaceAll('/', '.')));
}

export async function mavenProject(maven: Maven, folder: string, tests: Pattern[]): Promise<Project> {
  const build = await maven.build((module) => hasTests(module, tests));
  const { modules } = build;
  const buildFolders = modules.map(({ buildFolder }) => buildFolder);
  const own = modules.find((module) => relative(module.folder, folder) === '');
  // The others were built only because the named module needs them.
  const named = modules.filter((module) => maven.buildsAll || isInside(module.folder, folder));
  const sources = modules.map((module): [string, SourceRoot[]] => {
    const { encoding: given, 'project.build.sourceEncoding': usual } = module.properties;
    const encoding = settingOf(module.compiler, 'encoding')?.text ?? given ?? usual ?? 'UTF-8';
    return [module.classes, module.sources.map((root) => ({ root, encoding }))];
  });
  return {
    name: own?.name ?? basename(folder),
    folder,
    modules: named.map((module) => ({ ...launchOf(module, build), testRoots: [module.testClasses] })),
    roots: { program: modules.map(({ classes }) => classes), tests: modules.map(({ testClasses }) => testClasses) },
    sources: new Map(sources),
    dependencies: modules.flatMap(({ dependencies }) => dependencies),
    written: modules
      .flatMap(({ pom, sources, testSources }) => [pom, ...sources, ...testSources])
      .filter((path) => !buildFolders.some((built) => isInside(path, built))),
    buildFolders,
    repository: build.localRepository,
  };
}

/** As for `java -cp`, an entry that ends in `*` stands for the jars of its folder. */
export function classpathProject(text: string, folder: string): Project {
  const entries = text.split(delimiter).flatMap((entry) => (entry.trim() ? resolve(entry.trim()) : []));
  const jarsIn = (place: string): string[] =>
    (isFolder(place) ? readdirSync(place).sort() : []).flatMap((name) =>
      /\.jar$/i.test(name) ? join(place, name) : [],
    );
  // Gradle lists folders of resources that it has not made.
  const classpath = entries
    .flatMap((entry) => (basename(entry) === '*' ? jarsIn(dirname(entry)) : entry))
    .filter(existsSync);
  if (classpath.length === 0) {
    const cure = `Build the project, and list its classes, tests and jars with "${delimiter}" between them.`;
    throw new UserError('nothing that --classpath names exists', { file: entries[0], cure });
  }
  const folders = classpath.filter(isFolder);
  const testRoots = folders.length > 0 ? folders : classpath;
  return {
    name: basename(folder),
    folder,
    modules: [{ folder, classpath, jvmArguments: ['-ea'], environment: {}, testRoots }],
    sources: new Map(),
    dependencies: [],
    written: [folder],
    buildFolders: ['build', 'target', 'out'].map((name) => join(folder, name)),
  };
}
