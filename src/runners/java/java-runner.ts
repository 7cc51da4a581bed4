// The runner of Java projects, whose relations are JUnit tests.
import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { count, listed } from '../../importers/wording.js';
import { UserError } from '../../model/user-error.js';
import { revisionOf } from '../../system/git.js';
import type { Baseline, Checker, Judge, Runner, RunnerOptions, Signatures, SourceText, Subject } from '../runner.js';
import type { JavaExport } from '../supplied/java-exports.js';
import { recordBaseline, type Column, type Context } from './baseline.js';
import { checkerOf } from './checker.js';
import { classicMutants, pitMutants, type JavaMutant } from './engines.js';
import { fingerprintsOf, signaturesOf } from './fingerprints.js';
import { findJdk } from './jdk.js';
import { JavaJudge } from './judge.js';
import { Maven } from './maven.js';
import { measureCoverage, timeRelations } from './measure.js';
import { openModules, type SubjectClass, type Toolchain } from './modules.js';
import { patternsOf, type Pattern } from './patterns.js';
import { Pool } from './pool.js';
import { classpathProject, isFolder, mavenProject } from './project.js';
import { findRelations, testNameOf, type Relation } from './relations.js';
import { findSources, writtenTexts } from './sources.js';
import { contentOf, mutatedClasses, readSupplied, suppliedMutants } from './supplied.js';
import { Tools } from './tools.js';

const DEFAULT_TESTS = '*RelationsTest';
/** As for an imported report. */
const DEFAULT_SET = 'default';

interface Opened {
  toolchain: Toolchain;
  pool: Pool;
  classes: SubjectClass[];
  relations: Relation[];
  sources: Map<string, SourceText>;
  supplied?: JavaExport;
  startupMs: number;
}

async function startToolchain(file: string, tests: Pattern[], options: RunnerOptions): Promise<Toolchain> {
  const jdk = await findJdk();
  const folder = realpathSync(isFolder(file) ? file : dirname(file));
  const { classpath, concurrency } = options;
  const maven = new Maven(jdk, folder, classpath === undefined ? file : undefined, options);
  const project =
    classpath === undefined ? await mavenProject(maven, folder, tests) : classpathProject(classpath, folder);
  return { file, project, jdk, maven, tools: await Tools.start(jdk, maven, concurrency) };
}

function enginesOf({ toolchain, classes, sources, supplied }: Opened, options: RunnerOptions): string[] {
  const { purpose, engines, onWarning } = options;
  if (purpose === 'check') return [];
  if (supplied) return [engines?.[0] ?? supplied.engine];
  const { file } = toolchain;
  if (classes.length === 0)
    throw new UserError('the project has no class of its own to mutate', {
      file,
      cure: 'Name those of a dependency with --classes.',
    });
  const missing = [...new Set(classes.map(({ file }) => file))].filter((name) => !sources.has(name));
  if (missing.length === 0 || (engines && !engines.includes('classic'))) return ['pit', 'classic'];
  const lack = `no Java source was found for ${count(missing.length, 'file')} (${listed(missing, 3)})`;
  if (sources.size === 0 && engines)
    throw new UserError(`the classic engine needs sources, and ${lack}`, { file, cure: 'Use --engine pit.' });
  onWarning?.(
    `${sources.size === 0 ? 'The pit engine runs alone' : 'The classic engine leaves some classes out'}: ${lack}.`,
  );
  return sources.size === 0 ? ['pit'] : ['pit', 'classic'];
}

export class JavaRunner implements Runner<JavaMutant> {
  readonly subject: Subject;
  private readonly context: Context;
  private readonly columns: Column[] = [];

  private constructor(
    private readonly opened: Opened,
    private readonly options: RunnerOptions,
  ) {
    const { toolchain, pool, classes, relations } = opened;
    const { seed = 0, sources, onWarning: warn = () => {} } = options;
    const { file, project } = toolchain;
    this.subject = {
      name: project.name,
      file,
      folder: project.folder,
      seed,
      relations: relations.map(({ name, test }) => ({ name, tests: [testNameOf(test)] })),
      sets: [...new Set(sources ?? [DEFAULT_SET])],
      engines: enginesOf(opened, options),
    };
    this.context = {
      file,
      pool,
      warn,
      namesSets: Boolean(sources),
      subject: new Map(classes.map((type) => [type.name, type])),
    };
  }

