// The flags that `prioritize` shares with `evaluate`, and with `check`.
import { Option, type Command } from 'commander';
import { defineCommand, wholeNumber } from './command.js';

export function defineAnalysis(name: string, description: string, formats: string[]): Command {
  const count = new Option('--count <what>', 'drop mutants that crash or time out, or count those as kills');
  const format = new Option('--format <format>', 'how to print the result').choices(['table', 'json', ...formats]);
  return defineCommand(name, description)
    .option('--subject <name>', 'the subject, when the store holds several')
    .option('--revision <name>', 'use this revision instead of the latest')
    .option('--engine <name>', "use only this engine's campaigns")
    .addOption(count.choices(['violations', 'any']).default('violations'))
    .option('--allow-incomplete', 'accept first-killer reports and unfinished runs')
    .option('--seed <n>', 'the seed for ties and all other random choices', wholeNumber(0), 1)
    .addOption(format.default('table').conflicts('json'));
}

export function withChange(command: Command): Command {
  return command
    .option('--since <ref>', 'order for the change of the working tree against this branch, tag or commit')
    .option('--changed <places>', 'order for a change at FILE:LINE[-LINE],…', (text, earlier: string[] = []) => [
      ...earlier,
      text,
    ]);
}
