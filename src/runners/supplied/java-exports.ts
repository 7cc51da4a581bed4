// Reads the mutants that PIT, Major or µJava wrote to disk, under the keys that importing their reports gives.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { glob } from 'tinyglobby';
import { readMajorLog } from '../../importers/formats/major-log.js';
import { LEVELS, mutantOf, readMutatedClass } from '../../importers/formats/mujava-log.js';
import { readLines, type Reading } from '../../importers/input/text.js';
import { count } from '../../importers/wording.js';
import type { Mutant } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import { namePitMutations } from '../../importers/formats/pit-mutants.js';

/** A path below the source or class root, such as `p/X.java` or `p/X.class`, and the file that holds its content. */
export type ExportedFile = [name: string, path: string];

export interface ExportedMutant extends Mutant {
  /** What the mutant replaces. µJava leaves both a source and its classes. */
  files: ExportedFile[];
  /** µJava's own copy of what it mutated. */
  originals?: ExportedFile[];
}

export interface JavaExport {
  engine: 'pit' | 'major' | 'mujava';
  mutants: ExportedMutant[];
}

const DETAILS =
  /clazz=(.+?), method=(.+?), methodDesc=(.+?)\], indexe?s?=\[?(\d+).*?, mutator=(.+?)\], filename=(.*?), .*?lineNumber=(-?\d+), description=(.*?), testsInOrder=/s;
const CODE = /\.(java|class)$/;

const find = async (folder: string, pattern: string): Promise<string[]> =>
  (await glob(pattern, { cwd: folder, ignore: ['**/node_modules/**'], expandDirectories: false })).sort();

async function pitMutants(details: string[], reading: Reading): Promise<ExportedMutant[]> {
  const mutations = [];
  for (const file of details) {
    let text = '';
    await readLines(file, reading, (line) => void (text += line));
    const [, className, method, descriptor, index, mutator, sourceFile, line, description] = DETAILS.exec(text) ?? [];
    const path = join(dirname(file), `${className}.class`);
    if (!className || !existsSync(path)) {
      const cause = className
        ? `${basename(path)} is missing beside this file`
        : 'this is no mutant as PIT describes it';
      throw new UserError(cause, { file, cure: 'Export the mutants again, with the feature +EXPORT.' });
    }
    const place = { index: Number(index), line: Number(line) };
    mutations.push({ className, method, descriptor, mutator, sourceFile, description, path, ...place });
  }
  return namePitMutations(mutations).map(([mutant, { className, path }]) => ({
    ...mutant,
    files: [[`${className.replaceAll('.', '/')}.class`, path]],
  }));
}

async function majorMutants(log: string, folder: string, reading: Reading): Promise<ExportedMutant[]> {
  const logged = await readMajorLog(log, reading);
  const files = new Map<number, ExportedFile[]>();
  for (const path of await find(folder, '+([0-9])/**/*.java')) {
    const [id, ...name] = path.split('/');
    files.set(Number(id), [...(files.get(Number(id)) ?? []), [name.join('/'), join(folder, path)]]);
  }
  if (files.size === 0) {
    const cure = 'Let Major export them: `export.mutants` writes a numbered folder for each into `mutants`.';
    throw new UserError('no source of a mutant lies beside this log', { file: log, cure });
  }
  const stranger = [...files.keys()].find((id) => !logged.has(id));
  if (stranger !== undefined) {
    const cure = 'Use the log and the folder of one compilation.';
    throw new UserError(`mutant ${stranger} is exported and not logged`, { file: log, cure });
  }
  if (files.size < logged.size)
    reading.warn(`${log}: left out ${count(logged.size - files.size, 'mutant')} with no exported source.`);
  return [...logged].flatMap(([id, mutant]) => (files.has(id) ? { ...mutant, files: files.get(id)! } : []));
}

/** µJava drops the folder of a mutant that does not compile, so the folders are the list, and not the log. */
async function mujavaMutants(folder: string, reading: Reading): Promise<ExportedMutant[]> {
  const mutated = await readMutatedClass(folder, reading);
  const packagePath = basename(folder).split('.').slice(0, -1);
  const filesIn = (place: string): ExportedFile[] =>
    (existsSync(place) ? readdirSync(place).sort() : [])
      .filter((name) => CODE.test(name))
      .map((name) => [[...packagePath, name].join('/'), join(place, name)]);
  const originals = filesIn(join(folder, 'original'));
  const found = await find(folder, `{${LEVELS}}/**/+([A-Z])_+([0-9])/*.{java,class}`);
  return [...new Set(found.map((path) => dirname(path)))]
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((place) => ({ ...mutantOf(mutated, basename(place)), files: filesIn(join(folder, place)), originals }));
}

/** Nothing, if the path holds no export of these tools. It may be the export, a folder above it, or Major's log. */
export async function readJavaExport(given: string, reading: Reading): Promise<JavaExport | undefined> {
  const path = resolve(given);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UserError('there is no such file', { file: given, cure: 'Name the folder of the mutants.' });
  if (stats.isFile()) {
    if (!path.endsWith('mutants.log')) return undefined;
    return { engine: 'major', mutants: await majorMutants(path, join(dirname(path), 'mutants'), reading) };
  }

  const inside = await find(path, `**/{details.txt,mutants.log,{${LEVELS}}/**/*.{java,class}}`);
  const found = inside.map((file) => join(path, file));
  const details = found.filter((file) => /[\\/]mutants[\\/]\d+[\\/]details\.txt$/.test(file));
  const logs = found.filter((file) => basename(file) === 'mutants.log');
  const level = new RegExp(`[\\\\/](${LEVELS.join('|')})([\\\\/].*)?$`);
  const classes = [...new Set([path, ...found].flatMap((file) => (level.test(file) ? file.replace(level, '') : [])))];
  if ([details, classes].filter(({ length }) => length > 0).length + logs.length > 1)
    throw new UserError('this folder holds several exports of mutants', { file: given, cure: 'Name one of them.' });

  if (details.length > 0) return { engine: 'pit', mutants: await pitMutants(details, reading) };
  if (classes.length > 0) {
    const mutants = [];
    for (const folder of classes) mutants.push(await mujavaMutants(folder, reading));
    return { engine: 'mujava', mutants: mutants.flat() };
  }
  const isNumbered = readdirSync(path).some((name) => /^\d+$/.test(name));
  const log = logs[0] ?? (isNumbered ? join(dirname(path), 'mutants.log') : undefined);
  if (!log || !existsSync(log)) return undefined;
  const folder = isNumbered ? path : join(dirname(log), 'mutants');
  return { engine: 'major', mutants: await majorMutants(log, folder, reading) };
}
