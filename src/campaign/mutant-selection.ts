// Which mutants a run is about: those of its engines, cut down by `--since` and `--sample`.
import { relative, sep } from 'node:path';
import type { Mutant, Scope } from '../model/campaign.js';
import { digest } from '../model/digest.js';
import type { Runner } from '../runners/runner.js';
import { changedLines } from '../system/git.js';

export interface EngineMutants {
  engine: string;
  scope: Scope;
  mutants: Mutant[];
}

/** Draws by a hash of each key, so that an edit elsewhere leaves most of a sample as it was. */
function sampleOf(mutants: Mutant[], size: number, seed: number): Mutant[] {
  const lots = mutants.map(({ key }) => digest(seed, key));
  const last = lots.toSorted()[size - 1];
  return mutants.filter((_, i) => lots[i] <= last);
}

/** A mutant with no source file in the project lies on no changed line. */
function onChangedLines(runner: Runner, mutants: Mutant[], since: string): Mutant[] {
  const { folder } = runner.subject;
  const paths = new Map<string | undefined, string>();
  for (const file of new Set(mutants.map(({ file }) => file))) {
    const path = file && runner.sourceOf(file)?.path;
    if (path) paths.set(file, relative(folder, path).split(sep).join('/'));
  }
  const isChanged = changedLines(folder, [...paths.values()], since);
  return mutants.filter(
    ({ file, line, endLine }) => paths.has(file) && [line, endLine].some((at) => at && isChanged(paths.get(file)!, at)),
  );
}

export async function selectMutants(
  runner: Runner,
  { engines, since, sample }: { engines: string[]; since?: string; sample?: number },
): Promise<EngineMutants[]> {
  const selected: EngineMutants[] = [];
  for (const engine of engines) {
    let mutants = await runner.mutants(engine);
    if (since !== undefined) mutants = onChangedLines(runner, mutants, since);
    const isSampled = sample !== undefined && sample < mutants.length;
    if (isSampled) mutants = sampleOf(mutants, sample, runner.subject.seed);
    selected.push({ engine, mutants, scope: since !== undefined ? 'since' : isSampled ? 'sample' : 'full' });
  }
  return selected;
}
