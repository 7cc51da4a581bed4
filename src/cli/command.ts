// What every command shares: the common flags, parsers of flag values, the store and the printing of results.
import { Command, InvalidArgumentError, Option } from 'commander';
import type { CampaignSummary } from '../model/campaign.js';
import { CAMPAIGN_HEAD, campaignRow } from '../report/campaign-table.js';
import { formatTable, printable } from '../report/terminal.js';
import { DEFAULT_STORE, findStore } from '../store/database.js';
import { guardOutput } from '../system/output-guard.js';

export { inform, printPieces, warn } from './streams.js';
export { withStore } from './with-store.js';

export interface CommonFlags {
  db: string;
  json?: boolean;
}

/** Refuses, before any work is done, an output file that is the store or another file that the command was given. */
function guardOutputs(command: Command): void {
  const { db, out, junit, order } = command.opts<CommonFlags & Partial<Record<'out' | 'junit' | 'order', string>>>();
  const inUse = { store: db, inputs: command.args.concat(order ?? []) };
  for (const file of [out, junit]) if (file !== undefined) guardOutput(file, inUse);
}

export function defineCommand(name: string, description: string): Command {
  const store = new Option('--db <file>', 'the store');
  return new Command(name)
    .description(description)
    .addOption(store.default(findStore(), `${DEFAULT_STORE}, here or above in the project`))
    .option('--json', 'print the result as JSON')
    .hook('preAction', guardOutputs);
}

/** Parses a flag's value as a whole number of at least `least`. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^-?\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Use a whole number from ${least} up.`);
  };
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };

/** Parses a flag's value, such as `30s`, to milliseconds. */
export function duration(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(ms|s|m|min|h)$/.exec(text);
  if (match) return Number(match[1]) * UNIT_MS[match[2]];
  throw new InvalidArgumentError('Use a number with a unit, such as 500ms, 30s, 5m or 1h.');
}

/** Parses a flag that takes names, separated by commas or given repeatedly. */
export function nameList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

/** Prints the result: as JSON with `--json`, otherwise as the given text. */
export function printResult(flags: { json?: boolean }, result: unknown, text: () => string): void {
  process.stdout.write(`${printable(flags.json ? JSON.stringify(result, null, 2) : text())}\n`);
}

export function printCampaigns(flags: { json?: boolean }, campaigns: CampaignSummary[], extra: object = {}): void {
  printResult(flags, { campaigns, ...extra }, () => formatTable(CAMPAIGN_HEAD, campaigns.map(campaignRow)));
}
