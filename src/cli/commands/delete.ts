import { UserError } from '../../model/user-error.js';
import { counted } from '../../report/query-tables.js';
import { formatTable } from '../../report/terminal.js';
import { deleteChecks } from '../../store/checks.js';
import type { Db } from '../../store/database.js';
import { deleteCampaigns } from '../../store/removal.js';
import { defineCommand, inform, printCampaigns, printResult, wholeNumber, withStore } from '../command.js';
import type { CommonFlags } from '../command.js';

interface Flags extends CommonFlags {
  checks?: boolean;
  subject?: string;
  dryRun?: boolean;
}

/** Returns what was deleted, in words. */
function removeChecks(db: Db, ids: number[], { dryRun = false, ...flags }: Flags): string {
  const checks = deleteChecks(db, ids, { subject: flags.subject, dryRun });
  const rows = checks.map((one) => [
    one.id,
    one.subject,
    one.revision,
    one.createdAt.slice(0, 10),
    one.relations,
    one.violated,
  ]);
  const head = ['check', 'subject', 'revision', 'date', 'relations', 'violated'];
  printResult(flags, { checks, dryRun }, () => formatTable(head, rows));
  return counted(checks.length, 'check');
}

function removeCampaigns(db: Db, ids: number[], { dryRun = false, ...flags }: Flags): string {
  const campaigns = deleteCampaigns(db, ids, { dryRun });
  printCampaigns(flags, campaigns, { dryRun });
  return counted(campaigns.length, 'campaign');
}

export const command = defineCommand('delete', 'delete campaigns, with their matrices, coverage and splits, or checks')
  .argument('[id...]', 'the campaigns or checks', (text, earlier: number[] = []) => [...earlier, wholeNumber(1)(text)])
  .option('--checks', 'forget what `check` recorded: these checks, or without an id all of them')
  .option('--subject <name>', 'with --checks: only those of this subject')
  .option('--dry-run', 'only list what would be deleted')
  .action((ids: number[], flags: Flags) => {
    if (!flags.checks && (ids.length === 0 || flags.subject !== undefined)) {
      throw new UserError(ids.length === 0 ? 'nothing is named to delete' : '--subject goes with --checks', {
        cure: 'Give the ids of campaigns, or --checks.',
      });
    }
    return withStore(flags.db, {}, (db) => {
      const deleted = (flags.checks ? removeChecks : removeCampaigns)(db, ids, flags);
      inform(`${flags.dryRun ? 'Would delete' : 'Deleted'} ${deleted}.`);
    });
  });
