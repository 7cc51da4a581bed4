// The two kinds of mutant that a JavaScript suite runs, and the modules that put one in force.
import type { SourceMutant } from '../../model/source-mutant.js';
import { UserError } from '../../model/user-error.js';
import type { SuppliedMutant } from '../supplied/supplied-mutant.js';
import { isCompilable } from './compile/module-kind.js';
import { decodeSource, type Project } from './compile/project.js';
import type { CompiledModule, Modules } from './program.js';

export type NodeMutant = SourceMutant | SuppliedMutant;

export const isEdit = (mutant: NodeMutant): mutant is SourceMutant => 'edit' in mutant;

/** The new content of each file that the mutant changes. Null removes the file. The suite judges, and is never changed. */
function filesOf(project: Project, mutant: SuppliedMutant): [string, Uint8Array | null][] {
  const files = [...mutant.files()].map(([name, bytes]): [string, Uint8Array | null] => [
    project.pathFromRoot(name),
    bytes,
  ]);
  return files.filter(([path]) => path !== project.program.entry);
}

export function pathsOf(project: Project, mutant: NodeMutant): string[] {
  return isEdit(mutant) ? [project.pathOf(mutant.file)] : filesOf(project, mutant).map(([path]) => path);
}

async function editedModules(project: Project, { file, edit }: SourceMutant): Promise<Modules> {
  const path = project.pathOf(file);
  const original = project.files.get(path)!.text;
  const text = original.slice(0, edit.start) + edit.text + original.slice(edit.end);
  return { [path]: { ...(await project.variant(path, text)), content: text } };
}

/** Fails where it is loaded, and only there. */
function unloadable(path: string, content: Uint8Array | null): CompiledModule {
  const code = `throw new Error(${JSON.stringify(`${path} cannot be loaded`)})`;
  return { kind: 'cjs', code, isCompiled: false, nodeInterop: false, local: {}, renamed: {}, imported: {}, content };
}

async function suppliedModules(project: Project, mutant: SuppliedMutant): Promise<Modules> {
  const files = filesOf(project, mutant);
  const code = files.flatMap(([path, bytes]): [string, string][] =>
    bytes && isCompilable(path) ? [[path, decodeSource(Buffer.from(bytes))]] : [],
  );
  const compiled = await project.variants(new Map(code));
  return Object.fromEntries(
    files.map(([path, content]) => [path, compiled[path] ? { ...compiled[path], content } : unloadable(path, content)]),
  );
}

/** Nothing if the mutant does not compile. */
export async function modulesOf(project: Project, mutant: NodeMutant): Promise<Modules | undefined> {
  try {
    return await (isEdit(mutant) ? editedModules(project, mutant) : suppliedModules(project, mutant));
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
