// A plain table of kills, wide or long.
import { stoppable } from '../../system/signals.js';
import { readRows, TOP_ROWS, type Row } from '../input/csv.js';
import type { Reading } from '../input/text.js';
import type { Report } from '../report.js';
import { findHeader } from './table/header.js';
import { longLayout } from './table/long-layout.js';
import { readLongTable } from './table/long.js';
import { markupRemover } from './table/markdown.js';
import type { TableOptions } from './table/options.js';
import { readWideTable } from './table/wide.js';

/** The rows by which a table is taken for a long or a wide one. */
const SAMPLE = 10 * TOP_ROWS;

export async function readTable(file: string, options: TableOptions, reading: Reading): Promise<Report> {
  const batches = readRows(file, reading);
  try {
    let top: Row[] = [];
    while (top.length < SAMPLE) {
      const batch = await batches.next();
      if (batch.done) break;
      top = top.concat(batch.value);
    }
    const withoutMarkup = markupRemover(top.slice(0, TOP_ROWS));
    top = withoutMarkup(top);
    const { header, next } = findHeader(top, file);
    const body = (async function* () {
      yield top.slice(next);
      for await (const batch of batches) yield withoutMarkup(batch);
    })();
    const layout = longLayout(file, header, top.slice(next, SAMPLE), options);
    if (layout) return await readLongTable(file, header, body, { ...layout, killMarks: options.killMarks }, reading);
    const rows: Row[] = [];
    for await (const batch of body) for (const row of batch) rows.push(row);
    return await stoppable(() => readWideTable(file, header, rows, options, reading));
  } finally {
    await batches.return(undefined);
  }
}
