import { existsSync } from 'node:fs';
import { Option } from 'commander';
import { checkSuite, type Checked, type CheckOptions } from '../../check/check.js';
import type { StoreReader } from '../../check/find-order.js';
import { unrankedAdvice } from '../../analysis/wording.js';
import { findSuite } from '../../runners/find-suite.js';
import type { CheckedRelation } from '../../model/check-report.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { checkSummary, resultLine } from '../../report/check-text.js';
import { recordCheck } from '../../store/checks.js';
import { writeOutputFile } from '../../system/output-file.js';
import { withChange } from '../analysis-flags.js';
import { defineCommand, duration, inform, printResult, warn, wholeNumber } from '../command.js';
import { withStore, type CommonFlags } from '../command.js';
import { withSubject } from '../subject-flags.js';

interface Flags extends CommonFlags, Omit<CheckOptions, 'budgetMs' | 'relations'> {
  budget?: number;
  relation?: string[];
  junit?: string;
  record: boolean;
}

/** A store that cannot be written, as in a read-only checkout, must not change the verdict. */
async function record(file: string, { report, signatures }: Checked): Promise<void> {
  await withStore(file, { create: true }, (db) => recordCheck(db, report, signatures)).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    warn(`the results were not recorded. ${error.message}`);
  });
}

export const command = withChange(
  withSubject(defineCommand('check', 'run the relations on the unmutated subject, best first')),
)
  .option('--top <n>', 'run only the first N relations, and any that are new', wholeNumber(1))
  .option('--budget <time>', 'start no relation that would end after this time, such as 30s', duration)
  .option('--bail', 'stop after the first relation that fails')
  .option('--order <file>', 'an order file (default: morphrank-order.json, or else the store)')
  .addOption(new Option('--strategy <name>', "use the store's order by this strategy").conflicts('order'))
  .option('--junit <file>', 'also write the results as JUnit XML')
  .option('--relation <name>', 'only this relation; may be repeated', (name, names: string[] = []) => [...names, name])
  .option('--input <n>', 'only this source input, from 1', wholeNumber(1))
  .option('--concurrency <n>', 'programs and Java: how many executions may run at a time (default: 1)', wholeNumber(1))
  .option('--no-record', 'keep the results out of the store')
  .action(async (path: string | undefined, flags: Flags) => {
    const suite = await findSuite(path, flags);
    const onResult = flags.json
      ? undefined
      : (result: CheckedRelation) => printResult({}, result, () => resultLine(result));
    const options = {
      ...flags,
      budgetMs: flags.budget,
      relations: flags.relation,
      onResult,
      onNote: inform,
      onWarning: warn,
    };
    const readStore: StoreReader = async (read) => (existsSync(flags.db) ? withStore(flags.db, {}, read) : undefined);
    const checked = await checkSuite(readStore, suite, options);
    const { report } = checked;
    if (!report.passed) process.exitCode = EXIT.failed;
    printResult(flags, report, () => checkSummary(report));
    if (flags.json && report.unranked.length > 0) warn(unrankedAdvice(report.unranked));
    if (flags.junit !== undefined)
      await writeOutputFile(flags.junit, (await import('../../report/junit-xml.js')).junitXml(report));
    // One input says nothing of a relation's time, and a replayed violation is on record already.
    if (flags.record && flags.input === undefined) await record(flags.db, checked);
  });
