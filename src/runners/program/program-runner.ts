// The runner of suites whose subject starts a program. Its mutants are supplied, and laid over copies of its folder.
import { realpathSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import type { CheckedRelation } from '../../model/check-report.js';
import { digest } from '../../model/digest.js';
import { UserError } from '../../model/user-error.js';
import { revisionOf } from '../../system/git.js';
import { failureText, replayCommand } from '../node/failure-text.js';
import { codeFingerprints } from '../node/fingerprints.js';
import type { OpenSuite } from '../node/open-suite.js';
import { signaturesOf } from '../node/signatures.js';
import type { Baseline, Checker, Difference, Judge, Runner, RunnerOptions } from '../runner.js';
import type { Signatures, SourceText, Subject } from '../runner.js';
import { isBinary } from '../supplied/file-change.js';
import { readSuppliedMutants } from '../supplied/read-supplied.js';
import type { SuppliedMutant } from '../supplied/supplied-mutant.js';
import { isWithin, TargetFolder, withSlashes } from '../supplied/target-folder.js';
import { recordBaseline, timeRelations, traceOf, type Recorded } from './baseline.js';
import { findDifference } from './difference.js';
import { ProgramJudge, type Judging } from './judge.js';
import { Original } from './original.js';
import { ProgramCopy } from './program-copy.js';
import { takeSnapshot, type Snapshot } from './snapshot.js';
import { Station, Stations } from './station.js';
import { Workspace } from './workspace.js';

function folderOf({ file, project, program }: OpenSuite): string {
  const folder = resolve(project.folder, program!.folder);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(folder);
  const cure = "Give `program.folder` as a path from the suite's own folder.";
  throw new UserError(`there is no folder ${folder}`, { file, cure });
}

export class ProgramRunner implements Runner<SuppliedMutant> {
  readonly subject: Subject;
  private readonly snapshot: Snapshot;
  private readonly judging: Judging;
  private readonly target: TargetFolder;
  private readonly recorded = new Map<string, Recorded>();
  private supplied?: SuppliedMutant[];

  private constructor(
    private readonly suite: OpenSuite,
    private readonly options: RunnerOptions,
    private readonly folder: string,
    private readonly workspace: Workspace,
  ) {
    const { name, file, project, seed, sets, limits } = suite;
    const { purpose, concurrency, screen, onWarning: warn = () => {} } = options;
    const relations = suite.relations.map((name) => ({ name, tests: [] }));
    this.subject = {
      name,
      file,
      folder: project.folder,
      seed,
      relations,
      sets,
      engines: options.engines ?? ['supplied'],
    };
    this.target = new TargetFolder(folder, this.mutantsPath());
    this.snapshot = takeSnapshot(folder, join(workspace.folder, 'snapshot'), this.mutantsPath());
    const worker = purpose === 'check' ? { showOutput: true } : { showOutput: false, heapMb: limits.memoryMb };
    const stationAt = (i: number): Station =>
      new Station(suite, workspace, worker, new ProgramCopy(this.snapshot, join(workspace.folder, `mutant-${i}`)));
    const stations = new Stations(Array.from({ length: concurrency }, (_, i) => stationAt(i)));
    this.judging = { suite, stations, original: new Original(suite, stations, this.snapshot, workspace), screen, warn };
  }

  static async open(suite: OpenSuite, options: RunnerOptions): Promise<ProgramRunner> {
    const folder = folderOf(suite);
    const workspace = new Workspace();
    try {
      const runner = new ProgramRunner(suite, options, folder, workspace);
      if (options.mutants !== undefined) await runner.supply(options.mutants);
      return runner;
    } catch (error) {
      workspace.close();
      throw error;
    }
  }

  private mutantsPath(): string | undefined {
    const { mutants } = this.options;
    return mutants !== undefined && statSync(mutants, { throwIfNoEntry: false }) ? realpathSync(mutants) : undefined;
  }

  private async supply(path: string): Promise<void> {
    const { project, program } = this.suite;
    const built = program!.build && (() => this.judging.original.path());
    const { onWarning, engines } = this.options;
    const { engine, mutants } = await readSuppliedMutants(path, this.folder, {
      base: project.folder,
      built,
      onWarning,
    });
    this.subject.engines = [engines?.[0] ?? engine];
    this.supplied = mutants;
  }

  /** Of the files in the folder, without those at or below the given paths. */
  private contentWithout(paths: (string | undefined)[]): string {
    const names = paths.flatMap((path) => (path ? `${withSlashes(relative(this.folder, path))}/` : []));
    const files = [...this.snapshot.hashes].filter(([name]) => !names.some((other) => `${name}/`.startsWith(other)));
    return digest(this.suite.program!.build, files);
  }

  async revision(): Promise<string> {
    const { project } = this.suite;
    const modules = [...project.files].map(([path, { text }]): [string, string] => [project.nameOf(path), text]);
    return revisionOf(project.folder, [...modules, [project.nameOf(this.folder) || '.', this.contentWithout([])]]);
  }

  async signatures(): Promise<Signatures> {
    return { ...(await signaturesOf(this.suite)), subject: this.contentWithout([...this.suite.project.files.keys()]) };
  }

  async checker(sets: string[], input?: number): Promise<Checker> {
    const { suite } = this;
    const { original } = this.judging;
    const [cache, ...sources] = await Promise.all([original.newCache(), ...sets.map((set) => original.sources(set))]);
    const short = sources.findIndex(({ inputs }) => inputs.length < (input ?? 1));
    if (short >= 0) {
      const cure = `Give --input a number from 1 to ${sources[short].inputs.length}.`;
      throw new UserError(`source set "${sets[short]}" has no input ${input}`, { file: suite.file, cure });
    }
    const options = { cache, width: this.options.concurrency, positions: input ? [input - 1] : undefined };
    const checkOn = async (relation: string, set: string): Promise<CheckedRelation['sources'][0]> => {
      const { outcome, timeMs, failure } = await original.apply(relation, set, options);
      if (!failure) return { sources: set, outcome, timeMs };
      const [text, replay] = [failureText(suite, failure), replayCommand(suite, failure)];
      return {
        sources: set,
        outcome,
        timeMs,
        failure: { input: failure.position + 1, message: failure.message, text, replay },
      };
    };
    return (relation) => Promise.all(sets.map((set) => checkOn(relation, set)));
  }

  async baselines(sets: string[]): Promise<Baseline[]> {
    const { suite } = this;
    const { original } = this.judging;
    const options = { width: this.options.concurrency, screen: this.options.screen };
    this.options.onStage?.('running the unmutated program');
    const all = await Promise.all(sets.map((set) => recordBaseline(suite, original, set, options)));
    // The suite's own code is in each relation's fingerprint, as far as it bears on that relation.
    const content = this.contentWithout([realpathSync(suite.file), this.mutantsPath()]);
    let rebuilt: Promise<string> | undefined;
    const baselineOf = async (recorded: Recorded): Promise<Baseline> => {
      const { set, inputKeys, relations, dataFiles } = recorded;
      this.recorded.set(set, recorded);
      const read = [...new Set([...suite.dataFiles, ...dataFiles])].filter(
        (path) => !isWithin(this.workspace.folder, path),
      );
      const code = await codeFingerprints(suite, read);
      return {
        set,
        fingerprints: suite.relations.map((name, i) =>
          digest(code[i], content, inputKeys, traceOf(relations.get(name)!)),
        ),
        measure: async () => {
          // Every mutant has a build of its own at a path of its own, and neither may show in an output.
          await (rebuilt ??= original.rebuild());
          const timings = await timeRelations(suite, original, recorded);
          return { timings, startupMs: suite.startupMs + original.buildMs, coverage: [] };
        },
      };
    };
    return Promise.all(all.map(baselineOf));
  }

  async mutants(): Promise<SuppliedMutant[]> {
    if (this.supplied) return this.supplied;
    throw new UserError('a suite with `program` has no mutants of its own', {
      file: this.suite.file,
      cure: 'Give --mutants a folder of patches, of replacement files, or of what a Java tool exported.',
    });
  }

  sourceOf(file: string): SourceText | undefined {
    // The files of a Java tool's mutants are named from the source root.
    const fromSuite = this.target.nameOf(resolve(this.subject.folder, file));
    const [name, other] = fromSuite && this.target.isFile(fromSuite) ? [fromSuite] : this.target.endingIn(file);
    const bytes = name && !other && this.target.read(name);
    return bytes && !isBinary(bytes) ? { path: join(this.folder, name), text: bytes.toString() } : undefined;
  }

  async judge(): Promise<Judge<SuppliedMutant>> {
    return new ProgramJudge(this.judging, this.recorded);
  }

  difference(mutant: SuppliedMutant, sets: string[]): Promise<Difference | undefined> {
    return findDifference(this.judging, mutant, sets);
  }

  close(): void {
    this.workspace.close();
  }
}
