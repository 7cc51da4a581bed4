// `run --mutants`: reads a folder of mutants that another tool made, and recognises them by their content.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, posix, relative } from 'node:path';
import { unreadable } from '../../importers/input/text.js';
import { count, listed } from '../../importers/wording.js';
import { digest } from '../../model/digest.js';
import { UserError } from '../../model/user-error.js';
import { placeExported } from './exported-files.js';
import { changeOfFile, type FileChange } from './file-change.js';
import { readJavaExport, type ExportedMutant, type JavaExport } from './java-exports.js';
import { isPatch, readPatch } from './patches.js';
import { filesUnder, isLitter, originalNameOf, replacedBy } from './replacements.js';
import type { SuppliedMutant, SuppliedMutants } from './supplied-mutant.js';
import { isWithin, TargetFolder, withSlashes } from './target-folder.js';

export interface SupplyOptions {
  /** What each mutant's `file` is relative to. Default: the folder. */
  base?: string;
  /** Gives a built copy of the folder. Called only for class files that the folder itself lacks. */
  built?: () => Promise<string>;
  onWarning?: (message: string) => void;
}

/** A mutant that has no key yet. What its tool says of it goes before what its files show. */
interface Draft {
  told: Partial<ExportedMutant>;
  changes: FileChange[];
}

/** A file or folder among the mutants. Reading it may throw a refusal. */
interface Supplied {
  label: string;
  read(): Draft[] | Promise<Draft[]>;
}

const FORMS = "Give --mutants a folder of unified diffs or of folders of replacement files, or a Java tool's export.";
const byName = new Intl.Collator('en', { numeric: true }).compare;

function fromPatch(file: string, label: string, target: TargetFolder): Draft[] {
  return readPatch(file, target).map(({ files, ...told }, i, all) => ({
    told: { ...told, label: all.length === 1 ? label : `${label}: ${told.label ?? i + 1}` },
    changes: [...files].flatMap(([name, content]) => changeOfFile(name, target.read(name), content) ?? []),
  }));
}

function replacing(name: string, file: string, target: TargetFolder): FileChange[] {
  const change = changeOfFile(name, target.read(name), readFileSync(file), file);
  return change ? [change] : [];
}

/** `files` holds each file's path within the mutant, and its path on disk. */
function fromFiles(mutant: string, files: [path: string, file: string][], target: TargetFolder): FileChange[] {
  const exact = files.some(([path]) => target.isFile(path));
  // Beside a file that is at its place, one that replaces nothing there is new, whatever namesakes it has.
  const names = files.map(([path]) => (exact && !target.isFile(path) ? undefined : replacedBy(path, target, mutant)));
  return files.flatMap(([path, file], i) =>
    replacing(names[i] ?? target.nameFor(mutant, exact ? path : target.readingsOf(path).at(-1)!), file, target),
  );
}

/** What lies in a folder of patches and replacement files, and the names of the files that are neither. */
function listFolder(root: string, target: TargetFolder): { supplied: Supplied[]; others: string[] } {
  const [supplied, others]: [Supplied[], string[]] = [[], []];
  const addFile = (file: string, label: string): void => {
    const original = originalNameOf(file);
    if (isPatch(file)) supplied.push({ label, read: () => fromPatch(file, label, target) });
    else if (original === undefined) others.push(label);
    else
      supplied.push({ label, read: () => [{ told: { label }, changes: fromFiles(file, [[original, file]], target) }] });
  };
  if (statSync(root).isFile()) addFile(root, basename(root));
  for (const label of statSync(root).isFile() ? [] : readdirSync(root).sort(byName)) {
    const path = join(root, label);
    if (isLitter(label) || label.startsWith('.')) continue;
    if (!statSync(path).isDirectory()) {
      if (statSync(path).isFile()) addFile(path, label);
      continue;
    }
    const names = filesUnder(path, root).sort(byName);
    const isNew = (name: string): boolean => !target.readingsOf(name).some((reading) => target.isFile(reading));
    if (names.some((name) => isNew(name) && (originalNameOf(name) || isPatch(join(path, name))))) {
      for (const name of names) addFile(join(path, name), `${label}/${name}`);
    } else if (names.length === 0) others.push(label);
    else {
      const files = names.map((name): [string, string] => [name, join(path, name)]);
      supplied.push({ label, read: () => [{ told: { label }, changes: fromFiles(path, files, target) }] });
    }
  }
  return { supplied, others };
}

