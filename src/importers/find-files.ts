// Finds the reports among the files and folders that the user names.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../model/user-error.js';
import { unreadable, type Reading } from './input/text.js';
import { recognize, type Kind } from './recognize.js';

export interface Found {
  path: string;
  kind: Kind;
  /** Whether the user named this very file, and not a folder above it. */
  named: boolean;
}

const NO_REPORT =
  /\.(java|kt|scala|groovy|class|jar|war|ser|exec|html?|css|[cm]?[jt]sx?|map|md|png|gif|jpe?g|svg|pdf|zip|gz|db|properties)$/i;
const NO_REPORT_FOLDER = /^(\..*|node_modules|classes|test-classes)$/;
const BUILD_FILE = /^(pom\.xml|build\.gradle(\.kts)?|package\.json)$/;
/** The tools' own names. Such a file is not passed over when it cannot be read: the matrix would lack a part. */
const USUAL_NAME =
  /(^|\.)(mutations\.(xml|csv)|mutation\.json|mutants\.log|(killMap|covMap|testMap|kill|killed|result_list)\.csv)$/;
/** PIT can name each run's folder after the time. */
const TIMESTAMP = /^\d{12}$/;

const REFUSALS: Partial<Record<Kind, [string, string]>> = {
  lfs: ['this is a Git LFS pointer, not the report', 'Fetch the file with `git lfs pull`.'],
  empty: ['the file is empty', 'Let the tool finish, or copy the file again.'],
  binary: [
    'this is a binary file',
    'Unpack an archive, save a workbook as .xlsx without a password or as CSV, or have JaCoCo write its XML report.',
  ],
  'major-altered': ["the columns of this map are not Major's own", 'Import the file as Major wrote it.'],
  other: [
    'this is no report of a known format, or its beginning is damaged',
    '`morphrank import --help` lists the formats.',
  ],
};

export function refusal({ path, kind }: Found): UserError {
  const [cause, cure] = REFUSALS[kind] ?? REFUSALS.other!;
  return new UserError(cause, { file: path, line: 1, cure });
}

function entriesOf(folder: string): { files: string[]; folders: string[] } {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
      a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
    const isFile = (name: string): boolean =>
      statSync(join(folder, name), { throwIfNoEntry: false })?.isFile() ?? false;
    return {
      files: entries
        .filter(({ name }) => !NO_REPORT.test(name) && !name.startsWith('.') && isFile(name))
        .map(({ name }) => name),
      folders: entries
        .filter((entry) => entry.isDirectory() && !NO_REPORT_FOLDER.test(entry.name))
        .map(({ name }) => name),
    };
  } catch (error) {
    throw unreadable(folder, error);
  }
}

function foundIn(folder: string, files: string[]): Found[] {
  return files.map((name) => ({ path: join(folder, name), kind: recognize(join(folder, name)), named: false }));
}

/** The files of one folder, without those below it. */
export function filesIn(folder: string): Found[] {
  return foundIn(folder, entriesOf(folder).files);
}

export function foldersIn(folder: string): string[] {
  return entriesOf(folder).folders.map((name) => join(folder, name));
}

/** `mvn site` copies PIT's report. */
function isSiteCopy(folder: string, name: string): boolean {
  return basename(folder) === 'site' && name === 'pit-reports';
}

function walk(folder: string, reading: Reading): Found[] {
  const { files, folders } = entriesOf(folder);
  const isProject = files.some((name) => BUILD_FILE.test(name));
  const runs = folders.filter((name) => TIMESTAMP.test(name));
  if (runs.length > 1) reading.inform(`${folder} holds ${runs.length} runs; took the latest, ${runs.at(-1)}.`);
  const below = folders.filter(
    (name) => !(isProject && name === 'src') && !runs.slice(0, -1).includes(name) && !isSiteCopy(folder, name),
  );
  return [...foundIn(folder, files), ...below.flatMap((name) => walk(join(folder, name), reading))];
}

/** Refuses a file that should be a report and cannot be read as one. */
export function refuseBroken(files: Found[]): void {
  const withReports = new Set(files.filter(({ kind }) => !(kind in REFUSALS)).map(({ path }) => dirname(path)));
  for (const file of files) {
    const { path, kind, named } = file;
    const besideReport =
      ['lfs', 'major-altered'].includes(kind) &&
      /\.(csv|xml|log|json|info)$/.test(path) &&
      withReports.has(dirname(path));
    if (kind in REFUSALS && (named || besideReport || USUAL_NAME.test(basename(path)))) throw refusal(file);
  }
}

export function findFiles(paths: string[], reading: Reading): Found[] {
  const files = new Map<string, Found>();
  for (const path of paths) {
    let stats;
    try {
      stats = statSync(path);
    } catch (error) {
      throw unreadable(path, error);
    }
    if (!stats.isDirectory() && !stats.isFile()) {
      throw new UserError('this is a pipe or a device', { file: path, cure: 'Save the report to a file first.' });
    }
    for (const file of stats.isFile() ? [{ path, kind: recognize(path), named: true }] : walk(path, reading)) {
      const real = realpathSync(file.path);
      if (file.named || !files.has(real)) files.set(real, file);
    }
  }
  refuseBroken([...files.values()]);
  return [...files.values()];
}
