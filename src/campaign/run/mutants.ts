// Which mutants a run is about: those of its engines, cut down by `--since` and `--sample`.
import type { OpenSuite } from '../../execution/open-suite.js';
import type { Scope } from '../../model/campaign.js';
import { digest } from '../../model/digest.js';
import type { SourceFile, SourceMutant } from '../../model/source-mutant.js';
import { changedLines } from '../git.js';

/** Loaded on demand: Stryker's instrumenter takes a while. */
const ENGINES: Record<string, (files: SourceFile[]) => Promise<SourceMutant[]>> = {
  stryker: async (files) => (await import('../../mutation/stryker-engine.js')).strykerMutants(files),
  classic: async (files) => (await import('../../mutation/classic-engine.js')).classicMutants(files),
};

export const ENGINE_NAMES = Object.keys(ENGINES);

export interface EngineMutants {
  engine: string;
  scope: Scope;
  mutants: SourceMutant[];
}

/** Draws by a hash of each key, so that an edit elsewhere leaves most of a sample as it was. */
function sampleOf(mutants: SourceMutant[], size: number, seed: number): SourceMutant[] {
  const lots = mutants.map(({ key }) => digest(seed, key));
  const last = lots.toSorted()[size - 1];
  return mutants.filter((_, i) => lots[i] <= last);
}

export async function selectMutants(
  { project, seed }: OpenSuite,
  paths: string[],
  { engines, since, sample }: { engines: string[]; since?: string; sample?: number },
): Promise<EngineMutants[]> {
  const files = paths.map((path) => ({ file: project.nameOf(path), text: project.files.get(path)!.text }));
  const isChanged = since === undefined ? undefined : await changedLines(project.folder, files, since);
  const selected: EngineMutants[] = [];
  for (const engine of engines) {
    let mutants = await ENGINES[engine](files);
    if (isChanged)
      mutants = mutants.filter(({ file, line, endLine }) => isChanged(file, line) || isChanged(file, endLine));
    const isSampled = sample !== undefined && sample < mutants.length;
    if (isSampled) mutants = sampleOf(mutants, sample, seed);
    selected.push({ engine, mutants, scope: isChanged ? 'since' : isSampled ? 'sample' : 'full' });
  }
  return selected;
}
