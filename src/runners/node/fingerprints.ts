// Names all that a relation's cells depend on. A stored cell is reused only under the same fingerprint.
import { digest } from '../../model/digest.js';
import { MANIFEST } from '../../model/manifest.js';
import type { Baseline } from './baseline.js';
import { codeParts } from './code-parts.js';
import type { OpenSuite } from './open-suite.js';
import { OutsideFiles } from './outside-files.js';
import { traceOf } from './relation-run.js';

/** For each relation: its code and all that it shares, the packages and data files in use, the settings and the tools. */
export async function codeFingerprints(suite: OpenSuite, dataFiles: string[]): Promise<string[]> {
  const { project, relations, seed, cache, limits } = suite;
  const { entry, modules: compiled } = project.program;
  const isSuiteImported = Object.values(compiled).some(({ local }) => Object.values(local).includes(entry));
  const modules = [...project.files.keys()].sort().map((path) => {
    const { text, dialect } = project.files.get(path)!;
    const file = project.nameOf(path);
    const { kind, local } = compiled[path];
    const parts =
      kind === 'json' ? undefined : codeParts({ file, text }, path === entry && !isSuiteImported ? relations : []);
    const links = Object.entries(local).map(([specifier, target]) => [specifier, project.nameOf(target)]);
    return { parts, shared: digest(file, kind, dialect, links.sort(), parts?.shared ?? text) };
  });
  const code = modules.map(({ shared }) => shared);
  const tools = [MANIFEST.version, process.versions.node.split('.')[0]];
  const settings = [seed, cache, Object.entries(limits).map(String), project.settings];
  const shared = digest(tools, settings, code, await new OutsideFiles(project).hashes(dataFiles));
  return relations.map((name) =>
    digest(
      shared,
      name,
      modules.flatMap(({ parts }) => parts?.relations.get(name) ?? []),
    ),
  );
}

/** By source set, one fingerprint for each relation of the suite. */
export async function fingerprintRelations(suite: OpenSuite, baselines: Baseline[]): Promise<Map<string, string[]>> {
  const bySet = new Map<string, string[]>();
  for (const { set, inputKeys, runs, dataFiles } of baselines) {
    const code = await codeFingerprints(suite, dataFiles);
    // The trace catches some of what cannot be seen otherwise, such as an environment variable that alters an output.
    bySet.set(
      set,
      runs.map(({ record }, i) => digest(code[i], inputKeys, record.freshModules, traceOf(record))),
    );
  }
  return bySet;
}
