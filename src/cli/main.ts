#!/usr/bin/env node
// Finds the command, runs it, and turns what it throws into an exit code.
import { readdirSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { MANIFEST } from '../model/manifest.js';
import { EXIT, UserError } from '../model/user-error.js';
import { exitOnSignals } from '../system/signals.js';
import { inform, outliveReaders } from './streams.js';

/** What `--help` says of each file in commands/, in the order of use. */
const SUMMARIES: Record<string, string> = {
  init: 'write a starter suite',
  run: 'run every relation on every mutant',
  import: "store a mutation tool's report, or a table of kills",
  merge: 'join the stores of shards',
  evaluate: 'judge the strategies on mutants that they did not learn from',
  prioritize: 'print the order in which to run the relations',
  check: 'run the relations on the unmutated subject, best first',
  report: 'write one HTML page that needs no network',
  campaigns: 'list the stored campaigns',
  mutants: 'list mutants and what became of them',
  explain: 'show a mutant in its code, and an input that exposes it',
  history: 'follow the relations, or one mutant, over revisions',
  diff: 'compare two campaigns or revisions',
  sql: 'run a read-only query',
  export: 'write a kill matrix, or a standard mutation-testing report',
  delete: 'delete campaigns by id',
  prune: 'delete old campaigns',
};

async function main(): Promise<void> {
  const program = new Command('morphrank').description(MANIFEST.description).version(MANIFEST.version).exitOverride();
  const folder = new URL('commands/', import.meta.url);
  const files = readdirSync(folder);
  // Only the named command is loaded: neither help nor a query should wait for Stryker or a chart library.
  const named = process.argv.slice(2).find((word) => word !== 'help' && word !== '--');
  for (const [name, summary] of Object.entries(SUMMARIES)) {
    if (!files.includes(`${name}.js`)) continue;
    const { command } = (
      name === named ? await import(new URL(`${name}.js`, folder).href) : { command: new Command(name) }
    ) as { command: Command };
    program.addCommand(command.summary(summary).exitOverride());
  }
  await program.parseAsync();
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  if (error instanceof UserError) {
    inform(`error: ${error.message}`);
    return error.exitCode;
  }
  inform(`This is a bug in morphrank:\n${error instanceof Error ? error.stack : String(error)}`);
  return EXIT.bug;
}

process.on('uncaughtException', (error) => process.exit(exitCodeOf(error)));
// Past a limit on the size of files, a write should fail with a message, as on a full disk.
process.on('SIGXFSZ', () => {});
exitOnSignals();
outliveReaders();

await main().catch((error: unknown) => {
  process.exitCode = exitCodeOf(error);
});
