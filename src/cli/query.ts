// What the query commands share: the filters, and the choice between a table, JSON and CSV.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { formatCsv, printable, type Cell } from '../report/terminal.js';
import type { CampaignFilter } from '../store/campaigns.js';
import { defineCommand, printResult, type CommonFlags } from './command.js';

export interface QueryFlags extends CommonFlags, CampaignFilter {
  format: 'table' | 'json' | 'csv';
}

const DAY_MS = 86_400_000;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** Parses a date, a time or an age such as `30d` to the store's form. Without a zone it is UTC, as the tables are. */
function moment(text: string): string {
  const age = /^(\d{1,4})([dw])$/.exec(text);
  if (age) return new Date(Date.now() - Number(age[1]) * (age[2] === 'w' ? 7 : 1) * DAY_MS).toISOString();
  const [, day, time = '00:00', zone = 'Z'] = DATE.exec(text) ?? [];
  const parsed = new Date(`${day}T${time}${zone}`).toJSON() as string | null;
  // JavaScript reads 30 February as a day in March.
  if (parsed && new Date(day).toJSON().startsWith(day)) return parsed;
  throw new InvalidArgumentError(
    'Use a date such as 2026-03-31, a time such as 2026-03-31T14:00Z, or an age: 30d, 8w.',
  );
}

export function withFilters(command: Command): Command {
  return command
    .option('--subject <name>', 'only this subject')
    .option('--engine <name>', 'only this engine')
    .option('--sources <name>', 'only this source set')
    .option('--revision <name>', 'only this revision')
    .option('--after <date>', 'only campaigns made on or after this date, time or age (30d)', moment)
    .option('--before <date>', 'only campaigns made before this date, time or age', moment);
}

export function defineQuery(name: string, description: string): Command {
  const format = new Option('--format <format>', 'how to print the result').choices(['table', 'json', 'csv']);
  return withFilters(defineCommand(name, description)).addOption(format.default('table').conflicts('json'));
}

export function filterOf({ subject, engine, sources, revision, after, before }: CampaignFilter): CampaignFilter {
  return { subject, engine, sources, revision, after, before };
}

export interface Answer {
  json: () => unknown;
  /** With the header row. */
  csv: () => Cell[][];
  table: () => string;
}

export function printAnswer(flags: QueryFlags, answer: Answer): void {
  if (flags.format === 'csv') {
    const csv = formatCsv(answer.csv());
    // A file gets every character as it is, so that names read back unchanged.
    process.stdout.write(process.stdout.isTTY ? printable(csv) : csv);
    return;
  }
  const json = flags.json || flags.format === 'json';
  printResult({ json }, json && answer.json(), answer.table);
}

/** A header row and the named fields of each record. A list takes one cell, an item a line. */
export function csvRows<Row>(fields: readonly (keyof Row & string)[], records: Row[]): Cell[][] {
  const cell = (value: unknown): Cell => (Array.isArray(value) ? value.join('\n') : (value as Cell));
  return [[...fields], ...records.map((record) => fields.map((field) => cell(record[field])))];
}
