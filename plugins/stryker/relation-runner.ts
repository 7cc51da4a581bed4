// Answers Stryker's questions with the executor that `morphrank run` uses.
import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { StrykerOptions } from '@stryker-mutator/api/core';
import type { Logger } from '@stryker-mutator/api/logging';
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner';
import type { DryRunResult, MutantRunOptions, MutantRunResult, TestRunner } from '@stryker-mutator/api/test-runner';
import { recordBaselines } from '../../src/campaign/run/baselines.js';
import { selectMutants } from '../../src/campaign/run/mutants.js';
import { executorFor, mutatedFile } from '../../src/campaign/run/probing.js';
import type { Baseline } from '../../src/execution/baseline.js';
import type { Executor } from '../../src/execution/executor.js';
import { findSuite } from '../../src/execution/find-suite.js';
import { addFilesToMutate, openSuite, type OpenSuite } from '../../src/execution/open-suite.js';
import type { SourceMutant } from '../../src/model/source-mutant.js';
import { messageOf, UserError } from '../../src/model/user-error.js';
import { fromStryker } from '../../src/mutation/stryker-splice.js';

interface Session {
  suite: OpenSuite;
  baselines: Baseline[];
  executor: Executor;
  /** Each mutant's number among the probes, by its edit. */
  probes: Map<string, number>;
  warnings: string[];
}

const editOf = ({ file, edit }: SourceMutant): string => JSON.stringify([file, edit.start, edit.end, edit.text]);

export class RelationRunner implements TestRunner {
  private suite?: OpenSuite;
  private session!: Promise<Session>;

  constructor(
    private readonly folder: string,
    private readonly options: StrykerOptions,
    private readonly log: Logger,
  ) {}

  /** Every mutant gets freshly loaded modules, static ones too. */
  capabilities(): { reloadEnvironment: boolean } {
    return { reloadEnvironment: true };
  }

  /** Stryker puts no time limit on this. A failure waits for the dry run, where Stryker reports it as the user's. */
  async init(): Promise<void> {
    await (this.session = this.open()).catch(() => {});
  }

  private async open(): Promise<Session> {
    if (this.options.inPlace) {
      throw new UserError('morphrank needs the plain source, which `inPlace` overwrites', { cure: 'Turn it off.' });
    }
    const { suite: path = '.', sources } = (this.options.morphrank ?? {}) as { suite?: string; sources?: string[] };
    const file = await findSuite(resolve(this.folder, path), [`${this.options.tempDirName}/**`]);
    const suite = (this.suite = await openSuite(file, { concurrency: 1, limitMemory: true }));
    const mutated = await addFilesToMutate(suite);
    const { baselines, warnings } = await recordBaselines(suite, mutated, sources);
    const [{ mutants }] = await selectMutants(suite, mutated, { engines: ['stryker'] });
    const executor = await executorFor(suite, baselines, mutants, (warning) => warnings.push(warning));
    return { suite, baselines, executor, warnings, probes: new Map(mutants.map((mutant, i) => [editOf(mutant), i])) };
  }

  async dryRun(): Promise<DryRunResult> {
    try {
      const { suite, baselines, warnings } = await this.session;
      for (const warning of warnings) this.log.warn('%s', warning);
      const tests = suite.relations.map((name) => ({
        id: name,
        name,
        fileName: suite.file,
        status: TestStatus.Success as const,
        timeSpentMs: baselines.reduce((sum, { pass }) => sum + pass.relations.get(name)!.wallMs, 0),
      }));
      return { status: DryRunStatus.Complete, tests };
    } catch (error) {
      return { status: DryRunStatus.Error, errorMessage: messageOf(error) };
    }
  }

  async mutantRun({ activeMutant }: MutantRunOptions): Promise<MutantRunResult> {
    const { suite, baselines, executor, probes } = await this.session;
    const { project, relations } = suite;
    const nrOfTests = relations.length;
    const path = realpathSync(resolve(this.folder, activeMutant.fileName));
    const text = project.files.get(path)?.text;
    if (text === undefined) return { status: MutantRunStatus.Survived, nrOfTests };

    const [mutant] = fromStryker({ file: project.nameOf(path), text }, [activeMutant]);
    const names = baselines.flatMap(({ set }) => relations.map((relation) => ({ set, relation })));
    const cells = await executor.judge(mutatedFile(suite, mutant, probes.get(editOf(mutant))), names);
    if (!cells) return { status: MutantRunStatus.Error, errorMessage: 'The mutant does not compile.' };
    // To Stryker, a test that throws has failed, whatever it threw.
    const failed = names
      .map((name, i) => ({ ...name, outcome: cells[i].outcome }))
      .filter(({ outcome }) => outcome === 'violated' || outcome === 'crashed');
    if (failed.length > 0) {
      return {
        status: MutantRunStatus.Killed,
        killedBy: [...new Set(failed.map(({ relation }) => relation))],
        failureMessage: failed.map(({ relation, set, outcome }) => `${relation} (${set}): ${outcome}`).join('\n'),
        nrOfTests,
      };
    }
    if (cells.some(({ outcome }) => outcome === 'timeout')) return { status: MutantRunStatus.Timeout };
    return { status: MutantRunStatus.Survived, nrOfTests };
  }

  async dispose(): Promise<void> {
    this.suite?.pool.close();
  }
}
