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

/** Sources go first where a build will compile them, and classes otherwise. `built` gives the folder after its build. */
export async function placeExported(
  files: ExportedFile[],
  target: TargetFolder,
  built?: () => Promise<TargetFolder>,
): Promise<Placed> {
  const [sources, classes] = [false, true].map((wanted) => files.filter(([name]) => isClassFile(name) === wanted));
  const [first, second] = built ? [sources, classes] : [classes, sources];
  const placed =
    placedIn(target, first) ??
    placedIn(target, second) ??
    (built && classes.length > 0 ? placedIn(await built(), classes) : undefined);
  if (placed) return placed;
  throw new UserError(`${target.path} holds no ${files[0][0]} for this mutant to replace`, {
    file: files[0][1],
    cure:
      sources.length > 0
        ? 'Name the folder that holds the sources, and a `build` that compiles them.'
        : 'If the class is in a jar, unpack it into the folder, and put that before the jar on the class path.',
  });
}
