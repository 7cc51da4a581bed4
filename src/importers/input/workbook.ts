// Reads one sheet of an .xlsx workbook as rows of text.
import { readFileSync } from 'node:fs';
import { messageOf, UserError } from '../../model/user-error.js';
import { firstBytes } from '../../system/file-facts.js';
import { stoppable } from '../../system/signals.js';
import { listed, quoted } from '../wording.js';
import type { Row } from './csv.js';
import { LIMITS, pastLimit } from './limits.js';
import { unreadable, type Reading } from './text.js';

/** A zip archive that is named like a workbook, or begins with a part of one. */
export function isWorkbook(file: string): boolean {
  try {
    if (firstBytes(file, 4).toString('latin1') !== 'PK\x03\x04') return false;
    return /\.xls[xm]$/i.test(file) || firstBytes(file, 1 << 14).includes('xl/workbook.xml');
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** The library pads every row to the farthest cell that holds a value. */
function refuseVastSheet(file: string, xml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml.matchAll(/\sr="([A-Z]*)(\d+)"[^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows * Math.max(1, columns) > LIMITS.sheet) throw pastLimit('sheet', file);
}

/** Holds the workbook to the limits, and turns errors such as #N/A into text: the library would read them as blanks. */
function prepared(file: string, { unzipSync, zipSync }: typeof import('fflate')): Buffer {
  let bytes = 0;
  const parts = unzipSync(readFileSync(file), {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      if ((bytes += originalSize) > LIMITS.workbook) throw pastLimit('workbook', file);
      return true;
    },
  });
  for (const name of Object.keys(parts).filter((path) => path.includes('worksheets/'))) {
    const xml = Buffer.from(parts[name]).toString('latin1');
    refuseVastSheet(file, xml);
    parts[name] = Buffer.from(xml.replace(/(<(?:\w+:)?c\s[^<>]*\bt=)"e"/g, '$1"str"'), 'latin1');
  }
  return Buffer.from(zipSync(parts, { level: 0 }));
}

async function sheetsOf(file: string): Promise<{ sheet: string; data: unknown[][] }[]> {
  const [{ default: readWorkbook }, fflate] = await Promise.all([import('read-excel-file/node'), import('fflate')]);
  try {
    return await readWorkbook(await stoppable(() => prepared(file, fflate)));
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`the workbook is truncated or damaged: ${messageOf(error)}`, {
      file,
      cure: 'Save it again, as .xlsx or CSV.',
    });
  }
}

/** A formula gives the value that was last saved for it. A row's line is its number in the sheet. */
export async function readSheet(file: string, { sheet: wanted, inform }: Reading): Promise<Row[]> {
  const sheets = await sheetsOf(file);
  const filled = sheets.filter(({ data }) => data.length > 0);
  const chosen =
    wanted === undefined
      ? filled.length === 1 && filled[0]
      : (sheets.find(({ sheet }) => sheet === wanted) ??
        sheets.find(
          ({ sheet }, i) => sheet.trim().toLowerCase() === wanted.trim().toLowerCase() || String(i + 1) === wanted,
        ));
  if (filled.length === 0)
    throw new UserError('the workbook is empty', { file, cure: 'Name the file that holds the table.' });
  if (!chosen || chosen.data.length === 0) {
    const cause =
      wanted === undefined
        ? 'the workbook has several sheets'
        : `the workbook has no sheet ${quoted(wanted)} that holds anything`;
    throw new UserError(cause, {
      file,
      cure: `Choose one with --sheet: ${listed(
        filled.map(({ sheet }) => sheet),
        50,
      )}.`,
    });
  }
  if (wanted === undefined && sheets.length > 1)
    inform(`${file}: took the sheet ${quoted(chosen.sheet)}; the others are empty.`);
  const textOf = (value: unknown): string => (value instanceof Date ? value.toJSON() : String(value ?? ''));
  return chosen.data.map((values, row) => ({ cells: values.map(textOf), line: row + 1 }));
}
