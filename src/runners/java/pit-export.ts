// Writes PIT's mutants of some classes to a folder, for a subject that is run as a program.
import { resolve } from 'node:path';
import { digest } from '../../model/digest.js';
import { namePitMutations } from '../../importers/formats/pit-mutants.js';
import { findJdk } from './jdk.js';
import { Maven } from './maven.js';
import { isChosen, patternsOf } from './patterns.js';
import { Tools } from './tools.js';

export interface PitExport {
  classpath: string[];
  /** As for --classes. */
  classes: string[];
  folder: string;
  /** Draws so many. A larger draw holds every smaller one. */
  sample?: number;
}

/** In the layout that `readJavaExport` reads. Returns how many mutants PIT made, and how many were written. */
export async function exportPitMutants(request: PitExport): Promise<{ made: number; written: number }> {
  const jdk = await findJdk();
  const tools = await Tools.start(jdk, new Maven(jdk, process.cwd(), undefined, {}), 1);
  try {
    const classpath = request.classpath.map((path) => resolve(path));
    const patterns = patternsOf(request.classes, '*');
    const names = Object.values(await tools.ask('listClasses', { classpath })).flat();
    const mutations = await tools.ask('pitMutations', {
      classpath,
      classes: names.filter((name) => isChosen(patterns, name)),
    });
    const lots = namePitMutations(mutations).map(([{ key }, { number }]) => ({ lot: digest(key), number }));
    const drawn = lots.sort((a, b) => (a.lot < b.lot ? -1 : 1)).slice(0, request.sample);
    await Promise.all(drawn.map(({ number }) => tools.ask('pitExport', { number, folder: resolve(request.folder) })));
    return { made: mutations.length, written: drawn.length };
  } finally {
    await tools.close();
  }
}
