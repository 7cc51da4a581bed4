// Answers Stryker's questions from the campaigns that it fills on the way.
import { resolve } from 'node:path';
import type { Logger } from '@stryker-mutator/api/logging';
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner';
import type { DryRunResult, MutantRunOptions, MutantRunResult, TestRunner } from '@stryker-mutator/api/test-runner';
import { messageOf, UserError } from '../../src/model/user-error.js';
import { findSuite } from '../../src/runners/find-suite.js';
import { clockBudget } from '../../src/runners/node/limits.js';
import { Doubt } from '../../src/runners/runner.js';
import { closeDatabase, findStore, openDatabase, type Db } from '../../src/store/database.js';
import { readMatrix } from '../../src/store/matrix.js';
import { editsOf, mutantCoverage, type StrykerSetting } from './mutant-coverage.js';
import { StoredRun, type NamedOutcome } from './stored-run.js';

interface PluginOptions {
  suite?: string;
  sources?: string[];
  db?: string;
}

/** To Stryker, a test that throws has failed, whatever it threw. The store keeps the difference. */
function resultOf(outcomes: NamedOutcome[] | undefined, nrOfTests: number): MutantRunResult {
  if (!outcomes) return { status: MutantRunStatus.Error, errorMessage: 'The mutant does not compile.' };
  const failed = outcomes.filter(({ outcome }) => outcome === 'violated' || outcome === 'crashed');
  if (failed.length > 0) {
    return {
      status: MutantRunStatus.Killed,
      killedBy: [...new Set(failed.map(({ relation }) => relation))],
      failureMessage: failed.map(({ relation, set, outcome }) => `${relation} (${set}): ${outcome}`).join('\n'),
      nrOfTests,
    };
  }
  if (outcomes.some(({ outcome }) => outcome === 'timeout')) return { status: MutantRunStatus.Timeout };
  if (outcomes.some(({ outcome }) => outcome === 'unknown'))
    return { status: MutantRunStatus.Error, errorMessage: 'The mutant does not repeat itself.' };
  return { status: MutantRunStatus.Survived, nrOfTests };
}

export class RelationRunner implements TestRunner {
  private db?: Db;
  private run!: Promise<StoredRun>;
  private isolation?: 'process';
  /** Each process hears the same, so only that of the dry run passes them on. */
  private readonly warnings: string[] = [];

  constructor(
    private readonly setting: StrykerSetting,
    private readonly log: Logger,
  ) {}

  /** Every mutant gets freshly loaded modules, static ones too. */
  capabilities(): { reloadEnvironment: boolean } {
    return { reloadEnvironment: true };
  }

  /** Stryker puts no time limit on this. A failure waits for the dry run, where Stryker reports it as the user's. */
  async init(): Promise<void> {
    // The subject reads the same files as under `morphrank run`.
    process.chdir(this.setting.projectFolder);
    this.run = this.open();
    await this.withRun(async () => {}).catch(() => {});
  }

  private async open(): Promise<StoredRun> {
    const { inPlace, tempDirName, morphrank = {} } = this.setting.options;
    if (inPlace)
      throw new UserError('morphrank needs the plain source, which `inPlace` overwrites', { cure: 'Turn it off.' });
    const { suite = '.', sources, db = findStore() } = morphrank as PluginOptions;
    const file = await findSuite(resolve(suite), { ignored: [`${tempDirName}/**`] });
    this.db ??= openDatabase(db, { create: true });
    const [onWarning, onNote] = [
      (text: string): void => void this.warnings.push(text),
      (text: string): void => this.log.info('%s', text),
    ];
    return StoredRun.open(this.db, file, { sources, isolation: this.isolation, onWarning, onNote });
  }

  /** After a doubt, the work goes on with a new process for each cell. */
  private async withRun<T>(work: (run: StoredRun) => Promise<T>): Promise<T> {
    let run: StoredRun | undefined;
    try {
      return await work((run = await this.run));
    } catch (error) {
      if (!(error instanceof Doubt) || this.isolation) throw error;
      if (run) this.warnOf(error);
      else this.warnings.push(`Slowed down: an audit found that ${error.message}, so every cell gets a new process.`);
      run?.runner.close();
      this.isolation = 'process';
      return work(await (this.run = this.open()));
    }
  }

  private warnOf({ message }: Doubt): void {
    this.log.warn(
      '%s',
      `An audit found that ${message}. The cells so far are dropped, and this report may be wrong: run Stryker again.`,
    );
  }

  dryRun(): Promise<DryRunResult> {
    return this.withRun(async (run): Promise<DryRunResult> => {
      // Stryker never asks about a mutant that no test covers.
      const reached = new Set(await run.runner.reached(run.mutants));
      const stored = await run.settle(run.mutants.filter((mutant) => !reached.has(mutant)));
      for (const warning of new Set(this.warnings)) this.log.warn('%s', warning);
      this.log.info('%s', `morphrank keeps the kill matrix in ${this.db!.name}.`);
      const times = stored.map(({ id }) => readMatrix(this.db!, id).relations);
      const tests = run.suite.relations.map((name, i) => ({
        id: name,
        name,
        fileName: run.suite.file,
        status: TestStatus.Success as const,
        // Stryker derives its time limit from this. The relation's own limit must run out first, or its cell is lost.
        timeSpentMs: times.reduce((sum, relations) => sum + clockBudget(run.suite.limits, relations[i].timeMs ?? 0), 0),
      }));
      const isWanted = this.setting.options.coverageAnalysis !== 'off';
      return {
        status: DryRunStatus.Complete,
        tests,
        mutantCoverage: isWanted ? await mutantCoverage(run, this.setting) : undefined,
      };
    }).catch((error: unknown) => ({ status: DryRunStatus.Error, errorMessage: messageOf(error) }));
  }

  mutantRun({ activeMutant }: MutantRunOptions): Promise<MutantRunResult> {
    return this.withRun(async (run) => {
      const [mutant] = editsOf(run, activeMutant.fileName, [activeMutant]) ?? [];
      return resultOf(mutant ? await run.outcomes(mutant) : [], run.suite.relations.length);
    });
  }

  async dispose(): Promise<void> {
    const run = await this.run?.catch(() => {});
    await run?.close().catch((error: unknown) => {
      if (!(error instanceof Doubt)) throw error;
      this.warnOf(error);
    });
    if (this.db) closeDatabase(this.db);
  }
}
