// `morphrank/api`: the store, the importers and the analysis, for programs.
import { existsSync } from 'node:fs';
import { evaluate, type EvaluateOptions } from './ordering/evaluate.js';
import { prioritize, type PrioritizeOptions } from './ordering/prioritize.js';
import type { Evaluation, Prioritization } from './analysis/results.js';
import { importMeasures } from './importers/import-measures.js';
import { importReports } from './importers/import-reports.js';
import type { ImportOptions, MeasureOptions } from './importers/options.js';
import type { CampaignSummary, Mutant } from './model/campaign.js';
import { outcomeAt, type Outcome } from './model/outcome.js';
import { listCampaigns, summarize, type CampaignFilter } from './store/campaigns.js';
import { explainStoreError, findStore, openDatabase } from './store/database.js';
import { readMatrix } from './store/matrix.js';
import { querySql } from './store/read-only-query.js';

export { UserError } from './model/user-error.js';
export type { CampaignFilter, CampaignSummary, Evaluation, EvaluateOptions, ImportOptions, MeasureOptions };
export type { Outcome, Prioritization, PrioritizeOptions };

/** A campaign's kill matrix. Each mutant has one outcome for each of `relations`, in that order. */
export interface KillMatrix {
  relations: string[];
  mutants: (Mutant & { outcomes: Outcome[] })[];
}

/** An open store. Its methods throw a `UserError` for bad input, and leave the store as it was. */
export interface Store {
  /** Oldest first. */
  campaigns(filter?: CampaignFilter): CampaignSummary[];
  matrix(campaignId: number): KillMatrix;
  /** Stores the reports in these files or folders as one campaign. The same reports twice give the same campaign. */
  importReports(paths: string[], options?: ImportOptions): Promise<CampaignSummary>;
  /** Adds coverage or timings to a campaign. */
  importMeasures(campaignId: number, paths: string[], options?: MeasureOptions): Promise<void>;
  prioritize(options?: PrioritizeOptions): Prioritization;
  evaluate(options?: EvaluateOptions): Evaluation;
  /** Runs one read-only statement over the documented views. */
  sql(statement: string): { columns: string[]; rows: unknown[][] };
  close(): void;
}

/** Opens a store, by default `.morphrank/store.db` in the working folder or above it, and makes it if there is none. */
export function openStore(file: string = findStore()): Store {
  const db = openDatabase(file, { create: !existsSync(file) });
  const fail = (error: unknown): never => {
    throw explainStoreError(error, file);
  };
  const worded = <T>(use: () => T): T => {
    try {
      return use();
    } catch (error) {
      return fail(error);
    }
  };
  return {
    campaigns: (filter) => worded(() => listCampaigns(db, filter).map((campaign) => summarize(db, campaign))),
    matrix(campaignId) {
      const { relations, mutants } = worded(() => readMatrix(db, campaignId));
      return {
        relations: relations.map(({ name }) => name),
        mutants: mutants.map((row) => ({ ...row, outcomes: relations.map((_, i) => outcomeAt(row.outcomes, i)) })),
      };
    },
    importReports: (paths, options) => importReports(db, paths, options).then(({ campaign }) => campaign, fail),
    importMeasures: (campaignId, paths, options) => importMeasures(db, campaignId, paths, options).then(() => {}, fail),
    prioritize: (options) => worded(() => prioritize(db, options)),
    evaluate: (options) => worded(() => evaluate(db, options)),
    sql: (statement) => worded(() => querySql(db, statement)),
    close: () => void db.close(),
  };
}
