// Answers Stryker's questions with the executor that `morphrank run` uses.
import { realpathSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { StrykerOptions } from '@stryker-mutator/api/core';
import type { Logger } from '@stryker-mutator/api/logging';
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner';
import type { DryRunResult, MutantRunOptions, MutantRunResult, TestRunner } from '@stryker-mutator/api/test-runner';
import { chooseFrom } from '../../src/model/choose-from.js';
import { findSuite } from '../../src/runners/find-suite.js';
import { NodeRunner } from '../../src/runners/node/node-runner.js';
import { openSuite } from '../../src/runners/node/open-suite.js';
import type { Baseline, Judge } from '../../src/runners/runner.js';
import type { SourceMutant } from '../../src/model/source-mutant.js';
import { messageOf, UserError } from '../../src/model/user-error.js';
import { fromStryker } from '../../src/mutation/stryker-splice.js';

interface Session {
  runner: NodeRunner;
  baselines: Baseline[];
  judge: Judge<SourceMutant>;
  /** The mutants that the judge was readied for, by their edit. */
  known: Map<string, SourceMutant>;
  warnings: string[];
}

const editOf = ({ file, edit }: SourceMutant): string => JSON.stringify([file, edit.start, edit.end, edit.text]);

export class RelationRunner implements TestRunner {
  private runner?: NodeRunner;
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
    const file = await findSuite(resolve(this.folder, path), { ignored: [`${this.options.tempDirName}/**`] });
    const warnings: string[] = [];
    const onWarning = (warning: string): void => void warnings.push(warning);
    const options = { purpose: 'campaign', concurrency: 1, onWarning } as const;
    const runner = (this.runner = await NodeRunner.open(await openSuite(file, options), options));
    const baselines = await runner.baselines(chooseFrom(file, 'source set', runner.subject.sets, sources));
    const mutants = await runner.mutants('stryker');
    const known = new Map(mutants.map((mutant) => [editOf(mutant), mutant]));
    return { runner, baselines, judge: await runner.judge(mutants), known, warnings };
  }

  async dryRun(): Promise<DryRunResult> {
    try {
      const { runner, baselines, warnings } = await this.session;
      for (const warning of warnings) this.log.warn('%s', warning);
      const measured = await Promise.all(baselines.map((baseline) => baseline.measure()));
      const tests = runner.subject.relations.map(({ name }, i) => ({
        id: name,
        name,
        fileName: runner.subject.file,
        status: TestStatus.Success as const,
        timeSpentMs: measured.reduce((sum, { timings }) => sum + timings[i].timeMs, 0),
      }));
      return { status: DryRunStatus.Complete, tests };
    } catch (error) {
      return { status: DryRunStatus.Error, errorMessage: messageOf(error) };
    }
  }

  async mutantRun({ activeMutant }: MutantRunOptions): Promise<MutantRunResult> {
    const { runner, baselines, judge, known } = await this.session;
    const { folder, relations } = runner.subject;
    const nrOfTests = relations.length;
    const file = relative(folder, realpathSync(resolve(this.folder, activeMutant.fileName))).replaceAll('\\', '/');
    const text = runner.sourceOf(file)?.text;
    if (text === undefined) return { status: MutantRunStatus.Survived, nrOfTests };

    const [mutant] = fromStryker({ file, text }, [activeMutant]);
    const names = baselines.flatMap(({ set }) => relations.map(({ name }) => ({ set, relation: name })));
    const cells = await judge.cells(known.get(editOf(mutant)) ?? mutant, names);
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
    this.runner?.close();
  }
}
