// Hashes a suite's code in three parts: the subject, each relation, and the rest.
import { digest } from '../../model/digest.js';
import type { Signatures } from '../runner.js';
import { writtenParts } from './code-parts.js';
import { readSource } from './compile/project.js';
import { filesToMutate, type OpenSuite } from './open-suite.js';

/** The same for `check` and for `run`. A suite with `program` mutates no module, so its runner hashes the subject. */
export async function signaturesOf(suite: OpenSuite): Promise<Signatures> {
  const { project } = suite;
  const mutated = new Set(await filesToMutate(suite));
  const textOf = (path: string): string => (project.files.get(path)?.text ?? readSource(path)).replaceAll('\r\n', '\n');
  const imported = new Set([project.program.entry]);
  for (const path of imported)
    if (!mutated.has(path)) for (const other of Object.values(project.program.modules[path].local)) imported.add(other);
  const parts = [...imported]
    .filter((path) => !mutated.has(path))
    .sort()
    .map((path) => {
      const file = { file: project.nameOf(path), text: textOf(path) };
      return path.endsWith('.json')
        ? { shared: [file.text], relations: undefined }
        : writtenParts(file, suite.relations);
    });
  const relations = new Map<string, string>();
  for (const name of suite.relations) {
    const own = parts.flatMap(({ relations }) => relations?.get(name) ?? []);
    if (own.length > 0) relations.set(name, digest(own));
  }
  return {
    subject: digest([...mutated].map((path) => [project.nameOf(path), textOf(path)])),
    harness: digest(parts.map(({ shared }) => shared)),
    relations,
  };
}
