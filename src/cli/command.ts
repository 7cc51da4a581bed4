// What every command shares: the common flags, parsers of flag values, the store and the two output streams.
import { Command, InvalidArgumentError } from 'commander';
import type { CampaignSummary } from '../model/campaign.js';
import { CAMPAIGN_HEAD, campaignRow } from '../report/campaign-table.js';
import { formatTable, printable } from '../report/terminal.js';
import { DEFAULT_STORE, explainStoreError, openDatabase, type Db } from '../store/database.js';

export interface CommonFlags {
  db: string;
  json?: boolean;
}

export function defineCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option('--db <file>', 'the store', DEFAULT_STORE)
    .option('--json', 'print the result as JSON');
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

export async function withStore<T>(
  file: string,
  options: { create?: boolean },
  use: (db: Db) => T | Promise<T>,
): Promise<T> {
  const db = openDatabase(file, options);
  try {
    return await use(db);
  } catch (error) {
    throw explainStoreError(error, file);
  } finally {
    db.close();
  }
}

/** Prints the result: as JSON with `--json`, otherwise as the given text. */
export function printResult(flags: { json?: boolean }, result: unknown, text: () => string): void {
  process.stdout.write(`${printable(flags.json ? JSON.stringify(result, null, 2) : text())}\n`);
}

export function printCampaigns(flags: { json?: boolean }, campaigns: CampaignSummary[], extra: object = {}): void {
  printResult(flags, { campaigns, ...extra }, () => formatTable(CAMPAIGN_HEAD, campaigns.map(campaignRow)));
}

export function inform(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  inform(`warning: ${message}`);
}
