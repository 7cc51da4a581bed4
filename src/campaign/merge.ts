// Joins the stores of a run's shards.
import type { Campaign, CampaignSummary } from '../model/campaign.js';
import { shardOf } from '../model/shard.js';
import { UserError } from '../model/user-error.js';
import { getCampaign, insertCampaign, listCampaigns, summarize } from '../store/campaigns.js';
import { readCoverage, writeCoverage } from '../store/coverage.js';
import { explainStoreError, openDatabase, type Db } from '../store/database.js';
import { insertRelations, mutantWriter, readMatrix } from '../store/matrix.js';
import { readRelationFacts, readRunFacts, writeRunFacts } from '../store/run-facts.js';
import { completeIfDone, readRows, readRun, rowFinisher } from '../store/runs.js';
import { UNFINISHED, writeRun, type RunRecord } from '../store/runs.js';
import { copySources } from '../store/sources.js';

export interface MergeResult {
  campaigns: CampaignSummary[];
  /** The shards, as `K/N`, that are absent or unfinished. */
  missing: string[];
}

interface Part {
  db: Db;
  campaign: Campaign;
  run: RunRecord;
}

const nameOf = ({ subject, engine, sources }: Campaign): string => `${subject}, ${engine}, ${sources}`;

/** A shard's store may have been a copy of an older one, so only the latest run of each kind counts. */
function partsOf(db: Db): Part[] {
  const latest = new Map<string, Part>();
  for (const campaign of listCampaigns(db)) {
    const run = readRun(db, campaign.id);
    if (run) latest.set(nameOf(campaign), { db, campaign, run });
  }
  const parts = [...latest.values()];
  const sharded = parts.filter(({ run }) => run.shardCount > 1);
  if (parts.length > 0) return sharded.length > 0 ? sharded : parts;
  const cure = 'Name the stores that `morphrank run --shard K/N --db FILE` wrote.';
  throw new UserError('this store holds no run', { file: db.name, cure });
}

function demandOnePlan([first, ...others]: Part[]): void {
  for (const { db, campaign, run } of others) {
    const refuse = (cause: string, cure: string): never => {
      throw new UserError(`its campaign (${nameOf(campaign)}) ${cause}`, {
        file: db.name,
        cure: `${cure} Nothing was merged.`,
      });
    };
    if (run.fingerprint !== first.run.fingerprint) {
      const cure =
        'Run every shard on the same code, packages, data and Node version, with the same flags. If one was slowed down by an audit, give all --isolation process.';
      refuse(`follows another plan than that of ${first.db.name}`, cure);
    }
    if (run.shardCount !== first.run.shardCount) {
      const counts = `${run.shardCount} shards, and that of ${first.db.name} for ${first.run.shardCount}`;
      refuse(`follows a plan for ${counts}`, 'Give every shard the same N.');
    }
  }
}

/** The campaign that an earlier merge of this plan made, or a new one. */
function targetFor(into: Db, { db, campaign, run }: Part): number {
  const { subject, revision } = campaign;
  const earlier = listCampaigns(into, { subject, revision, fingerprint: run.fingerprint }).at(-1);
  if (earlier) return earlier.id;
  const state = { complete: false, incompleteReason: UNFINISHED, fingerprint: run.fingerprint };
  const id = insertCampaign(into, { ...campaign, ...state });
  const facts = readRelationFacts(db, campaign.id);
  const { relations } = readMatrix(db, campaign.id);
  insertRelations(
    into,
    id,
    relations.map((relation) => ({ ...relation, ...facts.get(relation.name) })),
  );
  for (const kind of ['statement', 'branch', 'differential'] as const) {
    const coverage = readCoverage(db, campaign.id, kind);
    if (coverage) writeCoverage(into, id, coverage);
  }
  writeRun(into, id, run);
  const runFacts = readRunFacts(db, campaign.id);
  if (runFacts) writeRunFacts(into, id, runFacts);
  return id;
}

function copyRows(into: Db, id: number, { db, campaign }: Part): void {
  const [present, write, finish] = [readRows(into, id), mutantWriter(into, id), rowFinisher(into)];
  const [rows, { mutants }] = db.transaction(() => [readRows(db, campaign.id), readMatrix(db, campaign.id)] as const)();
  [...rows].forEach(([position, row], i) => {
    if (!present.has(position)) write(position, mutants[i]);
    if (row) finish(id, position, row);
  });
}

function missingShards(db: Db, id: number, { planned, shardCount }: RunRecord): string[] {
  const rows = readRows(db, id);
  const positions = Array.from({ length: planned }, (_, position) => position).filter(
    (position) => !rows.get(position),
  );
  return positions.map((position) => `${shardOf(position, shardCount)}/${shardCount}`);
}

/** One transaction, and safe to repeat. With shards missing, the rest is kept as an incomplete campaign. */
export function mergeStores(into: Db, files: string[]): MergeResult {
  const stores: Db[] = [];
  try {
    const groups = new Map<string, Part[]>();
    for (const file of files) {
      try {
        stores.push(openDatabase(file));
        for (const part of partsOf(stores.at(-1)!))
          groups.set(nameOf(part.campaign), [...(groups.get(nameOf(part.campaign)) ?? []), part]);
      } catch (error) {
        throw explainStoreError(error, file);
      }
    }
    for (const parts of groups.values()) demandOnePlan(parts);
    const merge = into.transaction(() => {
      const merged = [...groups.values()].map((parts) => {
        const id = targetFor(into, parts[0]);
        for (const part of parts) {
          copyRows(into, id, part);
          copySources(part.db, part.campaign.id, into, id);
        }
        completeIfDone(into, id);
        return { campaign: summarize(into, getCampaign(into, id)), missing: missingShards(into, id, parts[0].run) };
      });
      const missing = [...new Set(merged.flatMap(({ missing }) => missing))].sort((a, b) => parseInt(a) - parseInt(b));
      return { campaigns: merged.map(({ campaign }) => campaign), missing };
    });
    return merge.immediate();
  } finally {
    for (const db of stores) db.close();
  }
}
