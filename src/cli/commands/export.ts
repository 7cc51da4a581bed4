import { Option } from 'commander';
import { someNames } from '../../analysis/wording.js';
import type { Matrix } from '../../model/campaign.js';
import { MANIFEST } from '../../model/manifest.js';
import { UserError } from '../../model/user-error.js';
import { matrixCsv, matrixJson } from '../../report/matrix-export.js';
import { strykerReport } from '../../report/stryker-report.js';
import { listCampaigns, resolveSubject } from '../../store/campaigns.js';
import type { Db } from '../../store/database.js';
import { readMatrix } from '../../store/matrix.js';
import { currentCampaigns, subjectCampaigns } from '../../store/series.js';
import { readSharedSources } from '../../store/sources.js';
import { writeOutputFile } from '../../system/output-file.js';
import { defineCommand, printPieces, warn, wholeNumber, withStore, type CommonFlags } from '../command.js';

type Flags = CommonFlags & { campaign?: number; subject?: string; format?: 'csv' | 'json' | 'stryker'; out?: string };

function onlyCampaign(db: Db, subject?: string): number {
  const ids = listCampaigns(db, { subject: resolveSubject(db, subject) }).map(({ id }) => id);
  if (ids.length === 1) return ids[0];
  throw new UserError('there are several campaigns', {
    file: db.name,
    cure: `Choose one with --campaign: ${ids.join(', ')}.`,
  });
}

function matrixOf(db: Db, id: number): Matrix {
  const matrix = readMatrix(db, id);
  const { complete, incompleteReason } = matrix.campaign;
  if (!complete) warn(`Campaign ${id} is incomplete. ${incompleteReason ?? ''}`);
  return matrix;
}

/** The standard report has room for all engines and source sets at once. */
function standardReport(db: Db, { campaign, subject }: Flags): string[] {
  const ids = campaign ? [campaign] : currentCampaigns(subjectCampaigns(db, { subject })).map(({ id }) => id);
  const matrices = ids.map((id) => matrixOf(db, id));
  const { report, missing } = strykerReport(matrices, readSharedSources(db, ids), MANIFEST.version);
  if (missing.length > 0) {
    const cure = 'Run or import again in the folder of the code.';
    warn(`The store has no source for ${someNames(missing)}, so blank lines stand in for it. ${cure}`);
  }
  return [JSON.stringify(report), '\n'];
}

export const command = defineCommand(
  'export',
  'write a kill matrix for `import`, or a standard mutation-testing report',
)
  .option('--campaign <id>', 'the campaign (default: the only one; for stryker, all current ones)', wholeNumber(1))
  .option('--subject <name>', 'the subject, when the store holds several')
  .addOption(
    new Option('--format <name>', 'csv (the default) is mutant,relation,outcome').choices(['csv', 'json', 'stryker']),
  )
  .option('--out <file>', 'write to this file instead of standard output')
  .action(async (flags: Flags) => {
    if (flags.json && flags.format === 'csv')
      throw new UserError('--json contradicts --format csv', { cure: 'Give one.' });
    const json = flags.json || (flags.format ?? flags.out?.split('.').at(-1)) === 'json';
    const pieces = await withStore(flags.db, {}, (db) => {
      if (flags.format === 'stryker') return db.transaction(standardReport)(db, flags);
      return (json ? matrixJson : matrixCsv)(matrixOf(db, flags.campaign ?? onlyCampaign(db, flags.subject)));
    });
    await (flags.out === undefined ? printPieces(pieces) : writeOutputFile(flags.out, pieces));
  });
