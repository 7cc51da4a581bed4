// A plain table of kills, wide or long.
import { readRows, TOP_ROWS, type Row } from '../input/csv.js';
import type { Reading } from '../input/text.js';
import type { Report } from '../report.js';
import { findHeader } from './table-cells.js';
import { longColumns, readLongTable } from './table-long.js';
import { readWideTable, type WideOptions } from './table-wide.js';

export async function readTable(file: string, options: WideOptions, reading: Reading): Promise<Report> {
  const batches = readRows(file, reading);
  try {
    let top: Row[] = [];
    while (top.length < TOP_ROWS) {
      const batch = await batches.next();
      if (batch.done) break;
      top = top.concat(batch.value);
    }
    const position = findHeader(top, file);
    const body = (async function* () {
      yield top.slice(position + 1);
      yield* batches;
    })();
    if (longColumns(top[position])) return await readLongTable(file, top[position], body, options.columns);
    const rows: Row[] = [];
    for await (const batch of body) for (const row of batch) rows.push(row);
    return readWideTable(file, top[position], rows, options, reading);
  } finally {
    await batches.return(undefined);
  }
}
