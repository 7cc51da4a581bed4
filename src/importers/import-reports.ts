// Stores the reports of one mutation run as a campaign.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { CampaignSummary } from '../model/campaign.js';
import { fateOf } from '../model/fate.js';
import { UserError } from '../model/user-error.js';
import {
  getCampaign,
  insertCampaign,
  listCampaigns,
  resolveSubject,
  storedRevision,
  summarize,
} from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { insertRelations, mutantWriter } from '../store/matrix.js';
import { writeSources } from '../store/sources.js';
import { currentCommit } from '../system/git.js';
import { projectFolder } from '../system/project.js';
import { stoppable } from '../system/signals.js';
import { findFiles, type Found } from './find-files.js';
import { chooseFormat, FORMATS, type Format } from './formats.js';
import { ROW_KINDS } from './formats/table/options.js';
import type { Reading } from './input/text.js';
import { isWorkbook } from './input/workbook.js';
import { buildMatrix, type ImportedMatrix } from './matrix.js';
import { readSideFiles } from './measures/side-files.js';
import { readingOf, readNaming, type ImportOptions } from './options.js';
import type { Report } from './report.js';
import { findSources } from './source-files.js';
import { isWholeClass } from './test-name.js';
import { count, listed, quoted } from './wording.js';

export interface ImportResult {
  campaign: CampaignSummary;
  /** False when the store already held this report. */
  created: boolean;
}

function warnOfOddities(
  reports: Report[],
  { relations, mutants }: ImportedMatrix,
  format: Format,
  { warn }: Reading,
): void {
  const fates = new Set(mutants.map(fateOf));
  if (fates.has('killed') && !fates.has('survived') && !fates.has('unreached') && !fates.has('unknown')) {
    warn('Every mutant was killed, which is rare. Check that the tests pass on the original, and the class path.');
  } else if (!fates.has('killed')) {
    warn(
      'No mutant was killed, so there is nothing to learn an order from. Check that the tests ran on the mutated code.',
    );
  }
  if (!format.splitClasses) return;
  const tests = new Map(reports.flatMap((report) => report.tests.map((test) => [test.name, test])));
  const own = relations.map((relation) => relation.tests.map(({ name }) => tests.get(name)!));
  const classes = own.flatMap((some) => (some.every(isWholeClass) ? some[0].className! : []));
  if (classes.length > 0) {
    warn(
      `Tests are whole classes, so the relations in them cannot be told apart: ${listed(classes, 3)}. ${format.splitClasses}`,
    );
  }
  const nameless = own.flat().filter(({ method, invocation }) => method === null && invocation !== undefined);
  if (nameless.length > 0) {
    warn(
      `The report does not say which method ${count(nameless.length, 'invocation')} belong to. Use pitest-junit5-plugin 0.12 or later.`,
    );
  }
}

function refuseTableFlags({ columns, rows, killMarks, sheet }: ImportOptions, files: Found[], { title }: Format): void {
  const file = files[0].path;
  if (rows !== undefined && !ROW_KINDS.includes(rows)) {
    throw new UserError(`--rows cannot be ${quoted(String(rows))}`, { cure: `Choose from ${ROW_KINDS.join(', ')}.` });
  }
  if (sheet !== undefined && !files.some(({ path }) => isWorkbook(path))) {
    throw new UserError('--sheet is for a workbook, and this is none', { file, cure: 'Leave it out.' });
  }
  const flag = (columns && '--columns') ?? (rows && '--rows') ?? (killMarks && '--kill-marks');
  if (flag && !files.some(({ kind }) => kind === 'table' || kind === 'mujava-results')) {
    const cure = columns ? 'Pick its tests with --relation-pattern.' : 'Leave it out.';
    throw new UserError(`${flag} is for tables, and this is a ${title} report`, { file, cure });
  }
}

/** Of the content, so that a copy saved in another way is the same report. */
function fingerprintOf({ relations, mutants }: ImportedMatrix): string {
  const hash = createHash('sha256').update(JSON.stringify(relations.map(({ name }) => name)));
  for (const { key, line, status, outcomes } of mutants) hash.update(`${key}\0${line}\0${status}\0${outcomes}\n`);
  return hash.digest('hex');
}

/** Reads the reports, and returns the step that stores them. Nothing touches a store until they have been read whole. */
export async function readReports(paths: string[], options: ImportOptions = {}): Promise<(db: Db) => ImportResult> {
  const reading = readingOf(options);
  const naming = await readNaming(options, reading);
  const found = findFiles(paths, reading);
  const { name: origin, files } = chooseFormat(found, paths, options);
  const format: Format = FORMATS[origin];
  refuseTableFlags(options, files, format);
  const reports = await format.read(files, reading, options);
  const matrix = await stoppable(() =>
    buildMatrix(reports, { per: options.relationPer ?? format.per, ...naming }, reading),
  );
  if (matrix.mutants.length === 0) {
    throw new UserError('the report holds no mutant', {
      file: files[0].path,
      cure: 'Check which classes the tool was told to mutate.',
    });
  }
  if (files.some(({ named }) => !named)) reading.inform(`Read ${listed(new Set(reports.map(({ file }) => file)))}.`);
  warnOfOddities(reports, matrix, format, reading);
  const incompleteReason = [...new Set(reports.flatMap(({ gaps }) => [...gaps]))].join(' ') || null;
  if (incompleteReason) {
    reading.warn(`The matrix is incomplete, so \`prioritize\` needs --allow-incomplete. ${incompleteReason}`);
  }
  const fingerprint = fingerprintOf(matrix);
  const attachSideFiles = await readSideFiles(found, files, naming, reading);
  const ownSources = reports.flatMap((report) => [...report.sources]);
  const sources = await findSources(matrix.mutants, reading, ownSources, projectFolder());
  const told = reports[0].identity;
  const { subject: named = told?.subject, engine = told?.engine ?? origin, revision: given = told?.revision } = options;
  const commit = currentCommit('.') ?? 'unknown';

  const store = (db: Db): ImportResult => {
    const subject = named ?? (listCampaigns(db).length > 0 ? resolveSubject(db) : basename(process.cwd()) || 'subject');
    const identity = { subject, engine, sources: options.sources ?? told?.sources ?? 'default' };
    // Only a revision that the user gave counts: an old report is no news after a commit.
    let id = listCampaigns(db, { ...identity, revision: given, fingerprint }).at(-1)?.id;
    const created = id === undefined;
    if (id === undefined) {
      const complete = incompleteReason === null;
      id = insertCampaign(db, {
        ...identity,
        revision: given ?? storedRevision(db, commit),
        origin,
        scope: told?.scope ?? 'full',
        complete,
        incompleteReason,
        fingerprint,
      });
      insertRelations(db, id, matrix.relations);
      const write = mutantWriter(db, id);
      matrix.mutants.forEach((row, position) => write(position, row));
    }
    writeSources(db, id, sources);
    attachSideFiles(db, id, created);
    return { campaign: summarize(db, getCampaign(db, id)), created };
  };
  return (db) => db.transaction(store).immediate(db);
}

/** Stores the mutation reports in the given files or folders as one campaign, in one transaction. */
export async function importReports(db: Db, paths: string[], options?: ImportOptions): Promise<ImportResult> {
  return (await readReports(paths, options))(db);
}
