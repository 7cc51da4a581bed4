// Sorts mutants into the source texts that they were made from.
import type { CampaignSource } from '../model/source-place.js';
import { fileOf } from './blind-spots.js';
import type { MergedMutant } from './merged-mutants.js';

/** One text of a file. Engines that last ran at different revisions may each have their own. */
export interface MutatedFile {
  file: string;
  revision: string;
  /** Left out where the store does not hold it. */
  text?: string;
  mutants: MergedMutant[];
}

export function mutatedFiles(mutants: MergedMutant[], sources: CampaignSource[]): MutatedFile[] {
  const sourceOf = new Map(
    sources.flatMap((source) => source.campaigns.map((id) => [`${id}\0${source.file}`, source] as const)),
  );
  const files = new Map<CampaignSource | string, MutatedFile>();
  for (const merged of mutants) {
    const [file, { id, revision }] = [fileOf(merged.mutant), merged.rows[0].matrix.campaign];
    const source = sourceOf.get(`${id}\0${file}`);
    if (files.get(source ?? file)?.mutants.push(merged)) continue;
    files.set(source ?? file, { file, revision, text: source?.text, mutants: [merged] });
  }
  return [...files.values()];
}
