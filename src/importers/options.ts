// The options of an import, and what they are turned into before any report is read.
import type { FormatName } from './formats.js';
import type { TableChoices } from './formats/table/options.js';
import { checkEncoding, type Reading } from './input/text.js';
import { compilePattern, readRelationMap, type Naming, type RelationUnit } from './relation-names.js';

interface CommonOptions {
  /** A regular expression whose first group, or whole match, names a test's relation. */
  relationPattern?: string;
  /** The path of a `test,relation` table. */
  relationMap?: string;
  /** The code page of files that are not Unicode. Default: windows-1252, with a warning. */
  encoding?: string;
  /** The sheet of a workbook, by name or from 1. Default: the only one that holds anything. */
  sheet?: string;
  onWarning?: (message: string) => void;
  onNote?: (message: string) => void;
}

export interface ImportOptions extends CommonOptions, TableChoices {
  /** Default: the store's only subject, or in an empty store the name of the current folder. */
  subject?: string;
  /** Default: the format's tool, or `table`. */
  engine?: string;
  /** Default: `default`. */
  sources?: string;
  /** Default: the Git commit of the current folder, or `unknown`. */
  revision?: string;
  /** Default: recognised by content. */
  format?: FormatName;
  /** Default: `method` for the Java tools, otherwise `test`. */
  relationPer?: RelationUnit;
}

export interface MeasureOptions extends CommonOptions {
  /** The relation that everything in the files belongs to. Default: found from the names of tests and files. */
  relation?: string;
}

export function readingOf({ encoding, sheet, onWarning, onNote }: CommonOptions): Reading {
  checkEncoding(encoding);
  const said = new Set<string>();
  const once = (say?: (message: string) => void) => (message: string) => {
    if (!said.has(message)) say?.(message);
    said.add(message);
  };
  return { encoding, sheet, warn: once(onWarning), inform: once(onNote) };
}

export async function readNaming(options: CommonOptions, reading: Reading): Promise<Omit<Naming, 'per'>> {
  return {
    pattern: options.relationPattern === undefined ? undefined : compilePattern(options.relationPattern),
    map:
      options.relationMap === undefined
        ? undefined
        : await readRelationMap(options.relationMap, { ...reading, sheet: undefined }),
  };
}
