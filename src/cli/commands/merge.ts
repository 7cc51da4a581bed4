import { existsSync } from 'node:fs';
import { mergeStores } from '../../campaign/merge.js';
import { UserError } from '../../model/user-error.js';
import { expandPatterns } from '../../system/expand-patterns.js';
import { defineCommand, printCampaigns, withStore, type CommonFlags } from '../command.js';

export const command = defineCommand('merge', 'join the stores of shards')
  .argument('<stores...>', 'the stores that `run --shard` wrote, or globs for them')
  .action(async (patterns: string[], flags: CommonFlags) => {
    const files = await expandPatterns(patterns);
    const absent = files.find((file) => !existsSync(file));
    if (absent !== undefined) {
      throw new UserError('there is no such store', {
        file: absent,
        cure: 'Check that its shard ran. Nothing was merged.',
      });
    }
    const { campaigns, missing } = await withStore(flags.db, { create: true }, (db) => mergeStores(db, files));
    printCampaigns(flags, campaigns, { missing });
    if (missing.length === 0) return;
    const [shards, them] =
      missing.length === 1 ? [`shard ${missing} is`, 'it'] : [`shards ${missing.join(', ')} are`, 'them'];
    const cure = `The rest is kept. Run ${them} to the end, and merge again.`;
    throw new UserError(`${shards} missing or unfinished`, { file: flags.db, cure });
  });
