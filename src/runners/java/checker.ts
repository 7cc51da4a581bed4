// Runs relations on the unmutated subject for `check`, each with classes of its own.
import type { CheckedRelation } from '../../model/check-report.js';
import { hasFailed } from '../../model/outcome.js';
import { shellWord } from '../../system/shell-words.js';
import type { Checker, RunnerOptions } from '../runner.js';
import { describeFailure } from './failure-text.js';
import type { Module } from './modules.js';
import type { Pool, Seat } from './pool.js';
import type { Relation } from './relations.js';
import type { Execution, Result } from './worker.js';

const WHAT = { violated: 'is violated', timeout: 'timed out' } as Record<string, string | undefined>;

function replayCommand(
  file: string,
  { tests, classes, classpath, sources, seed }: RunnerOptions,
  name: string,
  set: string,
): string {
  const flags = Object.entries({ relation: name, tests, classes, classpath, seed, sources: sources && set });
  const words = flags.flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, String(value)]));
  return ['morphrank', 'check', file, ...words].map(shellWord).join(' ');
}

/** An earlier relation may have bound a native library to its own classes, which only a new JVM undoes. */
async function checkOn(seat: Seat, module: Module, execution: Execution): Promise<Result> {
  const result = await seat.run(module, execution);
  return result.trace?.includes('in another classloader') ? seat.run(module, execution, true) : result;
}

export function checkerOf(
  pool: Pool,
  file: string,
  relations: Relation[],
  sets: string[],
  options: RunnerOptions,
): Checker {
  const check = async ({ name, module, test }: Relation, set: string): Promise<CheckedRelation['sources'][0]> => {
    const result = await pool.use((seat) => checkOn(seat, module, { test, set, limits: {}, explain: true }));
    const outcome = result.outcome === 'nonviable' ? 'crashed' : result.outcome;
    const checked = { sources: set, outcome, timeMs: result.ms };
    if (!hasFailed(outcome)) return checked;
    const { message, text } = describeFailure(result);
    const replay = replayCommand(file, options, name, set);
    const heading = `"${name}" ${WHAT[outcome] ?? outcome}${options.sources ? ` on source set "${set}"` : ''}:`;
    return {
      ...checked,
      failure: { input: 1, message, replay, text: `${heading}\n${text}\n  Replay it with: ${replay}` },
    };
  };
  return async (name) => {
    const relation = relations.find((relation) => relation.name === name)!;
    const results = [];
    for (const set of sets) results.push(await check(relation, set));
    return results;
  };
}
