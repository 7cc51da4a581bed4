// Finds a project's files from any of its folders, and makes the folder that morphrank keeps there.
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';

export const OWN_FOLDER = '.morphrank';

export const BUILD_FILES = [
  'package.json',
  'pom.xml',
  'build.gradle',
  'build.gradle.kts',
  'settings.gradle',
  'settings.gradle.kts',
];

/** The folder and all above it, nearest first. */
export function foldersUp(from: string): string[] {
  const folder = resolve(from);
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUp(dirname(folder))];
}

const isRepository = (folder: string): boolean => existsSync(join(folder, '.git'));
const hasBuildFile = (folder: string): boolean => BUILD_FILES.some((name) => existsSync(join(folder, name)));

/** A folder that many projects share. */
function isCommonGround(folder: string): boolean {
  const shared = [homedir(), tmpdir()].filter(existsSync).map((path) => realpathSync(path));
  return dirname(folder) === folder || shared.includes(folder);
}

/** The current folder and those above it, as far as the root of the repository, or else of the build. */
function projectFolders(): string[] {
  const all = foldersUp('.');
  const common = all.findIndex(isCommonGround);
  // A home folder may be a repository of settings, so only a build file makes it the project of what lies below.
  const reach = all.slice(0, common + Number(common === 0 || hasBuildFile(all[common])));
  let root = reach.findIndex(isRepository);
  if (root >= 0) return reach.slice(0, root + 1);
  root = reach.findIndex(hasBuildFile);
  if (root < 0) return reach;
  // A module of a Maven or Gradle build lies right below its parent.
  while (root + 1 < reach.length && hasBuildFile(reach[root + 1])) root++;
  return reach.slice(0, root + 1);
}

/** The nearest file of that name in the current folder or above it, within the project. The path is relative. */
export function findUpwards(name: string): string | undefined {
  const path = projectFolders()
    .map((folder) => join(folder, name))
    .find(existsSync);
  return path && relative('.', path);
}

/** The nearest folder that is a package, a module or a repository, or else the current one. The path is relative. */
export function projectFolder(): string {
  const folder = projectFolders().find((place) => hasBuildFile(place) || isRepository(place));
  return relative('.', folder ?? '.') || '.';
}

/** Makes a folder and those above it. If `.morphrank` is among them, it tells git to ignore all that it holds. */
export function makeFolder(path: string): void {
  mkdirSync(path, { recursive: true });
  const own = foldersUp(path).find((folder) => basename(folder) === OWN_FOLDER);
  if (own === undefined) return;
  try {
    writeFileSync(join(own, '.gitignore'), '*\n', { flag: 'wx' });
  } catch {
    // It is there already, perhaps edited, or the folder is not ours to write.
  }
}
