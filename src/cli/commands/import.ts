import { InvalidArgumentError, Option } from 'commander';
import { FORMAT_NAMES } from '../../importers/formats.js';
import { ROW_KINDS } from '../../importers/formats/table/options.js';
import { importMeasures } from '../../importers/import-measures.js';
import { readReports } from '../../importers/import-reports.js';
import type { ImportOptions, MeasureOptions } from '../../importers/options.js';
import { RELATION_UNITS } from '../../importers/relation-names.js';
import { UserError } from '../../model/user-error.js';
import { expandPatterns } from '../../system/expand-patterns.js';
import {
  defineCommand,
  inform,
  nameList,
  printCampaigns,
  warn,
  wholeNumber,
  withStore,
  type CommonFlags,
} from '../command.js';

type Flags = CommonFlags & ImportOptions & MeasureOptions & { into?: number };

function name(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('A name cannot be blank.');
  return text;
}

export const command = defineCommand(
  'import',
  'store the report of a mutation tool, or a table of kills, as a campaign',
)
  .argument('<paths...>', 'reports, or folders to search for them')
  .option('--subject <name>', "the program under test (default: the store's only one, or this folder's name)", name)
  .option('--revision <name>', 'its version (default: the current Git commit)', name)
  .option('--sources <name>', 'the source set that the tests ran on (default: "default")', name)
  .option('--engine <name>', 'what made the mutants (default: the tool that wrote the report)', name)
  .addOption(new Option('--format <name>', 'the format (default: recognised by content)').choices(FORMAT_NAMES))
  .addOption(new Option('--relation-per <unit>', 'what makes one relation (default: method)').choices(RELATION_UNITS))
  .option(
    '--relation-pattern <regex>',
    "name each test's relation by the first group; leave out tests that do not match",
  )
  .option('--relation-map <file>', 'a table of test,relation')
  .option('--columns <names>', "the table's relations, or the heading above a group of them", nameList)
  .addOption(
    new Option('--rows <kind>', "what the table's rows are (default: found from its names)").choices(ROW_KINDS),
  )
  .option('--kill-marks <marks>', 'the marks that stand for a kill in the table (default: the usual ones)', nameList)
  .option('--sheet <name>', 'the sheet of an .xlsx workbook, by name or number (default: the only one)', name)
  .addOption(
    new Option('--into <id>', 'add coverage or timings to this campaign')
      .argParser(wholeNumber(1))
      .conflicts(['revision', 'sources', 'engine', 'format', 'columns', 'rows', 'killMarks']),
  )
  .option('--relation <name>', 'with --into: the relation that the files belong to (default: found by name)', name)
  .option('--encoding <name>', 'the code page of files that are not Unicode (default: windows-1252)')
  .action(async (patterns: string[], flags: Flags) => {
    const paths = await expandPatterns(patterns);
    const options = { ...flags, onWarning: warn, onNote: inform };
    const { into } = flags;
    if (into !== undefined) {
      const { campaign, added } = await withStore(flags.db, {}, (db) => importMeasures(db, into, paths, options));
      return printCampaigns(flags, [campaign], { added });
    }
    if (flags.relation !== undefined) {
      throw new UserError('--relation goes with --into', { cure: 'To group tests, use --relation-pattern.' });
    }
    const { campaign, created } = await withStore(flags.db, { create: true }, await readReports(paths, options));
    if (!created)
      inform(`Already imported as campaign ${campaign.id}. To store it again, give another --revision or --sources.`);
    printCampaigns(flags, [campaign], { created });
  });
