import { once } from 'node:events';
import { existsSync, realpathSync } from 'node:fs';
import { Option } from 'commander';
import { UserError } from '../../model/user-error.js';
import { matrixCsv, matrixJson } from '../../report/matrix-export.js';
import { printable } from '../../report/terminal.js';
import { listCampaigns, resolveSubject } from '../../store/campaigns.js';
import type { Db } from '../../store/database.js';
import { readMatrix } from '../../store/matrix.js';
import { writeOutputFile } from '../../system/output-file.js';
import { defineCommand, warn, wholeNumber, withStore, type CommonFlags } from '../command.js';

type Flags = CommonFlags & { campaign?: number; subject?: string; format?: 'csv' | 'json'; out?: string };

function onlyCampaign(db: Db, subject?: string): number {
  const ids = listCampaigns(db, { subject: resolveSubject(db, subject) }).map(({ id }) => id);
  if (ids.length === 1) return ids[0];
  throw new UserError('there are several campaigns', {
    file: db.name,
    cure: `Choose one with --campaign: ${ids.join(', ')}.`,
  });
}

async function write(pieces: Iterable<string>, file?: string): Promise<void> {
  if (file !== undefined) return writeOutputFile(file, pieces);
  // A file or a pipe gets names unchanged, so that they can be imported again.
  const { stdout } = process;
  for (const piece of pieces) if (!stdout.write(stdout.isTTY ? printable(piece) : piece)) await once(stdout, 'drain');
}

export const command = defineCommand('export', "write a campaign's kill matrix in a form that `import` reads")
  .option('--campaign <id>', 'the campaign (default: the only one)', wholeNumber(1))
  .option('--subject <name>', 'the subject, when it has one campaign')
  .addOption(new Option('--format <name>', 'csv (the default) is mutant,relation,outcome').choices(['csv', 'json']))
  .option('--out <file>', 'write to this file instead of standard output')
  .action(async (flags: Flags) => {
    if (flags.json && flags.format === 'csv')
      throw new UserError('--json contradicts --format csv', { cure: 'Give one.' });
    const json = flags.json || (flags.format ?? flags.out?.split('.').at(-1)) === 'json';
    const matrix = await withStore(flags.db, {}, (db) => {
      if (flags.out !== undefined && existsSync(flags.out) && realpathSync(flags.out) === realpathSync(flags.db)) {
        throw new UserError('this is the store itself', { file: flags.out, cure: 'Name another file with --out.' });
      }
      return readMatrix(db, flags.campaign ?? onlyCampaign(db, flags.subject));
    });
    const { id, complete, incompleteReason } = matrix.campaign;
    if (!complete) warn(`Campaign ${id} is incomplete. ${incompleteReason ?? ''}`);
    await write((json ? matrixJson : matrixCsv)(matrix), flags.out);
  });
