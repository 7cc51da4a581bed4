// `morphrank/vitest`: runs a suite's relations as Vitest tests, best first.
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { unrankedAdvice } from '../../src/analysis/wording.js';
import { followOrder, readKnownOrder, type KnownOrder } from '../../src/check/follow-order.js';
import { DEFAULT_ORDER_FILE } from '../../src/model/order-file.js';
import { UserError } from '../../src/model/user-error.js';
import { changeLines } from '../../src/report/change-text.js';
import { printable } from '../../src/report/printable.js';
import { defineSuite, type Suite } from '../../src/suite/suite.js';
import { findUpwards } from '../../src/system/project.js';
import { createRelationRunner } from './relation-runner.js';
import { relationSignatures } from './relation-signatures.js';

export interface TestRelationsOptions {
  /**
   * A file from `morphrank prioritize --out`, or `false` for the suite's own order. Default: `morphrank-order.json` in
   * the working folder or above it, if it is there and is of this subject.
   */
  order?: string | URL | false;
  /** Orders for the change of the working tree against this branch, tag or commit. Default, or if empty: the fixed order. */
  since?: string;
  /** Runs this many of the ranked relations, and any that are new or edited, and skips the rest. Default: all. */
  top?: number;
  /** Skips the relations that have not started after this time. Default: no limit. */
  budgetMs?: number;
  /** The source sets to check. Default: all. */
  sources?: string | readonly string[];
  /** The time limit of each test. Default: Vitest's `testTimeout`. */
  timeoutMs?: number;
}

const OPTIONS = ['order', 'since', 'top', 'budgetMs', 'sources', 'timeoutMs'];

/** Registers a test for each relation, in a group named after the suite. Call it at the top of a test file. */
export function testRelations<Input, Output>(suite: Suite<Input, Output>, options: TestRelationsOptions = {}): void {
  defineSuite(suite);
  checkOptions(options);
  const { top, since, budgetMs = Infinity, timeoutMs } = options;
  const runRelation = createRelationRunner(suite, chooseSets(Object.keys(suite.sources), options.sources));
  const [names, known] = [Object.keys(suite.relations), findOrder(suite.name, options.order)];
  const tell = (line: string): void => console.warn(printable(`morphrank: ${line}`));
  const { run, best, beyondTop, leftOut, unranked, change } = followOrder(names, known, {
    top,
    since: since || undefined,
    signatures: signaturesOfNew(names, known),
    onWarning: tell,
  });
  if (change) changeLines(change).forEach(tell);
  if (unranked.length > 0) tell(unrankedAdvice(unranked));

  // The order is the point, so it outranks `sequence.shuffle` and `sequence.concurrent`.
  describe(suite.name, { shuffle: false, concurrent: false }, () => {
    let start: number | undefined;
    for (const name of run) {
      test(name, { concurrent: false, ...(timeoutMs && { timeout: timeoutMs }) }, async (context) => {
        const isSpent = start !== undefined && performance.now() - start >= budgetMs;
        if (isSpent && name !== best) context.skip('the budget is spent');
        start ??= performance.now();
        if ((await runRelation(name, context.signal)) === 'skipped') context.skip('`assume` excluded every input');
      });
    }
    for (const name of [...beyondTop, ...leftOut]) test.skip(name, () => {});
  });
}

/** Source is read only when the order lacks a name, which may be a new one for a relation that it knows. */
function signaturesOfNew(names: string[], known: KnownOrder | undefined): Map<string, string> | undefined {
  const added = names.filter((name) => known?.signatures?.every(({ relation }) => relation !== name));
  const { testPath } = expect.getState();
  if (added.length === 0 || testPath === undefined) return undefined;
  return new Map([...relationSignatures(testPath, names)].filter(([name]) => added.includes(name)));
}

function checkOptions(options: TestRelationsOptions): void {
  if (options.since !== undefined && typeof options.since !== 'string') {
    throw new UserError('`since` is no text', { cure: 'Name a branch, tag or commit.' });
  }
  for (const key of Object.keys(options)) {
    if (!OPTIONS.includes(key)) {
      throw new UserError(`testRelations has no option "${key}"`, { cure: `Use ${OPTIONS.join(', ')}.` });
    }
  }
  for (const key of ['top', 'budgetMs', 'timeoutMs'] as const) {
    const value = options[key];
    if (value === undefined || (typeof value === 'number' && value >= 1 && Math.floor(value) === value)) continue;
    throw new UserError(`\`${key}\` is ${typeof value === 'string' ? `the text "${value}"` : value}`, {
      cure: 'Use a whole number from 1 up.',
    });
  }
}

function chooseSets(known: string[], wanted: string | readonly string[] = known): string[] {
  const sets = [...new Set([wanted].flat())];
  const cure = `Choose from ${known.join(', ')}.`;
  if (sets.length === 0) throw new UserError('`sources` is empty', { cure });
  for (const set of sets) if (!known.includes(set)) throw new UserError(`there is no source set "${set}"`, { cure });
  return sets;
}

function findOrder(subject: string, given: TestRelationsOptions['order']): KnownOrder | undefined {
  const named = given ?? findUpwards(DEFAULT_ORDER_FILE);
  if (named === false || named === undefined) return undefined;
  const file = typeof named === 'object' ? fileURLToPath(named.href) : String(named);
  const order = readKnownOrder(file);
  if (order.subject === subject) return order;
  if (given === undefined) return undefined;
  throw new UserError(`this is the order of "${order.subject}", and the suite is "${subject}"`, {
    file,
    cure: 'Name the right file, or write it with `morphrank prioritize --subject NAME --out FILE`.',
  });
}
