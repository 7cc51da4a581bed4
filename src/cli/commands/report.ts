import { dirname, join, resolve } from 'node:path';
import { Option } from 'commander';
import { gatherFindings, type FindingsOptions } from '../../queries/findings.js';
import { renderReport } from '../../report/html.js';
import { writeOutputFile } from '../../system/output-file.js';
import { stoppable } from '../../system/signals.js';
import { defineAnalysis } from '../analysis-flags.js';
import { printResult, warn, wholeNumber, withStore, type CommonFlags } from '../command.js';

export const command = defineAnalysis('report', 'write one HTML page that needs no network', [])
  .option('--out <file>', 'the page (default: report.html beside the store)')
  .option('--campaign <id>', 'report on this campaign instead of all current ones', wholeNumber(1))
  .addOption(new Option('--split <kind>', 'how to hold mutants out').choices(['engine', 'revision', 'location']))
  .option('--no-source', "leave the subject's code out of the page")
  .action(async ({ out, ...flags }: CommonFlags & FindingsOptions & { out?: string }) => {
    const file = resolve(out ?? join(dirname(flags.db), 'report.html'));
    const findings = await withStore(flags.db, {}, (db) => gatherFindings(db, flags));
    await writeOutputFile(file, await stoppable(() => renderReport(findings)));
    const { subject, matrices, evaluation } = findings;
    if ('missing' in evaluation) warn(`the report has no verdict: ${evaluation.missing}`);
    const campaigns = matrices.map(({ campaign }) => campaign.id);
    printResult(flags, { file, subject, campaigns }, () => `Report written to ${file}`);
  });
