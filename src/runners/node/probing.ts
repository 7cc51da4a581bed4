// Sets up the executor: one probed pass a source set tells what each mutant can touch.
import { meteredPass, type Baseline } from './baseline.js';
import { Executor, type MutatedFile } from './executor.js';
import type { OpenSuite } from './open-suite.js';
import type { Modules } from './program.js';
import { Reach } from './reach.js';
import type { SourceMutant } from '../../model/source-mutant.js';
import { UserError } from '../../model/user-error.js';
import { mayHideEffects, probeSource } from '../../mutation/probes.js';

export function mutatedFile({ project }: OpenSuite, { file, edit }: SourceMutant, probe?: number): MutatedFile {
  const path = project.pathOf(file);
  const { text } = project.files.get(path)!;
  return { path, text: text.slice(0, edit.start) + edit.text + text.slice(edit.end), probe };
}

async function withProbes({ project }: OpenSuite, mutants: SourceMutant[], values: boolean): Promise<Modules> {
  const numbered = mutants.map((mutant, index) => ({ mutant, index }));
  const modules: Modules = {};
  for (const file of new Set(mutants.map((mutant) => mutant.file))) {
    const path = project.pathOf(file);
    const own = numbered.filter(({ mutant }) => mutant.file === file);
    modules[path] = await project.variant(
      path,
      probeSource({ file, text: project.files.get(path)!.text }, own, { values }),
    );
  }
  return modules;
}

/** A mutant's number among the probes is its position in `mutants`. */
export async function executorFor(
  suite: OpenSuite,
  baselines: Baseline[],
  mutants: SourceMutant[],
  warn: (message: string) => void,
): Promise<Executor> {
  const code = [...suite.project.files].filter(([path]) => !path.endsWith('.json'));
  const mayUseValues = suite.cache && !code.some(([, { text }]) => mayHideEffects(text));
  const reaches = new Map<string, Reach>();
  const unprobed = (): Baseline[] => baselines.filter(({ set }) => !reaches.has(set));
  for (const values of mayUseValues ? [true, false] : [false]) {
    if (unprobed().length === 0) break;
    const modules = await withProbes(suite, mutants, values).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
    });
    if (!modules) continue;
    const probe = async (baseline: Baseline): Promise<void> => {
      const pass = await meteredPass(suite, baseline, { modules, probes: mutants.length });
      if (pass) reaches.set(baseline.set, new Reach(pass, mutants.length));
    };
    await Promise.all(unprobed().map(probe));
  }
  for (const { set } of unprobed()) {
    warn(
      `With probes in it, the subject behaves differently on "${set}". Nothing is skipped, and no cell is unreached.`,
    );
  }
  return new Executor(suite, baselines, reaches);
}
