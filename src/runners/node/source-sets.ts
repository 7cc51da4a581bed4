// The baselines of a run's source sets, and what they show about the files to mutate.
import { recordBaseline, type Baseline } from './baseline.js';
import type { OpenSuite } from './open-suite.js';
import { UserError } from '../../model/user-error.js';

/** A mutant takes effect only in a file that the suite loads through `import` or `require`. */
function unloadedWarnings({ project, file }: OpenSuite, mutated: string[], baselines: Baseline[]): string[] {
  const unloaded = mutated.filter((path) => !baselines.some(({ pass }) => pass.modules.includes(path)));
  const bypassed = unloaded.find((path) => baselines.some(({ dataFiles }) => dataFiles.includes(path)));
  if (bypassed) {
    throw new UserError(`${project.nameOf(bypassed)} is read in a way that no mutant would reach`, {
      file,
      cure: 'Load it with a plain `import` or `require`, or leave it out of `mutate`.',
    });
  }
  if (unloaded.length === mutated.length) {
    throw new UserError('the suite loads none of the files that `mutate` names', {
      file,
      cure: 'Import the subject from its source files, and not from a built copy or through another process.',
    });
  }
  const names = unloaded.map((path) => project.nameOf(path));
  const some = names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
  return names.length > 0 ? [`The suite never loads ${some}, so every mutant there is unreached.`] : [];
}

export async function recordBaselines(
  suite: OpenSuite,
  mutated: string[],
  sets: string[],
): Promise<{ baselines: Baseline[]; warnings: string[] }> {
  // All are awaited, so that the error is that of the first set and not of the quickest.
  const results = await Promise.allSettled(sets.map((set) => recordBaseline(suite, set)));
  const baselines = results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  const warnings = baselines.flatMap((baseline) => baseline.warnings);
  return { baselines, warnings: [...warnings, ...unloadedWarnings(suite, mutated, baselines)] };
}
