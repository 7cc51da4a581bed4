// The runner of TypeScript and JavaScript suites.
import type { Coverage } from '../../model/campaign.js';
import type { SourceFile, SourceMutant } from '../../model/source-mutant.js';
import { messageOf } from '../../model/user-error.js';
import { revisionOf } from '../../system/git.js';
import type { Baseline, Checker, Judge, Runner, RunnerOptions, Signatures, SourceText, Subject } from '../runner.js';
import type { Baseline as Recorded } from './baseline.js';
import { checkerOf } from './checker.js';
import type { CountedProgram } from './coverage.js';
import { fingerprintRelations } from './fingerprints.js';
import { addFilesToMutate, type OpenSuite } from './open-suite.js';
import { executorFor, mutatedFile } from './probing.js';
import { signaturesOf } from './signatures.js';
import { recordBaselines } from './source-sets.js';

/** Loaded on demand: Stryker's instrumenter takes a while. */
const ENGINES: Record<string, (files: SourceFile[]) => Promise<SourceMutant[]>> = {
  stryker: async (files) => (await import('../../mutation/stryker-engine.js')).strykerMutants(files),
  classic: async (files) => (await import('../../mutation/classic-engine.js')).classicMutants(files),
};

export class NodeRunner implements Runner<SourceMutant> {
  readonly subject: Subject;
  private recorded: Recorded[] = [];
  private counted?: Promise<CountedProgram | void>;

  private constructor(
    private readonly suite: OpenSuite,
    private readonly mutated: string[],
    private readonly warn: (message: string) => void,
  ) {
    const { name, file, project, seed, sets } = suite;
    const relations = suite.relations.map((name) => ({ name, tests: [] }));
    this.subject = { name, file, folder: project.folder, seed, relations, sets, engines: Object.keys(ENGINES) };
  }

  static async open(suite: OpenSuite, { purpose, onWarning = () => {} }: RunnerOptions): Promise<NodeRunner> {
    return new NodeRunner(suite, purpose === 'check' ? [] : await addFilesToMutate(suite), onWarning);
  }

  signatures(): Promise<Signatures> {
    return signaturesOf(this.suite);
  }

  async revision(): Promise<string> {
    const { project } = this.suite;
    return revisionOf(
      project.folder,
      [...project.files].map(([path, { text }]) => [project.nameOf(path), text]),
    );
  }

  checker(sets: string[], input?: number): Promise<Checker> {
    return checkerOf(this.suite, sets, input);
  }

  async baselines(sets: string[]): Promise<Baseline[]> {
    const { baselines, warnings } = await recordBaselines(this.suite, this.mutated, sets);
    this.recorded = baselines;
    warnings.forEach((warning) => this.warn(warning));
    const fingerprints = await fingerprintRelations(this.suite, baselines);
    return baselines.map((baseline) => ({
      set: baseline.set,
      fingerprints: fingerprints.get(baseline.set)!,
      measure: async () => ({
        timings: this.suite.relations.map((name) => ({ timeMs: baseline.timesMs.get(name)!, scatterMs: 0 })),
        startupMs: baseline.pass.load.wallMs,
        coverage: await this.coverageOf(baseline),
      }),
    }));
  }

  private async coverageOf(baseline: Recorded): Promise<Coverage[]> {
    const { addCounters, measureCoverage } = await import('./coverage.js');
    const counted = await (this.counted ??= addCounters(this.suite, this.mutated).catch((error: unknown) =>
      this.warn(`There is no coverage, because Istanbul cannot read the subject: ${messageOf(error).split('\n')[0]}`),
    ));
    const measured = counted && (await measureCoverage(this.suite, baseline, counted));
    if (counted && !measured)
      this.warn(`There is no coverage for "${baseline.set}": with counters in it, the subject behaves differently.`);
    return measured || [];
  }

  mutants(engine: string): Promise<SourceMutant[]> {
    const { project } = this.suite;
    return ENGINES[engine](
      this.mutated.map((path) => ({ file: project.nameOf(path), text: project.files.get(path)!.text })),
    );
  }

  sourceOf(file: string): SourceText | undefined {
    const path = this.suite.project.pathOf(file);
    const text = this.suite.project.files.get(path)?.text;
    return text === undefined ? undefined : { path, text };
  }

  async judge(mutants: SourceMutant[]): Promise<Judge<SourceMutant>> {
    const executor = await executorFor(this.suite, this.recorded, mutants, this.warn);
    const probes = new Map(mutants.map((mutant, i) => [mutant, i]));
    return {
      cells: (mutant, names) => executor.judge(mutatedFile(this.suite, mutant, probes.get(mutant)), names),
      get subjectMs() {
        return executor.subjectMs;
      },
    };
  }

  close(): void {
    this.suite.pool.close();
  }
}
