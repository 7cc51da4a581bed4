// Runs the user's Maven: to build the project and describe it, and to fetch jars from the repositories that it knows.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { listed } from '../../importers/wording.js';
import { digest } from '../../model/digest.js';
import { UserError } from '../../model/user-error.js';
import type { RunnerOptions } from '../runner.js';
import { cached } from './cache.js';
import { QUICK_COMPILER, type Jdk } from './jdk.js';
import { mavenExtension } from './own-classes.js';

/** A part of a plugin's configuration. */
export interface Setting {
  name: string;
  text?: string;
  children: Setting[];
}

export interface Dependency {
  group: string;
  artifact: string;
  version: string;
  path: string;
}

export interface MavenModule {
  name: string;
  isBuilt: boolean;
  pom: string;
  folder: string;
  buildFolder: string;
  classes: string;
  testClasses: string;
  sources: string[];
  testSources: string[];
  dependencies: Dependency[];
  properties: Record<string, string>;
  compiler?: Setting;
  surefire?: Setting;
}

/** What BuildReporter.java writes. */
export interface MavenBuild {
  localRepository: string;
  userProperties: Record<string, string>;
  modules: MavenModule[];
}

const BATCH = ['--batch-mode', '--quiet', '-Dstyle.color=never'];
const ADVICE =
  /^(To see the full stack trace|Re-run Maven|For more information|After correcting|\[Help|-> \[Help|mvn )/;
const MOST_ERROR_LINES = 15;
/** Maven itself waits a day before it asks again for what a repository lacked. */
const ASK_AGAIN_MS = 24 * 3600 * 1000;
const EMPTY_POM =
  '<project><modelVersion>4.0.0</modelVersion><groupId>morphrank</groupId><artifactId>fetch</artifactId>' +
  '<version>1</version><packaging>pom</packaging></project>';

/** The outermost POM that lists this one among its modules, directly or not. Only there does Maven know its siblings. */
function reactorOf(pom: string): string {
  let top = pom;
  for (let folder = dirname(pom); dirname(folder) !== folder;) {
    const above = join((folder = dirname(folder)), 'pom.xml');
    const text = existsSync(above) ? readFileSync(above, 'latin1').replace(/<!--.*?-->/gs, '') : '';
    const modules = [...text.matchAll(/<(?:module|subproject)>\s*(.*?)\s*<\//g)].map(([, path]) =>
      resolve(folder, path),
    );
    if (modules.includes(top) || modules.includes(dirname(top))) top = above;
  }
  return top;
}

function errorsIn(output: string): string {
  const lines = output.split(/\r?\n/).filter((line) => line.trim());
  const errors = lines.flatMap((line) => /^\[(?:ERROR|FATAL)\] ?(.*\S)/.exec(line)?.[1] ?? []);
  const told = [...new Set(errors.length > 0 ? errors : lines.slice(-MOST_ERROR_LINES))];
  return told
    .filter((line) => !ADVICE.test(line.trim()))
    .slice(0, MOST_ERROR_LINES)
    .map((line) => `  ${line}\n`)
    .join('');
}

export class Maven {
  private readonly reactor?: string;
  private readonly cwd: string;
  private command: string[];

  /** Without a POM, it can only fetch. */
  constructor(
    private readonly jdk: Jdk,
    folder: string,
    private readonly pom: string | undefined,
    private readonly options: Pick<RunnerOptions, 'onStage' | 'onWarning'>,
  ) {
    this.reactor = pom && reactorOf(resolve(pom));
    this.cwd = this.reactor ? dirname(this.reactor) : folder;
    const isWindows = process.platform === 'win32';
    const wrapper = join(this.cwd, isWindows ? 'mvnw.cmd' : 'mvnw');
    // Archives and checkouts from Windows lose the wrapper's permission to run.
    const needsShell = !isWindows && existsSync(wrapper) && (statSync(wrapper).mode & 0o100) === 0;
    this.command = needsShell ? ['sh', wrapper] : [existsSync(wrapper) ? wrapper : 'mvn'];
  }

  /** False where the POM is that of one module among others. */
  get buildsAll(): boolean {
    return resolve(this.pom!) === this.reactor;
  }

  /**
   * Compiles the code and the tests, and runs none of them. Some modules build only once their siblings are packaged, so
   * one that fails is left out unless it has relations.
   */
  async build(hasRelations: (module: MavenModule) => boolean): Promise<MavenBuild> {
    this.options.onStage?.('compiling with Maven');
    const own = relative(this.cwd, dirname(resolve(this.pom!)));
    const part = this.buildsAll ? [] : ['--also-make', '--projects', own];
    const words = ['--file', this.reactor!, ...part, '--fail-at-end', 'process-test-classes'];
    const { report: build, errors } = await this.report<MavenBuild>(words);
    if (build && errors === undefined) return build;
    const [built, broken] = [true, false].map((is) => build?.modules.filter(({ isBuilt }) => isBuilt === is) ?? []);
    if (!build || broken.length === 0 || broken.some(hasRelations) || !built.some(hasRelations)) {
      const cause = /compilation (error|failure)/i.test(errors!)
        ? 'the project does not compile'
        : 'Maven cannot build the project';
      throw new UserError(`${cause}:\n${errors}`, { file: this.pom, cure: 'Make `mvn test-compile` pass first.' });
    }
    const names = listed(broken.map(({ name }) => name));
    this.options.onWarning?.(
      `These modules have no relations and fail \`mvn test-compile\`, so they are left out: ${names}.`,
    );
    return { ...build, modules: built };
  }

  /** The jars of `group:artifact:version`, with all that they need. Of `…:jar:sources:version`, those that are served. */
  async fetch(what: string, coordinates: string[]): Promise<string[]> {
    const read = (folder: string): string[] => JSON.parse(readFileSync(join(folder, 'jars.json'), 'utf8'));
    const isValid = (folder: string): boolean =>
      read(folder).every(existsSync) &&
      (read(folder).length >= coordinates.length || Date.now() - statSync(folder).mtimeMs < ASK_AGAIN_MS);
    const fill = async (folder: string): Promise<void> => {
      this.options.onStage?.(`fetching ${what}`);
      if (!this.reactor) writeFileSync(join(folder, 'pom.xml'), EMPTY_POM);
      // A phase in which nothing runs. Projects bind their checks of style and licences to `validate`.
      const words = ['--file', this.reactor ?? join(folder, 'pom.xml'), '--non-recursive', 'pre-clean'];
      const { report: jars, errors } = await this.report([...words, `-Dmorphrank.fetch=${coordinates}`]);
      const cure = 'It must reach a repository that serves them once; after that, they are kept.';
      if (errors !== undefined) throw new UserError(`Maven cannot fetch ${what}:\n${errors}`, { cure });
      writeFileSync(join(folder, 'jars.json'), JSON.stringify(jars));
    };
    return read(await cached(`jars-${digest(coordinates)}`, fill, isValid));
  }

  private async report<T>(words: string[]): Promise<{ report?: T; errors?: string }> {
    const extension = await mavenExtension(this.jdk, () => this.ownJars());
    const folder = mkdtempSync(join(tmpdir(), 'morphrank-maven-'));
    const file = join(folder, 'report.json');
    try {
      const settings = [`-Dmaven.ext.class.path=${extension}`, `-Dmorphrank.report=${file}`];
      const { failed, output } = await this.run([...BATCH, ...settings, ...words]);
      const report = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
      return { report, errors: failed || !report ? errorsIn(output) : undefined };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private async ownJars(): Promise<string[]> {
    const { output } = await this.run(['--batch-mode', '--version']);
    const home = /^Maven home: (.+?)\s*$/m.exec(output)?.[1];
    if (!home)
      throw new UserError(`Maven does not start:\n${errorsIn(output)}`, { cure: 'Make `mvn --version` pass.' });
    return readdirSync(join(home, 'lib')).flatMap((name) => (name.endsWith('.jar') ? join(home, 'lib', name) : []));
  }

  private async run(words: string[]): Promise<{ failed: boolean; output: string }> {
    const [program, ...first] = this.command;
    const env = { MAVEN_OPTS: `${QUICK_COMPILER} ${process.env.MAVEN_OPTS ?? ''}` };
    const settings = { cwd: this.cwd, env, all: true, reject: false, stdin: 'ignore' } as const;
    const { failed, code, all = '' } = await execa(program, [...first, ...words], settings);
    const output = stripVTControlCharacters(all);
    if (program === 'mvn' && code === 'ENOENT') {
      const cure = 'Install Maven, or add its wrapper to the project. It also fetches PIT and JaCoCo for --classpath.';
      throw new UserError('Maven is missing: `mvn` is not on the PATH, and there is no working `mvnw`', { cure });
    }
    if (program === 'mvn' || !failed || /^\[(ERROR|FATAL)\]/m.test(output)) return { failed, output };
    const cause = output.trim().split('\n').at(-1);
    this.options.onWarning?.(`${basename(this.command.at(-1)!)} does not start, so \`mvn\` is used. It said: ${cause}`);
    this.command = ['mvn'];
    return this.run(words);
  }
}