  /** `file` is a pom.xml, or with `options.classpath` the project's folder. */
  static async open(file: string, options: RunnerOptions): Promise<JavaRunner> {
    const started = performance.now();
    const { purpose, sources: sets = [DEFAULT_SET], onWarning: warn = () => {} } = options;
    const supplied = options.mutants === undefined ? undefined : await readSupplied(options.mutants, options);
    const patterns = patternsOf(options.tests, DEFAULT_TESTS);
    const toolchain = await startToolchain(file, patterns, options);
    const pool = new Pool(toolchain, options);
    try {
      options.onStage?.('finding the relations');
      const chosen = patternsOf(options.classes ?? (supplied && mutatedClasses(supplied)), '*');
      const { modules, subject: classes } = await openModules(toolchain, patterns, chosen);
      const relations = await findRelations(pool, modules, { file, patterns, set: sets[0], warn });
      const startupMs = performance.now() - started;
      const sources = purpose === 'check' ? new Map() : await findSources(toolchain, classes);
      return new JavaRunner({ toolchain, pool, classes, relations, sources, supplied, startupMs }, options);
    } catch (error) {
      await Promise.all([pool.close(), toolchain.tools.close()]);
      throw error;
    }
  }

  async revision(): Promise<string> {
    const { project } = this.opened.toolchain;
    const texts = writtenTexts(project);
    return revisionOf(project.folder, texts.length > 0 ? texts : [['classes', (await this.signatures()).subject]]);
  }

  signatures(): Promise<Signatures> {
    return signaturesOf(this.opened.toolchain, this.opened.relations);
  }

  async checker(sets: string[], input?: number): Promise<Checker> {
    const { file } = this.subject;
    if (input !== undefined)
      throw new UserError('--input is for suites: a JUnit test makes its own inputs', { file, cure: 'Leave it out.' });
    return checkerOf(this.opened.pool, file, this.opened.relations, sets, this.options);
  }

  async baselines(sets: string[]): Promise<Baseline[]> {
    const { toolchain, relations, supplied, startupMs } = this.opened;
    const common = [this.options.seed, Boolean(this.options.sources), supplied && contentOf(supplied)];
    const baselines: Baseline[] = [];
    this.options.onStage?.('running the relations on the unmutated code');
    for (const set of sets) {
      const columns = await recordBaseline(this.context, relations, set);
      this.columns.push(...columns);
      baselines.push({
        set,
        fingerprints: await fingerprintsOf(toolchain, columns, common),
        measure: async () => {
          this.options.onStage?.('measuring times and coverage');
          const coverage = await measureCoverage(this.context, toolchain.tools, columns);
          return { coverage, startupMs, timings: await timeRelations(this.context, columns) };
        },
      });
    }
    return baselines;
  }

  async mutants(engine: string): Promise<JavaMutant[]> {
    const { toolchain, classes, sources, supplied } = this.opened;
    const { warn } = this.context;
    if (supplied) return suppliedMutants(toolchain, supplied, classes, sources, warn);
    return engine === 'pit'
      ? pitMutants(toolchain.tools, classes)
      : classicMutants(toolchain.tools, classes, sources, warn);
  }

  sourceOf(file: string): SourceText | undefined {
    return this.opened.sources.get(file);
  }

  async reached(mutants: JavaMutant[]): Promise<JavaMutant[]> {
    return mutants.filter(({ site }) => this.columns.some(({ reach }) => reach.mayReach(site)));
  }

  async judge(_mutants: JavaMutant[], { isolated }: { isolated: boolean }): Promise<Judge<JavaMutant>> {
    return new JavaJudge(this.opened.pool, this.columns, isolated);
  }

  async close(): Promise<void> {
    await Promise.all([this.opened.pool.close(), this.opened.toolchain.tools.close()]);
  }
}
