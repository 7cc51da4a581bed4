// Compiles the Java sources that ship in plugins/java, once for each JDK and set of libraries.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { digest } from '../../model/digest.js';
import { UserError } from '../../model/user-error.js';
import { cached } from './cache.js';
import { OLDEST_RELEASE, QUICK_COMPILER, shortened, type Jdk } from './jdk.js';

const PACKAGE = dirname(createRequire(import.meta.url).resolve('morphrank/package.json'));
const SOURCES = join(PACKAGE, 'plugins/java/morphrank');
const FRAMEWORKS = ['Junit4', 'Jupiter'] as const;

/** The class that runs a version of JUnit. */
export type Framework = (typeof FRAMEWORKS)[number];

const filesOf = (...parts: string[]): string[] =>
  parts.flatMap((part) =>
    readdirSync(join(SOURCES, part))
      .sort()
      .map((name) => join(SOURCES, part, name)),
  );

const hashOf = (files: string[]): string =>
  digest(files.map((file) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n')));

/** Changes when the way in which mutants are made or judged does. */
export const ownVersion = (): string => hashOf(filesOf('common', 'tools', 'worker'));

async function compile(jdk: Jdk, files: string[], libraries: string[], into: string): Promise<void> {
  const target = String(OLDEST_RELEASE);
  const flags = ['-nowarn', '-proc:none', '-source', target, '-target', target, '-d', into];
  const sources = files.filter((file) => file.endsWith('.java'));
  const words = [...flags, '-implicit:none', '-cp', libraries.join(delimiter), ...sources];
  const quick = `-J${QUICK_COMPILER}`;
  const { failed, all } = await execa(jdk.tool('javac'), [quick, ...shortened(words, into)], {
    all: true,
    reject: false,
  });
  if (!failed) return;
  throw new UserError(`javac cannot compile morphrank's runner:\n${all.split('\n').slice(0, 12).join('\n')}\n`, {
    cure: 'It needs a whole JDK, Maven 3.6 or later, and JUnit 4.12 or later.',
  });
}

/** The folder of the extension. It is asked for Maven's own jars only when it has yet to be compiled. */
export function mavenExtension(jdk: Jdk, mavenJars: () => Promise<string[]>): Promise<string> {
  const files = [join(SOURCES, 'common/Json.java'), ...filesOf('maven')];
  return cached(`maven-${digest(hashOf(files), jdk.release)}`, async (folder) => {
    await compile(jdk, files, await mavenJars(), folder);
    cpSync(join(SOURCES, 'maven/components.xml'), join(folder, 'META-INF/plexus/components.xml'));
  });
}

/** The folder of the classes that make and compile mutants. */
export function toolClasses(jdk: Jdk, libraries: string[]): Promise<string> {
  const files = filesOf('common', 'tools');
  const name = `tools-${digest(
    hashOf(files),
    jdk.release,
    libraries.map((jar) => basename(jar)),
  )}`;
  return cached(name, (folder) => compile(jdk, files, libraries, folder));
}

/** The jar of the worker, which is its own agent. Projects with the same versions of JUnit share it. */
export async function workerJar(
  jdk: Jdk,
  frameworks: Framework[],
  libraries: string[],
  versions: object,
): Promise<string> {
  const unused = FRAMEWORKS.filter((name) => !frameworks.includes(name)).map((name) => `${name}.java`);
  const files = filesOf('common', 'worker').filter((file) => !unused.includes(basename(file)));
  const folder = await cached(`worker-${digest(hashOf(files), jdk.release, versions)}`, async (draft) => {
    await compile(jdk, files, libraries, draft);
    const manifest = join(SOURCES, 'worker/MANIFEST.MF');
    await execa(jdk.tool('jar'), ['cfm0', 'worker.jar', manifest, 'morphrank'], { cwd: draft });
  });
  return join(folder, 'worker.jar');
}
