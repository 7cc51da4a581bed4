// Gives a run's plans their campaigns in the store, and finds the cells that are left to judge.
import type { Measurements, Runner } from '../runners/runner.js';
import type { Db } from '../store/database.js';
import { keepSources } from './keep-sources.js';
import { settleByReuse, type OpenMutant } from './open-cells.js';
import type { Planned } from './planning.js';
import { findCampaigns, storePlans, type StoredPlan, type StoringOptions } from './stored-plans.js';

export interface OpenCampaigns {
  stored: StoredPlan[];
  open: OpenMutant[];
}

/** By source set, for the sets that get a new campaign. */
async function measure(
  db: Db,
  { plans, baselines }: Planned,
  options: StoringOptions,
): Promise<Map<string, Measurements>> {
  const found = findCampaigns(db, plans, options);
  const needed = baselines.filter(({ set }) => plans.some(({ sources }, i) => sources === set && !found[i]));
  const measured = new Map<string, Measurements>();
  for (const baseline of needed) measured.set(baseline.set, await baseline.measure());
  return measured;
}

export async function openCampaigns(
  db: Db,
  runner: Runner,
  planned: Planned,
  options: StoringOptions & { screen?: boolean; mutants?: string },
): Promise<OpenCampaigns> {
  const stored = storePlans(db, planned.plans, await measure(db, planned, options), options);
  keepSources(db, runner, stored, { suite: runner.subject.file, mutants: options.mutants });
  return { stored, open: settleByReuse(db, stored, options) };
}
