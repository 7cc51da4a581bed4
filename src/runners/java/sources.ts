// Finds the source text of the classes under test: in the project, or in the sources jar of a dependency.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import type { SourceText } from '../runner.js';
import type { SubjectClass, Toolchain } from './modules.js';
import { isFolder, isInside, type Project, type SourceRoot } from './project.js';

/** Exported mutants are copies of the sources under the same names. */
const NO_SOURCES = ['**/node_modules/**', '**/mutants/[0-9]*/**', '**/*_mutants/**', '**/original/*'];

/** The POMs and Java sources that people edit. */
function writtenFiles({ written, buildFolders }: Project): string[] {
  return written
    .filter(existsSync)
    .flatMap((path) =>
      isFolder(path) ? globSync('**/*.java', { cwd: path, ignore: NO_SOURCES }).map((file) => join(path, file)) : path,
    )
    .filter((path) => !buildFolders.some((built) => isInside(path, built)))
    .sort();
}

/** For `revisionOf`. */
export function writtenTexts(project: Project): [name: string, text: string][] {
  return writtenFiles(project).map((path) => [
    relative(project.folder, path).split(sep).join('/'),
    readFileSync(path, 'latin1'),
  ]);
}

/** Maven keeps the sources beside a jar, and Gradle in a folder beside the jar's own. */
function sourcesJarBeside(jar: string): string | undefined {
  const name = basename(jar).replace(/\.jar$/, '-sources.jar');
  if (existsSync(join(dirname(jar), name))) return join(dirname(jar), name);
  if (!/^[\da-f]{30,}$/.test(basename(dirname(jar)))) return undefined;
  return globSync('*/*-sources.jar', { cwd: dirname(dirname(jar)), absolute: true })[0];
}

const commonStart = (a: string, b: string): number => [...a].findIndex((letter, i) => letter !== b[i]);

/** By the name of the file below its source root. */
export async function findSources(
  { project, maven, tools }: Toolchain,
  subject: SubjectClass[],
): Promise<Map<string, SourceText>> {
  const jars = [...new Set(subject.map(({ root }) => root))].filter((root) => !isFolder(root));
  const wanted = jars.flatMap((jar) => {
    const dependency = sourcesJarBeside(jar) ? undefined : project.dependencies.find(({ path }) => path === jar);
    return dependency ? `${dependency.group}:${dependency.artifact}:jar:sources:${dependency.version}` : [];
  });
  const fetched = wanted.length > 0 ? await maven.fetch('the sources of dependencies', wanted) : [];
  const archives = new Map(jars.map((jar) => [jar, [sourcesJarBeside(jar) ?? [], fetched, jar].flat()]));

  // No build tool has said where the sources are, so the nearest file of the right name is taken.
  const loose = project.roots ? [] : writtenFiles(project);
  const rootsOf = ({ file, root }: SubjectClass): SourceRoot[] => {
    const ending = join(sep, file);
    const folders = loose.filter((path) => path.endsWith(ending)).map((path) => path.slice(0, -ending.length));
    folders.sort((a, b) => commonStart(`${b}\0`, root) - commonStart(`${a}\0`, root) || a.length - b.length);
    return (
      project.sources.get(root) ??
      [...folders, ...(archives.get(root) ?? [])].map((root) => ({ root, encoding: 'UTF-8' }))
    );
  };
  const byFile = new Map(subject.filter(({ file }) => file.endsWith('.java')).map((type) => [type.file, type]));
  const files = [...byFile].flatMap(([file, type]) => rootsOf(type).map((root) => ({ ...root, file })));
  const texts = await tools.ask('readTexts', { files });
  const found = new Map<string, SourceText>();
  files.forEach(({ root, file }, i) => {
    const text = texts[i];
    if (text !== null && !found.has(file))
      found.set(file, { text, path: isFolder(root) ? join(root, file) : undefined });
  });
  return found;
}
