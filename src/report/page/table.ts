// Tables of figures.
import { button } from './controls.js';
import { element, fill, type Child } from './dom.js';
import { whole } from './format.js';

export interface Column<Row> {
  head: string;
  cell: (row: Row, index: number) => Child;
  /** Aligned left and free to wrap. Default: a number. */
  text?: boolean;
  /** Left out on a narrow screen. */
  detail?: boolean;
}

export interface TableOptions<Row> {
  /** Further rows wait behind a button. */
  limit?: number;
  /** A line across the table, after the row. */
  remark?: (row: Row, index: number) => string | false;
}

/** A wide table scrolls by itself, also with the arrow keys, so that the page need not. */
export function scrollable(name: string, content: Child): HTMLElement {
  return element('div', { class: 'scroll', role: 'group', 'aria-label': name, tabindex: 0 }, content);
}

export function table<Row>(
  name: string,
  columns: Column<Row>[],
  rows: Row[],
  { limit = Infinity, remark }: TableOptions<Row> = {},
): HTMLElement {
  const kind = ({ text, detail }: Column<Row>): string => (text ? 'text' : 'number') + (detail ? ' detail' : '');
  const rowsUpTo = (end: number): Child =>
    rows.slice(0, end).map((row, index) => {
      const cells = columns.map((column) => element('td', { class: kind(column) }, column.cell(row, index)));
      const text = remark?.(row, index);
      const across = text && element('td', { colspan: columns.length }, element('span', {}, text));
      return [element('tr', {}, cells), across && element('tr', { class: 'remark' }, across)];
    });
  const head = columns.map((column) => element('th', { scope: 'col', class: kind(column) }, column.head));
  const body = element('tbody', {}, rowsUpTo(limit));
  const all = `Show all ${whole(rows.length)} rows`;
  const more = button(all, () => {
    const expand = more.textContent === all;
    fill(body, rowsUpTo(expand ? Infinity : limit));
    more.textContent = expand ? 'Show fewer' : all;
  });
  const content = element('table', { 'aria-label': name }, element('thead', {}, element('tr', {}, head)), body);
  return element('div', { class: 'table' }, scrollable(name, content), rows.length > limit && more);
}
