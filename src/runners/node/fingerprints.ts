// Names all that a relation's cells depend on. A stored cell is reused only under the same fingerprint.
import { traceOf, type Baseline } from './baseline.js';
import type { OpenSuite } from './open-suite.js';
import { digest } from '../../model/digest.js';
import { MANIFEST } from '../../model/manifest.js';
import { codeParts } from './code-parts.js';
import { OutsideFiles } from './outside-files.js';

/** By source set, one fingerprint for each relation of the suite. */
export async function fingerprintRelations(
  suite: OpenSuite,
  mutated: string[],
  baselines: Baseline[],
): Promise<Map<string, string[]>> {
  const { project, relations, seed, cache, limits } = suite;
  const modules = [...project.files.keys()].sort().map((path) => {
    const { text, dialect } = project.files.get(path)!;
    const file = project.nameOf(path);
    const { kind, local } = project.program.modules[path];
    const parts = kind === 'json' ? undefined : codeParts({ file, text }, mutated.includes(path) ? [] : relations);
    const links = Object.entries(local).map(([specifier, target]) => [specifier, project.nameOf(target)]);
    return { parts, shared: digest(file, kind, dialect, links.sort(), parts?.shared ?? text) };
  });
  const code = modules.map(({ shared }) => shared);
  const tools = [MANIFEST.version, process.versions.node.split('.')[0]];
  const outside = new OutsideFiles(project);
  const bySet = new Map<string, string[]>();
  for (const { set, inputs, pass, dataFiles } of baselines) {
    const settings = [seed, cache, Object.entries(limits).map(String)];
    const shared = digest(
      tools,
      settings,
      code,
      await outside.hashes(dataFiles),
      inputs.map(({ key }) => key),
    );
    const ownCode = (name: string): string[] => modules.flatMap(({ parts }) => parts?.relations.get(name) ?? []);
    // The trace catches some of what cannot be seen otherwise, such as an environment variable that alters an output.
    bySet.set(
      set,
      relations.map((name) => digest(shared, name, ownCode(name), traceOf(pass, name))),
    );
  }
  return bySet;
}
