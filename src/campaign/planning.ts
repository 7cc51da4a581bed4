// From a subject to the plans of its campaigns.
import { chooseFrom } from '../model/choose-from.js';
import { digest } from '../model/digest.js';
import type { Baseline, Runner } from '../runners/runner.js';
import { storedRevision } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { git } from '../system/git.js';
import { makeMutants, selectMutants, type EngineMutants, type MutantChoice } from './mutant-selection.js';
import type { Plan } from './stored-plans.js';

export interface PlanOptions extends MutantChoice {
  /** Default: every engine of the subject's runner. */
  engines?: string[];
  /** Default: every source set. */
  sources?: string[];
  /** Measures times and coverage, and runs no mutant. */
  coverageOnly?: boolean;
  screen?: boolean;
  isolation?: 'process';
  onWarning?: (message: string) => void;
}

export interface Planned {
  baselines: Baseline[];
  plans: Plan[];
}

const NO_MUTANTS: EngineMutants[] = [{ engine: 'none', scope: 'coverage', mutants: [] }];

export const fingerprintsOf = ({ plans }: Planned): string[] =>
  plans.flatMap(({ relations }) => relations.map(({ fingerprint }) => fingerprint));

export async function planCampaigns(db: Db, runner: Runner, options: PlanOptions): Promise<Planned> {
  const { subject } = runner;
  const engines = chooseFrom(subject.file, 'engine', subject.engines, options.engines);
  const [baselines, made, current, signatures] = await Promise.all([
    runner.baselines(chooseFrom(subject.file, 'source set', subject.sets, options.sources)),
    makeMutants(runner, options.coverageOnly ? [] : engines),
    runner.revision(),
    runner.signatures(),
  ]);
  const selected = options.coverageOnly ? NO_MUTANTS : await selectMutants(runner, made, options);
  const folder = git(subject.folder, 'rev-parse', '--show-prefix');
  const revision = storedRevision(db, current);
  const plans = selected.flatMap(({ engine, scope, mutants, pool }) => {
    if (mutants.length === 0 && scope !== 'coverage') {
      const where = scope === 'since' ? `the lines that changed since ${options.since}` : 'these files';
      options.onWarning?.(`The ${engine} engine finds nothing to mutate in ${where}.`);
    }
    const keys = mutants.map(({ key }) => key);
    const facts = { signatures: { subject: signatures.subject, harness: signatures.harness }, folder, pool };
    return baselines.map(({ set, fingerprints: own }): Plan => {
      // Whoever asks for new processes gets no cell that was found another way.
      const fingerprints = options.isolation ? own.map((fingerprint) => digest(fingerprint, options.isolation)) : own;
      const relations = subject.relations.map((relation, i) => {
        return { ...relation, fingerprint: fingerprints[i], signature: signatures.relations.get(relation.name) };
      });
      const fingerprint = digest(subject.name, engine, set, scope, fingerprints, keys, options.screen === true);
      return { subject: subject.name, engine, sources: set, revision, scope, relations, facts, mutants, fingerprint };
    });
  });
  return { baselines, plans };
}
