// Reads a table as spreadsheets and people save it: as delimited text, or as a workbook.
import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { unguardCell } from '../../model/csv-text.js';
import { UserError } from '../../model/user-error.js';
import { LIMITS, pastLimit } from './limits.js';
import { readChunks, readHead, type Reading } from './text.js';
import { isWorkbook, readSheet } from './workbook.js';

export interface Row {
  cells: string[];
  line: number;
}

/** How many rows of titles and notes may stand above a header. */
export const TOP_ROWS = 30;

/** The separator that the first lines agree on most; undefined when they hold none. */
export function delimiterOf(head: string): string | undefined {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  if (declared) return declared;
  const lines = head.replace(/"[^"]*"/g, '').split(/[\r\n]+/, 2 * TOP_ROWS);
  let best: { delimiter?: string; agreeing: number; width: number } = { agreeing: 0, width: 0 };
  // On a tie the rarer character wins: a comma also stands in numbers and names.
  for (const delimiter of ['\t', ';', ',', '|']) {
    const widths = lines.map((line) => line.split(delimiter).length).filter((width) => width > 1);
    for (const width of new Set(widths)) {
      const agreeing = widths.filter((other) => other === width).length;
      const better = agreeing > best.agreeing || (agreeing === best.agreeing && width > best.width);
      if (better) best = { delimiter, agreeing, width };
    }
  }
  return best.delimiter;
}

/** A header cell in the form in which names are compared: `Mutant ID` is `mutantid`. */
export function plainName(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** For files that are read by lines, since their writer quotes too little for a CSV parser. */
export function unquote(text: string): string {
  const field = text.trim();
  return /^".*"$/s.test(field) ? field.slice(1, -1).replaceAll('""', '"').trim() : field;
}

const TOTAL =
  /^((grand |sub-?)?totals?|sum|summe|gesamt|count|average|mean|kills|killed|score)( ?[=(].*|:| [a-z ]+)?$/i;

/** Whether a row's first cell marks it as one of totals. */
export function isTotal(label: string): boolean {
  return TOTAL.test(label);
}

/** Yields every row, blank ones too, in batches. Cells are trimmed unless they were quoted. */
export async function* readRows(file: string, reading: Reading): AsyncGenerator<Row[]> {
  if (isWorkbook(file)) return yield await readSheet(file, reading);
  let line = 1;
  let sinceLineEnd = 0;
  const delimiter = delimiterOf(readHead(file)) ?? ',';
  async function* bounded(): AsyncGenerator<string> {
    let columns = 0;
    for await (const chunk of readChunks(file, reading)) {
      // The parser's own limit counts neither blanks nor separators, and is slow to reach.
      if (/[\r\n]/.test(chunk)) sinceLineEnd = columns = 0;
      else if ((sinceLineEnd += chunk.length) > LIMITS.field) throw pastLimit('field', file, line);
      else if ((columns += chunk.split(delimiter).length - 1) > LIMITS.columns) throw pastLimit('columns', file, line);
      yield chunk;
    }
  }
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    max_record_size: LIMITS.field,
  });
  const source = Readable.from(bounded()).on('error', (error) => parser.destroy(error));
  try {
    for await (const first of source.pipe(parser)) {
      const rows: Row[] = [];
      for (let cells = first as string[] | null; cells !== null; cells = parser.read() as string[] | null) {
        if (cells.length > LIMITS.columns) throw pastLimit('columns', file, line);
        rows.push({ cells, line: line++ });
        for (let i = 0; i < cells.length; i++) {
          if (cells[i].includes('\n')) line += cells[i].split('\n').length - 1;
          cells[i] = cells[i] === '\x1a' ? '' : unguardCell(cells[i]);
        }
      }
      yield rows;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw pastLimit('field', file, line);
    const unclosed = error.code === 'CSV_QUOTE_NOT_CLOSED';
    throw new UserError(
      unclosed ? 'a quote is never closed: the table is truncated or damaged' : 'a quote is misplaced',
      {
        file,
        line: Number(error.lines),
        cure: 'Mend the quotes, or save the table again.',
      },
    );
  } finally {
    source.destroy();
  }
}

export async function readAllRows(file: string, reading: Reading): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of readRows(file, reading)) for (const row of batch) rows.push(row);
  return rows;
}
