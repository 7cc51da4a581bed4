// Gathers what the HTML report shows. It only reads the store.
import type { Findings, KillRates, Missing, Trend, TrendMeasure } from '../analysis/findings.js';
import { nameFunctions } from '../analysis/function-names.js';
import type { Count, SplitKind } from '../analysis/results.js';
import type { Campaign, Matrix } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import { listCampaigns } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { readMatrix } from '../store/matrix.js';
import { bestOf, bySeries, currentCampaigns } from '../store/series.js';
import { readSharedSources } from '../store/sources.js';
import { evaluate } from '../ordering/evaluate.js';
import { isComparable, occasionOf, relationsIn } from './history.js';
import { killStatistics } from '../ordering/kill-statistics.js';
import { prioritize } from '../ordering/prioritize.js';
import { candidatesFor, chooseCampaigns, coverageCure, NO_TIMES_CURE, type Selection } from '../ordering/selection.js';

export interface FindingsOptions extends Selection {
  /** Default `violations`. */
  count?: Count;
  /** Default 1. */
  seed?: number;
  /** Default: the most independent one that the store allows. */
  split?: Exclude<SplitKind, 'given'>;
  /** False leaves out all of the subject's code. */
  source?: boolean;
}

/** Each costs reading a matrix, and more would not fit an axis. */
const TREND_REVISIONS = 30;

function orMissing<Result>(analyse: () => Result): Result | Missing {
  try {
    return analyse();
  } catch (error) {
    if (error instanceof UserError) return { missing: error.message };
    throw error;
  }
}

function killRates(db: Db, campaigns: Campaign[], options: FindingsOptions): KillRates {
  const all = killStatistics(db, options);
  const names = [...new Set(campaigns.map(({ engine }) => engine))];
  const engines = names.map((engine) => {
    const own = { ...options, engine, revision: campaigns[0].revision };
    const { mutants, relations } = names.length === 1 ? all : killStatistics(db, own);
    return { engine, mutants, relations };
  });
  return { all, engines };
}

function trendOf(db: Db, series: Campaign[], options: FindingsOptions): Trend | [] {
  const revisions = [...new Set(series.map(({ revision }) => revision))].slice(-TREND_REVISIONS);
  if (revisions.length < 2) return [];
  const campaigns = revisions.map((revision) => bestOf(series.filter((campaign) => campaign.revision === revision))!);
  const entries = campaigns.map((one) => new Map(relationsIn(db, one, options).map((row) => [row.relation, row])));
  const relations = [...new Set(entries.flatMap((byName) => [...byName.keys()]))].map((relation) => {
    const values = (measure: TrendMeasure): (number | null)[] =>
      entries.map((byName) => byName.get(relation)?.[measure] ?? null);
    const [killRate, uniqueKills] = [values('killRate'), values('uniqueKills')];
    return { relation, killRate, uniqueKills, timeMs: values('timeMs'), rank: values('rank') };
  });
  return relations.some(({ killRate }) => killRate.some((rate) => rate !== null))
    ? { occasions: campaigns.map(occasionOf), relations }
    : [];
}

/** A mutant's change can hold a whole function, so it goes with the files. */
function withoutCode(matrix: Matrix): Matrix {
  const none = { original: undefined, replacement: undefined, description: undefined };
  return { ...matrix, mutants: matrix.mutants.map((mutant) => ({ ...mutant, ...none })) };
}

/** A part that the store has no data for is `Missing`, and says what would give it. */
export function gatherFindings(db: Db, options: FindingsOptions = {}): Findings {
  // One transaction, so that all parts agree while a campaign is writing.
  return db.transaction((): Findings => {
    const { subject, candidates } = candidatesFor(db, options);
    const chosen = chooseCampaigns(candidates, options);
    const shown = chosen.length > 0 ? chosen : currentCampaigns(candidates);
    const past = listCampaigns(db, { subject, engine: options.engine }).filter(isComparable);
    const ids = shown.map(({ id }) => id);
    const matrices = ids.map((id) => readMatrix(db, id));
    const sources = readSharedSources(db, ids);
    nameFunctions(matrices, sources);
    const { source = true } = options;
    return {
      subject,
      matrices: source ? matrices : matrices.map(withoutCode),
      sources: source ? sources : null,
      prioritization: orMissing(() => prioritize(db, options)),
      evaluation: orMissing(() => evaluate(db, { ...options, store: false })),
      rates: orMissing(() => killRates(db, chosen, options)),
      trends: bySeries(past).flatMap((series) => trendOf(db, series, options)),
      cures: { times: NO_TIMES_CURE, coverage: coverageCure(candidates) },
    };
  })();
}
