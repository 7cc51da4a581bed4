// Stores with a run's campaigns what `report` and `explain` need of its subject.
import type { Runner } from '../runners/runner.js';
import type { Db } from '../store/database.js';
import { writeLaunch, writeSources, type Launch } from '../store/sources.js';
import type { StoredPlan } from './stored-plans.js';

export function keepSources(db: Db, runner: Runner, stored: StoredPlan[], launch: Omit<Launch, 'seed'>): void {
  const keep = ({ id, plan }: StoredPlan): void => {
    for (const file of new Set(plan.mutants.flatMap(({ file }) => file ?? []))) {
      const source = runner.sourceOf(file);
      if (source) writeSources(db, id, [[file, source.text]]);
    }
    writeLaunch(db, id, { ...launch, seed: runner.subject.seed });
  };
  db.transaction(() => stored.forEach(keep)).immediate();
}
