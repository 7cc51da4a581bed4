// Adds coverage and timings to a stored campaign.
import type { CampaignSummary } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import { getCampaign, summarize } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { findFiles, refusal, type Found } from './find-files.js';
import { isWorkbook } from './input/workbook.js';
import { attach, readMeasures, type Added } from './measures/attach.js';
import { holdsMeasures } from './measures/sources.js';
import { readingOf, readNaming, type MeasureOptions } from './options.js';

export interface MeasureResult {
  campaign: CampaignSummary;
  added: Added;
}

const CURE =
  '--into takes JaCoCo XML, LCOV, Istanbul JSON, linecoverage.xml, covMap.csv, JUnit XML, or a table headed relation,ms.';

/** Adds the coverage and timings in the given files or folders to a campaign, in one transaction. */
export async function importMeasures(
  db: Db,
  campaignId: number,
  paths: string[],
  options: MeasureOptions = {},
): Promise<MeasureResult> {
  const campaign = getCampaign(db, campaignId);
  const reading = readingOf(options);
  const matching = { ...(await readNaming(options, reading)), relation: options.relation };
  // A workbook shows its header only when it is read.
  const files = findFiles(paths, reading).map((file): Found =>
    file.named && isWorkbook(file.path) ? { ...file, kind: 'times' } : file,
  );
  const stray = files.find((file) => file.named && !holdsMeasures(file) && file.kind !== 'major-tests');
  if (stray) throw new UserError('this holds neither coverage nor timings', { file: stray.path, line: 1, cure: CURE });
  // A relation would silently go without its part.
  const broken = files.find(
    ({ kind, path }) => ['lfs', 'empty'].includes(kind) && /\.(xml|json|info|lcov)$/.test(path),
  );
  if (broken) throw refusal(broken);
  const measures = await readMeasures(files, reading);
  if (measures.length === 0) {
    throw new UserError('found neither coverage nor timings here', { file: paths.join(', '), cure: CURE });
  }
  const added = db.transaction(() => attach(db, campaignId, measures, matching, reading)).immediate();
  return { campaign: summarize(db, campaign), added };
}
