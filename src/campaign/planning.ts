// From a subject to the plans of its campaigns.
import { chooseFrom } from '../model/choose-from.js';
import { digest } from '../model/digest.js';
import type { Baseline, Runner } from '../runners/runner.js';
import { storedRevision } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { selectMutants, type EngineMutants } from './mutant-selection.js';
import type { Plan } from './stored-plans.js';

export interface PlanOptions {
  /** Default: every engine of the subject's runner. */
  engines?: string[];
  /** Default: every source set. */
  sources?: string[];
  /** Draws so many mutants of each engine. */
  sample?: number;
  /** A git revision. Only lines that have changed since then are mutated. */
  since?: string;
  /** Measures times and coverage, and runs no mutant. */
  coverageOnly?: boolean;
  onWarning?: (message: string) => void;
}

export interface Planned {
  baselines: Baseline[];
  plans: Plan[];
}

const NO_MUTANTS: EngineMutants[] = [{ engine: 'none', scope: 'coverage', mutants: [] }];

export async function planCampaigns(db: Db, runner: Runner, options: PlanOptions): Promise<Planned> {
  const { subject } = runner;
  const engines = chooseFrom(subject.file, 'engine', subject.engines, options.engines);
  const [baselines, selected, current] = await Promise.all([
    runner.baselines(chooseFrom(subject.file, 'source set', subject.sets, options.sources)),
    options.coverageOnly ? NO_MUTANTS : selectMutants(runner, { ...options, engines }),
    runner.revision(),
  ]);
  const revision = storedRevision(db, current);
  const plans = selected.flatMap(({ engine, scope, mutants }) => {
    if (mutants.length === 0 && scope !== 'coverage') {
      const where = scope === 'since' ? `the lines that changed since ${options.since}` : 'these files';
      options.onWarning?.(`The ${engine} engine finds nothing to mutate in ${where}.`);
    }
    const keys = mutants.map(({ key }) => key);
    return baselines.map(({ set, relations: measured }): Plan => {
      const relations = subject.relations.map((relation, i) => ({ ...relation, ...measured[i] }));
      const columns = relations.map(({ fingerprint }) => fingerprint);
      const fingerprint = digest(subject.name, engine, set, scope, columns, keys);
      return { subject: subject.name, engine, sources: set, revision, scope, relations, mutants, fingerprint };
    });
  });
  return { baselines, plans };
}
