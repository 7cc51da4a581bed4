// Mutants that are whole files: which file of the program each one replaces.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { listed } from '../../importers/wording.js';
import { UserError } from '../../model/user-error.js';
import { isWithin, type TargetFolder } from './target-folder.js';

/** What file managers, archivers and version control leave in folders. */
export const isLitter = (name: string): boolean =>
  /^(\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|__MACOSX|__pycache__|\.git|\.gitkeep)$/.test(name);

/** As universalmutator names its files: `total.mutant.12.c` replaces `total.c`. */
export function originalNameOf(file: string): string | undefined {
  const [, stem, extension = ''] = /^(.+)\.mutant\.\d+(\.[^.]+)?$/.exec(basename(file)) ?? [];
  return stem && stem + extension;
}

/** Their paths from the folder. `root` holds all the mutants, and no link may lead out of it. */
export function filesUnder(folder: string, root: string, way = ''): string[] {
  return readdirSync(join(folder, way), { withFileTypes: true }).flatMap((entry) => {
    const name = posix.join(way, entry.name);
    if (isLitter(entry.name)) return [];
    if (entry.isDirectory()) return filesUnder(folder, root, name);
    if (!entry.isSymbolicLink()) return entry.isFile() ? name : [];
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isFile() && isWithin(realpathSync(root), realpathSync(path)))
      return name;
    const cure = 'Put the file itself there.';
    throw new UserError(`the link ${name} leaves the folder of mutants, or leads to no file`, { file: folder, cure });
  });
}

/** The file that a path replaces, which may lie deeper in the folder. Nothing if there is none. */
export function replacedBy(path: string, target: TargetFolder, mutant: string): string | undefined {
  const exact = target.readingsOf(path).find((reading) => target.isFile(reading));
  if (exact !== undefined) return target.nameFor(mutant, exact);
  const deeper = target.endingIn(path);
  if (deeper.length <= 1) return deeper[0];
  throw new UserError(`${path} could replace any of ${listed(deeper, 3)}`, {
    file: mutant,
    cure: "Give it its whole path within the mutant's folder, or keep just one of them in the program's.",
  });
}
