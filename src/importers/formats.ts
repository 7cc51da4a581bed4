// The formats that hold mutants, and the choice among them.
import { dirname } from 'node:path';
import { UserError } from '../model/user-error.js';
import { refusal, type Found } from './find-files.js';
import { readExported } from './formats/exported.js';
import { readMajor } from './formats/major.js';
import { readMujava } from './formats/mujava.js';
import { readPitCsv } from './formats/pit-csv.js';
import { readPitXml } from './formats/pit-xml.js';
import { readStryker } from './formats/stryker.js';
import { readTable } from './formats/table.js';
import type { TableChoices } from './formats/table/options.js';
import type { Reading } from './input/text.js';
import { holdsMeasures } from './measures/sources.js';
import type { Kind } from './recognize.js';
import type { RelationUnit } from './relation-names.js';
import type { Report } from './report.js';
import { listed } from './wording.js';

export interface Format {
  title: string;
  kinds: Kind[];
  per: RelationUnit;
  /** How to get a verdict for each method where the tests are whole classes. */
  splitClasses?: string;
  read(files: Found[], reading: Reading, choices: TableChoices): Promise<Report[]>;
}

async function inTurn(files: Found[], read: (file: Found) => Promise<Report>): Promise<Report[]> {
  const reports: Report[] = [];
  for (const file of files) reports.push(await read(file));
  return reports;
}

export const FORMATS = {
  pit: {
    title: 'PIT',
    kinds: ['pit-xml', 'pit-csv'],
    per: 'method',
    splitClasses:
      'PIT runs a JUnit 4 class as one test when it has @BeforeClass, @AfterClass, @ClassRule or a runner that cannot be split.',
    read(files, reading) {
      const withXml = new Set(files.filter(({ kind }) => kind === 'pit-xml').map(({ path }) => dirname(path)));
      return inTurn(
        files.filter(({ kind, path }) => kind === 'pit-xml' || !withXml.has(dirname(path))),
        ({ kind, path }) => (kind === 'pit-xml' ? readPitXml : readPitCsv)(path, reading),
      );
    },
  },
  major: {
    title: 'Major',
    kinds: ['major-log', 'major-kills', 'major-pairs', 'major-status', 'major-tests', 'major-summary', 'major-results'],
    per: 'method',
    splitClasses: 'Run Major with sort="sort_methods", or from version 3 testOrder="sort_methods".',
    read: readMajor,
  },
  mujava: {
    title: 'µJava',
    kinds: ['mujava-results', 'mujava-list', 'mujava-console', 'mujava-log'],
    per: 'method',
    read: (files, reading, { columns }) => readMujava(files, reading, columns),
  },
  stryker: {
    title: 'Stryker',
    kinds: ['stryker'],
    per: 'test',
    read: (files, reading) => inTurn(files, ({ path }) => readStryker(path, reading)),
  },
  export: {
    title: 'morphrank export',
    kinds: ['export'],
    per: 'test',
    read: (files, reading) => inTurn(files, ({ path }) => readExported(path, reading)),
  },
  table: {
    title: 'table',
    kinds: ['table'],
    per: 'test',
    read: (files, reading, choices) => inTurn(files, ({ path }) => readTable(path, choices, reading)),
  },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

function formatOf({ kind }: Found): FormatName | undefined {
  return FORMAT_NAMES.find((name) => (FORMATS[name] as Format).kinds.includes(kind));
}

const WHERE = 'PIT writes one with outputFormats=XML, and Stryker with the json reporter.';

function nothingFound(files: Found[], paths: string[], wanted?: FormatName): UserError {
  const measure = files.find(holdsMeasures);
  if (measure?.named) {
    return new UserError('this holds coverage or timings, and no mutants', {
      file: measure.path,
      cure: `Add it to a campaign with --into ID.${measure.kind === 'times' ? ' If it holds kills too, give --rows.' : ''}`,
    });
  }
  const pointer = files.find(({ kind }) => kind === 'lfs');
  if (pointer) return refusal(pointer);
  return new UserError(`found no ${wanted ? FORMATS[wanted].title : 'mutation'} report here`, {
    file: paths.join(', '),
    cure: measure ? `${WHERE} To add coverage or timings to a campaign, use --into ID.` : WHERE,
  });
}

/** The one format that the files hold, and the files that belong to it. */
export function chooseFormat(
  all: Found[],
  paths: string[],
  { format: wanted, rows, killMarks }: TableChoices & { format?: FormatName },
): { name: FormatName; files: Found[] } {
  const files = all.map((file): Found => {
    if (!file.named) return file;
    // A report's marks can lie beyond the part that was looked at.
    if (file.kind === 'other-json') return { ...file, kind: 'stryker' };
    const isTable = ['table', 'times', 'mujava-results'].includes(file.kind);
    if (isTable && (wanted === 'table' || rows || killMarks)) return { ...file, kind: 'table' };
    return isTable && wanted === 'mujava' ? { ...file, kind: 'mujava-results' } : file;
  });
  // Much looks like a table, so one that was only found counts when there is nothing else.
  // A workbook beside a CSV file is most often its original.
  const usual = files.some(({ kind, path }) => kind === 'table' && /\.[ct]sv$/i.test(path)) ? /\.[ct]sv$/i : /\.xlsx$/i;
  const candidates = files.filter(
    (file) => formatOf(file) && (file.named || file.kind !== 'table' || usual.test(file.path)),
  );
  const sure = candidates.filter(({ named, kind }) => named || kind !== 'table');
  const names = [...new Set((sure.length > 0 ? sure : candidates).map((file) => formatOf(file)!))];
  const name = wanted ?? names[0];
  const stray = candidates.find((file) => file.named && formatOf(file) !== name);
  if (wanted && stray) {
    throw new UserError(`this is a ${FORMATS[formatOf(stray)!].title} file, not ${FORMATS[wanted].title}`, {
      file: stray.path,
      line: 1,
      cure: 'Leave out --format.',
    });
  }
  if (!wanted && names.length > 1) {
    const examples = names.map((other) => `${other} (${candidates.find((file) => formatOf(file) === other)!.path})`);
    throw new UserError(`these are reports of different tools: ${listed(examples)}`, {
      cure: 'A campaign has one engine: import them one at a time, or pick one from a folder with --format.',
    });
  }
  const chosen = candidates.filter((file) => formatOf(file) === name);
  if (chosen.length === 0) throw nothingFound(files, paths, wanted);
  return { name, files: chosen };
}
