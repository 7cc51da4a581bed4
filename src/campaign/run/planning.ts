// From a suite to the plans of its campaigns.
import type { Baseline } from '../../execution/baseline.js';
import { addFilesToMutate, chooseFrom, type OpenSuite } from '../../execution/open-suite.js';
import { digest } from '../../model/digest.js';
import { recordBaselines } from './baselines.js';
import { fingerprintRelations } from './fingerprints.js';
import { revisionOf } from '../git.js';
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

export async function planCampaigns(suite: OpenSuite, options: PlanOptions): Promise<Planned> {
  const engines = chooseFrom(suite.file, 'engine', ENGINE_NAMES, options.engines);
  const mutated = await addFilesToMutate(suite);
  const [{ baselines, warnings }, selected, revision] = await Promise.all([
    recordBaselines(suite, mutated, options.sources),
    options.coverageOnly ? NO_MUTANTS : selectMutants(suite, mutated, { ...options, engines }),
    revisionOf(suite.project),
  ]);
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
