// From a suite to the plans of its campaigns.
import { recordBaseline, type Baseline } from '../../execution/baseline.js';
import { chooseFrom, filesToMutate, includeFiles, type OpenSuite } from '../../execution/open-suite.js';
import { digest } from '../../model/digest.js';
import { UserError } from '../../model/user-error.js';
import { fingerprintRelations } from './fingerprints.js';
import { revisionOf } from './git.js';
import type { Plan } from './ledger.js';
import { ENGINE_NAMES, selectMutants, type EngineMutants } from './mutants.js';

export interface PlanOptions {
  /** `stryker`, `classic` or both, which is the default. */
  engines?: string[];
  /** Default: every source set. */
  sources?: string[];
  /** Draws so many mutants of each engine. */
  sample?: number;
  /** A git revision. Only lines that have changed since then are mutated. */
  since?: string;
  /** Measures times and coverage, and runs no mutant. */
  coverageOnly?: boolean;
}

export interface Planned {
  mutated: string[];
  baselines: Baseline[];
  plans: Plan[];
  warnings: string[];
}

const NO_MUTANTS: EngineMutants[] = [{ engine: 'none', scope: 'coverage', mutants: [] }];

/** A mutant takes effect only in a file that the suite loads through `import` or `require`. */
export function unloadedWarnings({ project, file }: OpenSuite, mutated: string[], baselines: Baseline[]): string[] {
  const unloaded = mutated.filter((path) => !baselines.some(({ pass }) => pass.modules.includes(path)));
  const bypassed = unloaded.find((path) => baselines.some(({ dataFiles }) => dataFiles.includes(path)));
  if (bypassed) {
    throw new UserError(`${project.nameOf(bypassed)} is read in a way that no mutant would reach`, {
      file,
      cure: 'Load it with a plain `import` or `require`, or leave it out of `mutate`.',
    });
  }
  if (unloaded.length === mutated.length) {
    throw new UserError('the suite loads none of the files that `mutate` names', {
      file,
      cure: 'Import the subject from its source files, and not from a built copy or through another process.',
    });
  }
  const names = unloaded.map((path) => project.nameOf(path));
  const some = names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
  return names.length > 0 ? [`The suite never loads ${some}, so every mutant there is unreached.`] : [];
}

/** Waits for all, so that the error is that of the first and not of the quickest. */
async function inOrder<T extends readonly unknown[] | []>(
  work: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  for (const result of await Promise.allSettled(work)) if (result.status === 'rejected') throw result.reason;
  return Promise.all(work);
}

export async function planCampaigns(suite: OpenSuite, options: PlanOptions): Promise<Planned> {
  const engines = chooseFrom(suite.file, 'engine', ENGINE_NAMES, options.engines);
  const sets = chooseFrom(suite.file, 'source set', suite.sets, options.sources);
  const mutated = await filesToMutate(suite);
  await includeFiles(suite, mutated);
  const [baselines, selected, revision] = await inOrder([
    inOrder(sets.map((set) => recordBaseline(suite, set))),
    options.coverageOnly ? NO_MUTANTS : selectMutants(suite, mutated, { ...options, engines }),
    revisionOf(suite.project),
  ]);
  const warnings = [
    ...baselines.flatMap((baseline) => baseline.warnings),
    ...unloadedWarnings(suite, mutated, baselines),
  ];
  const fingerprints = await fingerprintRelations(suite, mutated, baselines);
  const plans = selected.flatMap(({ engine, scope, mutants }) => {
    if (mutants.length === 0 && scope !== 'coverage') {
      const where = scope === 'since' ? `the lines that changed since ${options.since}` : 'these files';
      warnings.push(`The ${engine} engine finds nothing to mutate in ${where}.`);
    }
    const keys = mutants.map(({ key }) => key);
    return baselines.map(({ set, timesMs }): Plan => {
      const columns = fingerprints.get(set)!;
      const relations = suite.relations.map((name, i) => ({
        name,
        timeMs: timesMs.get(name)!,
        fingerprint: columns[i],
      }));
      const fingerprint = digest(suite.name, engine, set, scope, columns, keys);
      return { subject: suite.name, engine, sources: set, revision, scope, relations, mutants, fingerprint };
    });
  });
  return { mutated, baselines, plans, warnings };
}
