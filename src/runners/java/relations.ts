// Finds the test methods that are relations, and names them as the importers do.
import { nameRelations } from '../../importers/relation-names.js';
import type { TestName } from '../../model/campaign.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { describeFailure } from './failure-text.js';
import { noTestMatches, type Module } from './modules.js';
import { isChosen, type Pattern } from './patterns.js';
import type { Pool } from './pool.js';
import type { Test } from './worker.js';

export interface Relation {
  name: string;
  module: Module;
  test: Test;
}

export const selectorOf = ({ className, method }: Test): string => `${className}#${method}`;

export function testNameOf(test: Test): TestName {
  return { name: selectorOf(test), className: test.className, method: test.method };
}

/** Sorted by class and method, since JUnit's own order is not meant to be relied on. */
export async function findRelations(
  pool: Pool,
  modules: Module[],
  { file, patterns, set, warn }: { file: string; patterns: Pattern[]; set: string; warn(message: string): void },
): Promise<Relation[]> {
  const found = new Map<string, Omit<Relation, 'name'>>();
  const results = await Promise.all(
    modules.map((module) => pool.use((seat) => seat.with(module, (worker) => worker.discover(module.candidates, set)))),
  );
  results.forEach((result, i) => {
    const module = modules[i];
    if (result.outcome !== 'skipped') {
      const cause = `JUnit cannot list the tests:\n${describeFailure(result).text}\n`;
      throw new UserError(cause, { file, cure: 'Make `mvn test` pass first.', exitCode: EXIT.baseline });
    }
    for (const test of result.tests!.filter(({ className, method }) => isChosen(patterns, className, method))) {
      const known = found.get(selectorOf(test));
      if (!known) found.set(selectorOf(test), { module, test });
      else if (known.module === module) known.test.ids = [...new Set([...known.test.ids, ...test.ids])];
      else {
        const cure = 'Rename one of the classes, or run in the folder of one module.';
        throw new UserError(`two modules have the test ${selectorOf(test)}`, { file, cure });
      }
    }
  });
  if (found.size === 0) throw noTestMatches(file, patterns, []);
  const relations = [...found.keys()].sort().map((selector) => found.get(selector)!);
  const tests = relations.map(({ test }) => testNameOf(test));
  const names = nameRelations(tests, { per: 'method' }, { warn, inform: warn });
  return relations.map((relation, i) => ({ ...relation, name: names[i]! }));
}
