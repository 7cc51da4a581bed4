// What the baselines show about the suite: idle relations, unsteady inputs, and files that it never loads.
import { UserError } from '../../model/user-error.js';
import type { Baseline } from './baseline.js';
import type { OpenSuite } from './open-suite.js';
import type { RelationRun } from './relation-run.js';

/** A relation that skips at least this share of its inputs says little. */
const MOSTLY = 0.8;

function idleWarnings({ set, relation, record: { checks } }: RelationRun): string[] {
  const skipped = checks.filter(({ outcome }) => outcome === 'skipped').length;
  if (skipped >= MOSTLY * checks.length) {
    const count = `${skipped} of the ${checks.length} inputs`;
    return [
      `"${relation}" skips ${count} of source set "${set}", so it can catch little. Add inputs that meet its assumption.`,
    ];
  }
  const isIdle = checks.every(({ calls }) => calls.length === 0);
  return isIdle ? [`"${relation}" never calls \`run\` on source set "${set}", so it gets no coverage.`] : [];
}

export function setWarnings({ set, runs, isUnsteady }: Baseline): string[] {
  const unsteady = `Source set "${set}" differs each time it is made, so this run cannot be replayed, resumed or reused. Draw from the \`random\` that its function gets.`;
  return [...runs.flatMap(idleWarnings), ...(isUnsteady ? [unsteady] : [])];
}

/** Throws when no mutant could have any effect. */
export function unloadedWarnings({ project, file }: OpenSuite, mutated: string[], baselines: Baseline[]): string[] {
  const used = new Set(
    baselines.flatMap(({ runs, dataFiles }) => [...dataFiles, ...runs.flatMap(({ record }) => record.modules)]),
  );
  const names = mutated.filter((path) => !used.has(path)).map((path) => project.nameOf(path));
  if (names.length === mutated.length) {
    throw new UserError('the suite loads none of the files that `mutate` names', {
      file,
      cure: 'Import the subject from its source files, and not from a built copy.',
    });
  }
  const some = names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
  return names.length > 0 ? [`The suite never loads ${some}, so every mutant there is unreached.`] : [];
}
