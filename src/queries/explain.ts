// Explains one mutant: its change in context, each relation's outcome and, where it can be run, what it does.
import { nameFunctions } from '../analysis/function-names.js';
import { cellsOf, mergeSourceSets } from '../analysis/merged-mutants.js';
import { readSourceFile, sourceFinder } from '../importers/source-files.js';
import type { Campaign, Matrix, Mutant } from '../model/campaign.js';
import type { Context, Explanation } from '../model/explanation.js';
import { isSameText, linesOf, placeIn, replacementOf } from '../model/source-place.js';
import { namedCampaign } from '../ordering/selection.js';
import { listCampaigns, resolveSubject } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { readRelations } from '../store/matrix.js';
import { readMutant, resolveMutantKey } from '../store/mutant-lookup.js';
import { bySeries, subjectCampaigns } from '../store/series.js';
import { readSharedSources } from '../store/sources.js';
import { listed } from './list-mutants.js';
import { replayMutant, type Replay, type ReplayOptions } from './replay-mutant.js';

export interface ExplainOptions extends ReplayOptions {
  subject?: string;
  revision?: string;
  /** Default: the newest campaigns that hold the mutant. */
  campaign?: number;
  /** False shows only what is stored. */
  run?: boolean;
}

const CONTEXT_LINES = 3;

function candidatesOf(db: Db, { subject, revision, campaign }: ExplainOptions): Campaign[] {
  if (campaign !== undefined) return [namedCampaign(db, campaign, { subject, revision })];
  // A key says which subject is meant.
  const ofAnySubject = subject === undefined ? listCampaigns(db, { revision }) : [];
  return ofAnySubject.length > 0 ? ofAnySubject : subjectCampaigns(db, { subject, revision });
}

/** The mutant's row in the newest campaign that has judged it, and in those of the other source sets beside that. */
function rowsOf(db: Db, name: string, options: ExplainOptions): Matrix[] {
  const candidates = candidatesOf(db, options);
  const key = resolveMutantKey(db, candidates, name);
  const rows = new Map(candidates.map((campaign) => [campaign, readMutant(db, campaign.id, key)]));
  const holding = candidates.filter((campaign) => rows.get(campaign));
  // Two subjects may mutate one file, and then the user has to choose.
  if (holding.some(({ subject }) => subject !== holding[0].subject)) resolveSubject(db);
  const judged = holding.filter((campaign) => rows.get(campaign)!.status !== 'not-run');
  const pool = judged.length > 0 ? judged : holding;
  const newest = pool.at(-1)!;
  const beside = pool.filter(({ engine, revision }) => engine === newest.engine && revision === newest.revision);
  return bySeries(beside).map((series) => {
    const campaign = series.at(-1)!;
    return { campaign, relations: readRelations(db, campaign.id), mutants: [rows.get(campaign)!] };
  });
}

function contextOf(mutant: Mutant, text: string): Context | null {
  const lines = linesOf(text.replace(/^\uFEFF/, ''), mutant.file);
  const place = placeIn(lines, mutant);
  if (!place) return null;
  const { start, end } = place;
  const original = lines.slice(start.line - 1, end.line);
  const replacement = replacementOf(mutant, place);
  const [head, tail] = [original[0].slice(0, start.column - 1), original.at(-1)!.slice(end.column - 1)];
  const line = Math.max(1, start.line - CONTEXT_LINES);
  let mutated = replacement === undefined ? null : linesOf(head + replacement + tail);
  if (mutated?.join('').trim() === '') mutated = [];
  const onlyAdds = place.indentation !== undefined;
  const last = onlyAdds ? start.line - 1 : end.line;
  const after = lines.slice(last, last + CONTEXT_LINES);
  while (after.at(-1)?.trim() === '') after.pop();
  return {
    line,
    before: lines.slice(line - 1, start.line - 1),
    original: onlyAdds ? [] : original,
    mutated: onlyAdds ? mutated!.slice(0, -1) : mutated,
    after,
  };
}

/** For a subject that is not run: whether the folder has the mutant's file, and no longer with this text. */
async function hasChangedIn(folder: string, mutant: Mutant, text: string): Promise<boolean | null> {
  const paths = (await sourceFinder(folder, [mutant.file!]))(mutant);
  for (const path of paths) if (isSameText(text, await readSourceFile(path))) return false;
  return paths.length > 0 || null;
}

export async function explainMutant(db: Db, name: string, options: ExplainOptions): Promise<Explanation> {
  const matrices = db.transaction(() => rowsOf(db, name, options))();
  const campaigns = matrices.map(({ campaign }) => campaign);
  const sources = readSharedSources(db, [campaigns[0].id]);
  nameFunctions(matrices, sources);
  const [merged] = mergeSourceSets(matrices);
  const { mutant } = merged;
  const text = sources.find(({ file }) => file === mutant.file)?.text;
  const replay: Replay =
    options.run === false ? { notes: [] } : await replayMutant(db, { merged, campaigns, sources }, options);
  const { today, example = null, notes } = replay;
  return {
    mutant: listed(merged),
    campaigns,
    cells: cellsOf(merged),
    context: text === undefined ? (today ? contextOf(today.mutant, today.text) : null) : contextOf(mutant, text),
    movedOn: replay.movedOn ?? (text === undefined ? null : await hasChangedIn(options.folder, mutant, text)),
    example,
    notes,
  };
}
