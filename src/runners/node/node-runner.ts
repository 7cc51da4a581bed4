// The runner of TypeScript and JavaScript suites.
import { existsSync } from 'node:fs';
import type { SourceFile, SourceMutant } from '../../model/source-mutant.js';
import { revisionOf } from '../../system/git.js';
import type {
  Baseline,
  Checker,
  Difference,
  Judge,
  Runner,
  RunnerOptions,
  Signatures,
  SourceText,
  Subject,
} from '../runner.js';
import type { Baseline as Recorded } from './baseline.js';
import { checkerOf } from './checker.js';
import { readSource } from './compile/project.js';
import type { NodeMutant } from './node-mutant.js';
import { addFilesToMutate, type OpenSuite } from './open-suite.js';
import type { Reach } from './reach.js';
import { freshModulesNote } from './relation-run.js';
import { signaturesOf } from './signatures.js';

type Engine = (files: SourceFile[]) => SourceMutant[] | Promise<SourceMutant[]>;

/** Like all that `check` does not need, they are loaded on demand. */
const ENGINES: Record<string, () => Promise<Engine>> = {
  stryker: async () => (await import('../../mutation/stryker-engine.js')).strykerMutants,
  classic: async () => (await import('../../mutation/classic-engine.js')).classicMutants,
};

export class NodeRunner implements Runner<NodeMutant> {
  readonly subject: Subject;
  private mutated: string[] = [];
  private supplied?: NodeMutant[];
  private recorded: Recorded[] = [];
  private reach?: Reach;

  private constructor(
    private readonly suite: OpenSuite,
    private readonly options: RunnerOptions,
  ) {
    const { name, file, project, seed, sets } = suite;
    const relations = suite.relations.map((name) => ({ name, tests: [] }));
    this.subject = { name, file, folder: project.folder, seed, relations, sets, engines: Object.keys(ENGINES) };
  }

  static async open(suite: OpenSuite, options: RunnerOptions): Promise<NodeRunner> {
    const runner = new NodeRunner(suite, options);
    if (options.purpose === 'campaign') runner.mutated = await addFilesToMutate(suite);
    if (options.mutants !== undefined) await runner.supply(options.mutants);
    return runner;
  }

  private async supply(path: string): Promise<void> {
    const { readSuppliedMutants } = await import('../supplied/read-supplied.js');
    const { program, folder } = this.suite.project;
    const { engine, mutants } = await readSuppliedMutants(path, program.root, {
      base: folder,
      onWarning: this.options.onWarning,
    });
    this.subject.engines = [this.options.engines?.[0] ?? engine];
    this.supplied = mutants;
  }

  private readonly warn = (message: string): void => this.options.onWarning?.(message);
  private readonly note = (message: string): void => this.options.onNote?.(message);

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
    return checkerOf(this.suite, sets, input, this.warn);
  }

  async baselines(sets: string[]): Promise<Baseline[]> {
    const { suite, mutated, options } = this;
    options.onStage?.('running the relations on the unmutated code');
    const baselines = (this.recorded = await (await import('./baseline.js')).recordBaselines(suite, sets));
    const { setWarnings, unloadedWarnings } = await import('./baseline-warnings.js');
    const unloaded = this.supplied ? [] : unloadedWarnings(suite, mutated, baselines);
    for (const warning of [
      ...baselines.flatMap(setWarnings),
      ...unloaded,
      freshModulesNote(baselines.flatMap(({ runs }) => runs)),
    ])
      if (warning) this.warn(warning);
    const fingerprints = await (await import('./fingerprints.js')).fingerprintRelations(suite, baselines);
    const measurer = new (await import('./measure.js')).Measurer(suite, mutated, this.warn);
    return baselines.map((baseline) => ({
      set: baseline.set,
      fingerprints: fingerprints.get(baseline.set)!,
      measure: () => (options.onStage?.('measuring times and coverage'), measurer.measure(baseline)),
    }));
  }

  async mutants(engine: string): Promise<NodeMutant[]> {
    if (this.supplied) return this.supplied;
    const { project } = this.suite;
    const mutate = await ENGINES[engine]();
    const byFile: SourceMutant[][] = [];
    for (const path of this.mutated) {
      this.options.onStage?.(`making the ${engine} mutants`, `${byFile.length} of ${this.mutated.length} files`);
      byFile.push(await mutate([{ file: project.nameOf(path), text: project.files.get(path)!.text }]));
      // The workers need a turn of this process to get their next jobs.
      await new Promise(setImmediate);
    }
    return byFile.flat();
  }

  sourceOf(file: string): SourceText | undefined {
    const path = this.suite.project.pathOf(file);
    const text =
      this.suite.project.files.get(path)?.text ?? (this.supplied && existsSync(path) ? readSource(path) : undefined);
    return text === undefined || text.includes('\0') ? undefined : { path, text };
  }

  /** Follows `baselines`. A sample's mutants were all probed when it was drawn. */
  private async reachOf(mutants: NodeMutant[]): Promise<Reach> {
    const known = this.reach;
    if (known && mutants.every((mutant) => known.knows(mutant))) return known;
    const onFile = (): void => this.options.onStage?.('finding out which mutants are reached');
    this.reach = await (await import('./reach.js')).Reach.of(this.suite, this.recorded, mutants, onFile);
    for (const set of this.reach.unprobed)
      this.warn(
        `With probes in it, the subject behaves differently on "${set}". Nothing is skipped, and no cell is unreached.`,
      );
    return this.reach;
  }

  async reached(mutants: NodeMutant[]): Promise<NodeMutant[]> {
    const [reach, runs] = [await this.reachOf(mutants), this.recorded.flatMap(({ runs }) => runs)];
    return mutants.filter((mutant) => runs.some((run) => reach.reaches(run, mutant)));
  }

  /** For Stryker's coverage. Follows `judge`; a mutant that it was not readied for counts as reached where its file loads. */
  reaching(mutant: NodeMutant): { relations: string[]; isStatic: boolean } {
    const reach = this.reach!;
    const runs = this.recorded.flatMap(({ runs }) => runs).filter((run) => reach.reaches(run, mutant));
    return {
      relations: runs.map(({ relation }) => relation),
      isStatic: runs.some((run) => reach.isStatic(run, mutant)),
    };
  }

  async judge(mutants: NodeMutant[]): Promise<Judge<NodeMutant>> {
    const { NodeJudge } = await import('./judge.js');
    return new NodeJudge(this.suite, this.recorded, await this.reachOf(mutants), mutants, this.note);
  }

  async difference(mutant: NodeMutant, sets: string[]): Promise<Difference | undefined> {
    const modules = await (await import('./node-mutant.js')).modulesOf(this.suite.project, mutant);
    return modules && (await import('./difference.js')).findDifference(this.suite, modules, sets);
  }

  close(): void {
    this.suite.pool.close();
  }
}
