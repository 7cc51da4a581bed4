// One page of the kill matrix, cell by cell. It is one tab stop, and the arrow keys move within it.
import type { MutantRow } from '../../../model/campaign.js';
import { placeOf } from '../../../model/fate.js';
import { isKill, outcomeAt, OUTCOMES } from '../../../model/outcome.js';
import { shortChange } from '../../short-change.js';
import { button, toolbar } from '../controls.js';
import { element, fill } from '../dom.js';
import { fateText, whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { mutantDialog } from './mutant-dialog.js';

/** What the filters let through. `position` is a relation's place in a row of outcomes. */
export interface MatrixView {
  mutants: MutantRow[];
  columns: { relation: string; position: number }[];
  allColumns: MatrixView['columns'];
}

export interface MatrixGrid {
  node: HTMLElement;
  /** Shows the first page. */
  reset: () => void;
  /** Turns to a mutant's page, and puts the focus on its cell for one of the view's relations. */
  goTo: (mutant: number, relation: number) => void;
}

const ROWS = 20;
/** The columns between the place and the first relation. A narrow screen hides them, so the focus passes them by. */
const DETAILS = 2;
const MOVES: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-ROWS, 0],
  PageDown: [ROWS, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const within = (value: number, length: number): number => Math.max(0, Math.min(length - 1, value));

function headOf({ columns }: MatrixView, names: RelationNames): HTMLElement {
  const leading = ['Place', 'Change', 'Outcome'].map((text, i) =>
    element('th', { scope: 'col', class: i > 0 && 'detail' }, text),
  );
  const relations = columns.map(({ relation }) =>
    element('th', { scope: 'col', class: 'upright', title: relation }, element('span', {}, names.label(relation, 28))),
  );
  return element('thead', {}, element('tr', {}, leading, relations));
}

function rowOf(mutant: MutantRow, { columns, allColumns }: MatrixView): HTMLElement {
  const change = shortChange(mutant, columns.length > 15 ? 22 : 28);
  const cells = columns.map(({ position }) => {
    const outcome = outcomeAt(mutant.outcomes, position);
    return element('td', { class: `cell ${outcome}`, 'aria-label': outcome, title: outcome });
  });
  // Its killers may be out of view, and unknown cells may hide more.
  const killers = allColumns.filter(({ position }) => isKill(outcomeAt(mutant.outcomes, position))).length;
  return element(
    'tr',
    {},
    element('th', { scope: 'row', title: placeOf(mutant) }, placeOf(mutant).replace(/^.*\//, '')),
    element('td', { class: 'detail change' }, element('code', {}, change || (mutant.operator ?? '–'))),
    element(
      'td',
      { class: 'detail' },
      killers > 0 ? `killed by ${killers}${mutant.outcomes.includes('?') ? '+' : ''}` : fateText(mutant),
    ),
    cells,
  );
}

export function matrixGrid(view: MatrixView, names: RelationNames): MatrixGrid {
  const dialog = mutantDialog(names);
  const body = element('tbody');
  const grid = element('table', { role: 'grid', class: 'grid', 'aria-label': 'Cells of the kill matrix' });
  const range = element('span', { role: 'status' });
  // Column 0 is the place, and the relations count from 1.
  let [start, row, column] = [-1, 0, 0];

  const moveTo = (toRow: number, toColumn: number): HTMLElement | undefined => {
    [row, column] = [within(toRow, view.mutants.length), within(toColumn, 1 + view.columns.length)];
    if (start !== row - (row % ROWS)) {
      start = row - (row % ROWS);
      const page = view.mutants.slice(start, start + ROWS);
      fill(
        body,
        page.map((mutant) => rowOf(mutant, view)),
      );
      range.textContent = `${whole(start + 1)}–${whole(start + page.length)} of ${whole(view.mutants.length)}`;
      previous.ariaDisabled = String(start === 0);
      next.ariaDisabled = String(start + ROWS >= view.mutants.length);
    }
    const former = body.querySelector('[tabindex]');
    const cell = body.rows[row - start]?.cells[column === 0 ? 0 : DETAILS + column];
    if (former !== cell) former?.removeAttribute('tabindex');
    cell?.setAttribute('tabindex', '0');
    return cell;
  };
  const open = (): void => dialog.show(view.mutants[row], view.allColumns, view.columns[column - 1]?.relation);
  body.addEventListener('click', ({ target }) => {
    const cell = (target as Element).closest<HTMLTableCellElement>('td, th');
    if (!cell) return;
    moveTo(start + (cell.parentElement as HTMLTableRowElement).sectionRowIndex, cell.cellIndex - DETAILS)?.focus();
    open();
  });
  body.addEventListener('keydown', (event) => {
    const move = MOVES[event.key];
    if (event.altKey || event.metaKey || !(move || event.key === 'Enter' || event.key === ' ')) return;
    event.preventDefault();
    if (move) moveTo(row + move[0], column + move[1])?.focus();
    else open();
  });

  const previous = button('Previous', () => moveTo(start - ROWS, column));
  const next = button('Next', () => moveTo(start + ROWS, column));
  const key = OUTCOMES.map((outcome) =>
    element('li', {}, element('span', { class: `cell ${outcome}`, 'aria-hidden': 'true' }), outcome),
  );
  const node = element(
    'div',
    {},
    element('h3', {}, 'Cells'),
    element('ul', { class: 'key' }, key),
    element('div', { class: 'scroll' }, grid),
    toolbar(previous, range, next, element('span', { class: 'keys' }, 'Arrow keys move; Enter opens the change.')),
    dialog.node,
  );
  const reset = (): void => {
    start = -1;
    node.hidden = view.mutants.length === 0;
    fill(grid, headOf(view, names), body);
    moveTo(0, 0);
  };
  return { node, reset, goTo: (mutant, relation) => moveTo(mutant, 1 + relation)?.focus() };
}
