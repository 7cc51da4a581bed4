// Tells the mutants of a wide table from the totals and notes that people put among them.
import { UserError } from '../../model/user-error.js';
import { isTotal, type Row } from '../input/csv.js';
import { LIMITS, pastLimit } from '../input/limits.js';
import type { Reading } from '../input/text.js';
import { listed, quoted } from '../wording.js';
import { isBlank, outcomeOf } from './table-cells.js';

/** `AOIS_12` and `ROR_3` have one shape; `after exceptions` has another. */
function shapeOf(name: string): string {
  return name.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0');
}

export function mutantRows(file: string, header: Row, body: Row[], nameColumn: number, { inform }: Reading): Row[] {
  const width = header.cells.findLastIndex(Boolean) + 1;
  const rows = new Map<string, Row>();
  const shapes = new Set<string>();
  const skipped: number[] = [];
  let above: 'mutant' | 'blank' | 'total' = 'mutant';
  let nameless: Row | undefined;
  for (const row of body) {
    const { cells, line } = row;
    const name = cells[nameColumn]?.normalize() ?? '';
    if (isBlank(row)) {
      if (above === 'mutant' && rows.size > 0) above = 'blank';
      continue;
    }
    if (cells.every((cell, column) => cell === (header.cells[column] ?? ''))) continue;
    const marked = cells.some((cell, column) => column !== nameColumn && outcomeOf(cell) !== undefined);
    const strange = !shapes.has(shapeOf(name));
    const total = isTotal(name) || (nameColumn > 0 && isTotal(cells[0]));
    const note = strange && !marked && (above === 'blank' || (cells.length === 1 && /[ #]/.test(name)));
    if (total || note || name === '' || (strange && above === 'total')) {
      if (name === '' && marked && !total && above !== 'total') nameless ??= row;
      if (total) above = 'total';
      skipped.push(line);
      continue;
    }
    if (nameless)
      throw new UserError('this row names no mutant', { file, line: nameless.line, cure: 'Name it or remove it.' });
    if (cells.length < width || cells.slice(header.cells.length).some((cell) => outcomeOf(cell) !== undefined)) {
      throw new UserError(
        `this row has ${cells.length} cells and the header ${width}: the table is truncated or damaged`,
        {
          file,
          line,
          cure: 'Give every row a cell for each column.',
        },
      );
    }
    if (name.length > LIMITS.name) throw pastLimit('name', file, line);
    if (rows.has(name)) {
      throw new UserError(`mutant ${quoted(name)} already stands in line ${rows.get(name)!.line}`, {
        file,
        line,
        cure: 'Give each mutant one row and a name of its own.',
      });
    }
    rows.set(name, row);
    shapes.add(shapeOf(name));
    above = 'mutant';
  }
  if (skipped.length > 0) inform(`${file}: passed over totals or notes in line ${listed(skipped.map(String))}.`);
  return [...rows.values()];
}