/** Reads them all, so that one message names every one that is refused. */
async function readAll(supplied: Supplied[]): Promise<Draft[]> {
  const drafts: Draft[][] = [];
  const refused: [label: string, error: UserError][] = [];
  for (const { label, read } of supplied) {
    try {
      drafts.push(await read());
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refused.push([label, error]);
    }
  }
  if (refused.length === 0) return drafts.flat();
  const [[, first], ...more] = refused;
  if (more.length > 0) first.message += `\nAlso refused: ${listed(more.map(([label]) => label))}.`;
  throw first;
}

function finish(drafts: Draft[], prefix: string): SuppliedMutant[] {
  const seen = new Map<string, number>();
  return drafts.map(({ told, changes }) => {
    const content = digest(changes.map(({ name, identity }) => [name, identity]).sort());
    const repeats = seen.get(content) ?? 0;
    seen.set(content, repeats + 1);
    const first = changes.find(({ wording }) => wording.line) ?? changes.at(0);
    const others = changes.filter((change) => change !== first).map(({ name }) => name);
    const said = [
      first?.summary,
      others.length > 0 && `also changes ${listed(others, 3)}`,
      !first && 'changes nothing',
    ];
    return {
      key: repeats === 0 ? content : `${content}.${repeats}`,
      file: first && posix.join(prefix, first.name),
      ...(told.line === undefined && first?.wording),
      description: told.line === undefined ? said.filter(Boolean).join(', and ') || undefined : undefined,
      ...Object.fromEntries(Object.entries(told).filter(([, value]) => value !== undefined)),
      files: () => new Map(changes.map(({ name, content }) => [name, content() ?? null])),
    };
  });
}

function listExport({ mutants }: JavaExport, target: TargetFolder, { built }: SupplyOptions): Supplied[] {
  let builtTarget: Promise<TargetFolder> | undefined;
  const afterBuild = built && (() => (builtTarget ??= built().then((folder) => new TargetFolder(folder))));
  return mutants.map(({ files, ...told }) => {
    // PIT numbers its folders within each class.
    const label = told.label ?? `${told.className}/${basename(dirname(files[0][1]))}`;
    const read = async (): Promise<Draft[]> => {
      const placed = await placeExported(files, target, afterBuild);
      const changes = placed.files.flatMap(([name, file]) => replacing(name, file, placed.target));
      return [{ told: { ...told, label, key: undefined, originals: undefined }, changes }];
    };
    return { label, read };
  });
}

async function readFolder(path: string, target: TargetFolder, warn: (message: string) => void): Promise<Draft[]> {
  if (existsSync(join(path, 'mutmut-stats.json'))) {
    const cure = 'Write each mutant into another folder, with `mutmut show NAME > diffs/NAME.diff`.';
    throw new UserError("this is mutmut's working copy, which holds all mutants in one source", { file: path, cure });
  }
  // cargo-mutants repeats each diff in a log beside it.
  const isCargo = existsSync(join(path, 'mutants.json')) && existsSync(join(path, 'diff'));
  const { supplied, others } = listFolder(isCargo ? join(path, 'diff') : path, target);
  if (supplied.length === 0) throw new UserError('there are no mutants here', { file: path, cure: FORMS });
  const drafts = await readAll(supplied);
  if (others.length > 0) warn(`In ${path}, passed over what is no mutant: ${listed(others, 3)}.`);
  const idle = drafts.flatMap(({ told, changes }) =>
    changes.some(({ name }) => target.isFile(name)) ? [] : told.label!,
  );
  if (idle.length > 0)
    warn(`No file that is in ${target.path} is changed by ${count(idle.length, 'mutant')}: ${listed(idle, 3)}.`);
  return drafts;
}

async function read(path: string, folder: string, options: SupplyOptions): Promise<SuppliedMutants> {
  const { base = folder, onWarning: warn = () => {} } = options;
  const target = new TargetFolder(folder, realpathSync(path));
  if (isWithin(realpathSync(path), target.path))
    throw new UserError('this folder holds the subject itself', { file: path, cure: FORMS });
  const exported = await readJavaExport(path, { warn, inform: warn });
  const drafts = await (exported ? readAll(listExport(exported, target, options)) : readFolder(path, target, warn));
  const prefix = withSlashes(relative(realpathSync(base), target.path));
  return { engine: exported?.engine ?? 'supplied', mutants: finish(drafts, prefix) };
}

/**
 * `folder` is what the mutants are laid over, and what the paths of their `files` are relative to. Refuses by name a
 * patch that does not apply, and a path that leaves the folder.
 */
export async function readSuppliedMutants(
  path: string,
  folder: string,
  options: SupplyOptions = {},
): Promise<SuppliedMutants> {
  try {
    return await read(path, folder, options);
  } catch (error) {
    const { syscall, path: file = path } = error as NodeJS.ErrnoException;
    throw syscall ? unreadable(file, error) : error;
  }
}
