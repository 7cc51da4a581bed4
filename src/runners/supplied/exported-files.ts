// Finds the place in a program's folder for the files that a Java mutation tool exported.
import { posix } from 'node:path';
import { UserError } from '../../model/user-error.js';
import type { ExportedFile } from './java-exports.js';
import { replacedBy } from './replacements.js';
import type { TargetFolder } from './target-folder.js';

export const isClassFile = (name: string): boolean => name.endsWith('.class');

export interface Placed {
  target: TargetFolder;
  /** By their names in the folder. */
  files: ExportedFile[];
}

/** Under the source or class root that holds one of them. A nested class may be new. */
function placedIn(target: TargetFolder, files: ExportedFile[]): Placed | undefined {
  for (const [path, file] of files) {
    const name = replacedBy(path, target, file);
    if (name === undefined) continue;
    const beside = (other: string): string =>
      posix.join(posix.dirname(name), posix.relative(posix.dirname(path), posix.dirname(other)), posix.basename(other));
    return { target, files: files.map(([other, content]) => [target.nameFor(content, beside(other)), content]) };
  }
  return undefined;
}

/** `java X.java` needs no build. But beside its class, a mutated source would change nothing. */
function uncompiled(target: TargetFolder, sources: ExportedFile[]): Placed | undefined {
  const compiled = sources.find(([path]) => target.endingIn(path.replace(/java$/, 'class')).length > 0);
  if (!compiled) return placedIn(target, sources);
  const cure = "Give the suite's `program` a `build`.";
  throw new UserError('this mutant is a source file, and nothing compiles it', { file: compiled[1], cure });
}

/** Sources go first where a build will compile them, and classes otherwise. `built` gives the folder after its build. */
export async function placeExported(
  files: ExportedFile[],
  target: TargetFolder,
  built?: () => Promise<TargetFolder>,
): Promise<Placed> {
  const [sources, classes] = [false, true].map((wanted) => files.filter(([name]) => isClassFile(name) === wanted));
  const placed =
    (built && placedIn(target, sources)) ??
    placedIn(target, classes) ??
    (built ? classes.length > 0 && placedIn(await built(), classes) : uncompiled(target, sources));
  if (placed) return placed;
  throw new UserError(`${target.path} holds no ${files[0][0]} for this mutant to replace`, {
    file: files[0][1],
    cure:
      sources.length > 0
        ? 'Name the folder that holds the sources, and a `build` that compiles them.'
        : 'If the class is in a jar, unpack it into the folder, and put that before the jar on the class path.',
  });
}
