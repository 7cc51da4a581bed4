// `morphrank/vitest`: runs a suite's relations as Vitest tests, best first.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, test } from 'vitest';
import { followOrder } from '../../src/check/follow-order.js';
import { DEFAULT_ORDER_FILE, readOrderFile, type OrderFile } from '../../src/model/order-file.js';
import { UserError } from '../../src/model/user-error.js';
import { defineSuite, type Suite } from '../../src/suite/suite.js';
import { createRelationRunner } from './relation-runner.js';

export interface TestRelationsOptions {
  /**
   * A file from `morphrank prioritize --out`, or `false` for the suite's own order. Default: `morphrank-order.json` in
   * the working folder, if it is there and is of this subject.
   */
  order?: string | URL | false;
  /** Runs only this many relations, and skips the rest. Default: all. */
  top?: number;
  /** Skips the relations that have not started after this time. Default: no limit. */
  budgetMs?: number;
  /** The source sets to check. Default: all. */
  sources?: string | readonly string[];
  /** The time limit of each test. Default: Vitest's `testTimeout`. */
  timeoutMs?: number;
}

const OPTIONS = ['order', 'top', 'budgetMs', 'sources', 'timeoutMs'];

/** Registers a test for each relation, in a group named after the suite. Call it at the top of a test file. */
export function testRelations<Input, Output>(suite: Suite<Input, Output>, options: TestRelationsOptions = {}): void {
  defineSuite(suite);
  checkOptions(options);
  const { top = Infinity, budgetMs = Infinity, timeoutMs } = options;
  const runRelation = createRelationRunner(suite, chooseSets(Object.keys(suite.sources), options.sources));
  const { order, leftOut } = followOrder(Object.keys(suite.relations), findOrder(suite.name, options.order));

  // The order is the point, so it outranks `sequence.shuffle` and `sequence.concurrent`.
  describe(suite.name, { shuffle: false, concurrent: false }, () => {
    let start: number | undefined;
    for (const name of order.slice(0, top)) {
      test(name, { concurrent: false, ...(timeoutMs && { timeout: timeoutMs }) }, async (context) => {
        if (start !== undefined && performance.now() - start >= budgetMs) context.skip('the budget is spent');
        start ??= performance.now();
        if ((await runRelation(name, context.signal)) === 'skipped') context.skip('`assume` excluded every input');
      });
    }
    for (const name of [...order.slice(top), ...leftOut]) test.skip(name, () => {});
  });
}

function checkOptions(options: TestRelationsOptions): void {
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

function findOrder(subject: string, given: TestRelationsOptions['order']): OrderFile | undefined {
  if (given === false || (given === undefined && !existsSync(DEFAULT_ORDER_FILE))) return undefined;
  const file = typeof given === 'object' ? fileURLToPath(given.href) : String(given ?? DEFAULT_ORDER_FILE);
  const order = readOrderFile(file);
  if (order.subject === subject) return order;
  if (given === undefined) return undefined;
  throw new UserError(`this is the order of "${order.subject}", and the suite is "${subject}"`, {
    file,
    cure: 'Name the right file, or write it with `morphrank prioritize --subject NAME --out FILE`.',
  });
}
