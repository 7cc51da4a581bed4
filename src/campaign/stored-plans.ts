// Decides which stored campaign each part of a run goes into: one to carry on with, or a new one.
import type { Mutant, RunFacts, Scope, TestName } from '../model/campaign.js';
import { LETTER } from '../model/outcome.js';
import { shardOf, type Shard } from '../model/shard.js';
import type { Measurements } from '../runners/runner.js';
import { insertCampaign, listCampaigns } from '../store/campaigns.js';
import { writeCoverage } from '../store/coverage.js';
import type { Db } from '../store/database.js';
import { insertRelations, mutantWriter } from '../store/matrix.js';
import { writeRunFacts } from '../store/run-facts.js';
import { readRows, readRun, UNFINISHED, writeRun } from '../store/runs.js';

/** All that one campaign is to hold. */
export interface Plan {
  subject: string;
  engine: string;
  sources: string;
  revision: string;
  scope: Scope;
  relations: { name: string; tests: TestName[]; fingerprint: string; signature?: string }[];
  facts: Omit<RunFacts, 'startupMs'>;
  mutants: Mutant[];
  /** Equal for two plans only if they give the same matrix. */
  fingerprint: string;
}

export interface StoredPlan {
  plan: Plan;
  id: number;
  /** The positions of this shard's mutants, and of those among them that have yet to run. */
  own: number[];
  left: Set<number>;
}

export interface StoringOptions {
  shard: Shard;
  fresh: boolean;
}

const ownPositions = ({ mutants }: Plan, { index, count }: Shard): number[] =>
  [...mutants.keys()].filter((position) => shardOf(position, count) === index);

function leftIn(db: Db, id: number, own: number[]): number[] {
  const rows = readRows(db, id);
  return own.filter((position) => !rows.get(position));
}

/** For each plan, the campaign to carry on with. Only the latest will do: later commands take the latest for the present. */
export function findCampaigns(db: Db, plans: Plan[], { shard, fresh }: StoringOptions): (number | undefined)[] {
  const ids = plans.map(({ subject, engine, sources, revision, scope, fingerprint }) => {
    const latest = listCampaigns(db, { subject, engine, sources }).findLast((campaign) => campaign.scope === scope);
    const run = latest?.revision === revision ? readRun(db, latest.id) : undefined;
    return run?.fingerprint === fingerprint && (run.fresh || !fresh) ? latest!.id : undefined;
  });
  const isInterrupted = ids.some((id, i) => id && leftIn(db, id, ownPositions(plans[i], shard)).length > 0);
  return fresh && !isInterrupted ? ids.map(() => undefined) : ids;
}

function create(db: Db, plan: Plan, { timings, startupMs, coverage }: Measurements): number {
  const { subject, engine, sources, revision, scope, fingerprint } = plan;
  const state = { origin: 'run', complete: false, incompleteReason: UNFINISHED };
  const id = insertCampaign(db, { subject, engine, sources, revision, scope, fingerprint, ...state });
  insertRelations(
    db,
    id,
    plan.relations.map((relation, i) => ({ ...relation, ...timings[i] })),
  );
  writeRunFacts(db, id, { ...plan.facts, startupMs });
  for (const ofKind of coverage) writeCoverage(db, id, ofKind);
  return id;
}

/** Gives every mutant of this shard a row of unknown cells, in one transaction. */
export function storePlans(
  db: Db,
  plans: Plan[],
  measured: Map<string, Measurements>,
  options: StoringOptions,
): StoredPlan[] {
  const open = (plan: Plan, found: number | undefined): StoredPlan => {
    const id = found ?? create(db, plan, measured.get(plan.sources)!);
    const own = ownPositions(plan, options.shard);
    const left = leftIn(db, id, own);
    if (!found || left.length > 0)
      writeRun(db, id, { planned: plan.mutants.length, shardCount: options.shard.count, fresh: options.fresh });
    const [rows, write] = [readRows(db, id), mutantWriter(db, id)];
    const outcomes = LETTER.unknown.repeat(plan.relations.length);
    for (const position of left)
      if (!rows.has(position)) write(position, { ...plan.mutants[position], outcomes, status: 'not-run' });
    return { plan, id, own, left: new Set(left) };
  };
  return db.transaction(() => findCampaigns(db, plans, options).map((id, i) => open(plans[i], id))).immediate();
}
