// What a file's name and the package around it say about it, and which file a loosely written path means.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, UserError } from '../../../model/user-error.js';

export const isCompilable = (path: string): boolean => /\.(json|[cm]?[jt]s|[jt]sx)$/.test(path);
export const needsCompiling = (path: string): boolean => /\.([cm]?ts|[jt]sx)$/.test(path);

export function packageFolderOf(folder: string): string | undefined {
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(folder) === folder ? undefined : packageFolderOf(dirname(folder));
}

const isModuleFolder = new Map<string, boolean>();

function isInModulePackage(folder: string): boolean {
  const root = packageFolderOf(folder);
  if (root === undefined) return false;
  const file = join(root, 'package.json');
  try {
    return JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')).type === 'module';
  } catch (error) {
    throw new UserError(`cannot be read: ${messageOf(error)}`, { file, cure: 'Mend the file.' });
  }
}

/** Nothing when the module's syntax decides. */
export function kindOf(path: string): 'esm' | 'cjs' | undefined {
  if (/\.[cm][jt]s$/.test(path)) return path.at(-3) === 'm' ? 'esm' : 'cjs';
  const folder = dirname(path);
  if (!isModuleFolder.has(folder)) isModuleFolder.set(folder, isInModulePackage(folder));
  return isModuleFolder.get(folder) ? 'esm' : undefined;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // Part of the path is a file.
    return false;
  }
}

const ENDINGS = ['.tsx', '.ts', '.jsx', '.js', '.mts', '.mjs', '.json'];

/** As TypeScript and bundlers read a path: its ending or `/index` may be missing, and `.js` may stand for `.ts`. */
export function readingsOf(path: string): string[] {
  const sources = [path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'), path.replace(/\.js$/, '.tsx')];
  return [path, ...sources, ...[path, join(path, 'index')].flatMap((stem) => ENDINGS.map((ending) => stem + ending))];
}

/** Nothing for the folder of a package, whose package.json decides. */
export function fileMeantBy(path: string): string | undefined {
  const found = readingsOf(path).find(isFile);
  if (found === undefined || (found.startsWith(join(path, 'index')) && isFile(join(path, 'package.json'))))
    return undefined;
  return realpathSync.native(found);
}
