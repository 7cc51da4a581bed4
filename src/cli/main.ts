#!/usr/bin/env node
// Finds the command, runs it, and turns what it throws into an exit code.
import { readdirSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { MANIFEST } from '../model/manifest.js';
import { EXIT, UserError } from '../model/user-error.js';
import { inform } from './command.js';

async function main(): Promise<void> {
  const program = new Command('morphrank').description(MANIFEST.description).version(MANIFEST.version).exitOverride();
  const folder = new URL('commands/', import.meta.url);
  const names = readdirSync(folder).flatMap((file) => (file.endsWith('.js') ? file.slice(0, -3) : []));
  // Only the named command is loaded: a query should not wait for Stryker or a chart library.
  for (const name of names.includes(process.argv[2]) ? [process.argv[2]] : names) {
    const { command } = (await import(new URL(`${name}.js`, folder).href)) as { command: Command };
    program.addCommand(command.exitOverride());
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
// Whatever is stored was committed whole, and workers end with this process, so there is nothing to wait for.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(EXIT.interrupted));
// Past a limit on the size of files, a write should fail with a message, as on a full disk.
process.on('SIGXFSZ', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code === 'EPIPE') process.exit();
  throw new UserError(`cannot write the result: ${error.message}`);
});

await main().catch((error: unknown) => {
  process.exitCode = exitCodeOf(error);
});
