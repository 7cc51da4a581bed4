// Times the relations, and measures their coverage with JaCoCo.
import type { Coverage } from '../../model/campaign.js';
import { timeWarm, type Timing } from '../timing.js';
import { refusal, unmutated, type Column, type Context } from './baseline.js';
import type { Module } from './modules.js';
import type { Seat } from './pool.js';
import type { Classes, Tools } from './tools.js';
import type { Execution, Result } from './worker.js';

const BRANCH_CAVEAT = 'JaCoCo counts the branches taken on each line, and does not say which they are.';

async function runPlain(context: Context, seat: Seat, column: Column, settings: Partial<Execution>): Promise<Result> {
  const result = await seat.run(column.relation.module, { ...unmutated(column), ...settings }, column.needsOwnJvm);
  if (result.outcome !== 'held' && result.outcome !== 'skipped') throw refusal(context, column, result, true);
  return result;
}

/** One at a time, in one JVM, with no probe in the code. They take turns, so all gain alike as the JVM warms up. */
export function timeRelations(context: Context, columns: Column[]): Promise<Timing[]> {
  return context.pool.use((seat) => {
    let turn = Promise.resolve(0);
    const once = (column: Column): Promise<number> =>
      (turn = turn.then(async () => (await runPlain(context, seat, column, { ahead: column.warm?.ahead })).ms));
    return Promise.all(columns.map((column) => timeWarm(() => once(column))));
  });
}

/** Each relation loads the classes anew, and so is credited with the initialisers and caches that it needs. */
export async function measureCoverage(context: Context, tools: Tools, columns: Column[]): Promise<Coverage[]> {
  const instrumented = new Map<Module, Classes>();
  for (const module of new Set(columns.map(({ relation }) => relation.module))) {
    const { classpath, subject } = module.code;
    instrumented.set(module, await tools.ask('addCoverage', { classpath, classes: subject }));
  }
  const covered = await Promise.all(
    columns.map(async (column) => {
      const { module } = column.relation;
      const classes = instrumented.get(module);
      const { probes = {} } = await context.pool.use((seat) => runPlain(context, seat, column, { classes }));
      return tools.ask('readCoverage', { classpath: module.code.classpath, probes });
    }),
  );
  const itemsOf = (name: (line: (typeof covered)[0][0]) => string | string[]): Coverage['items'] =>
    new Map(columns.map(({ relation }, i) => [relation.name, covered[i].flatMap(name)]));
  const branches = itemsOf(([file, line, length]) => Array.from({ length }, (_, taken) => `${file}:${line}#${taken}`));
  return [
    { kind: 'statement', caveat: null, items: itemsOf(([file, line]) => `${file}:${line}`) },
    { kind: 'branch', caveat: BRANCH_CAVEAT, items: branches },
  ];
}
