// Form controls. They are the browser's own, so they work with a keyboard and a screen reader.
import { element, type Child } from './dom.js';
import { whole } from './format.js';

export interface Choice<Value> {
  /** Hidden while there is nothing to choose. */
  node: HTMLElement;
  readonly value: Value;
  /** Replaces the options, and keeps the chosen one if it is still among them. */
  offer: (options: [string, Value][]) => void;
}

let controls = 0;

export function choice<Value>(label: string, initial: [string, Value][], onChange: () => void): Choice<Value> {
  const id = `control-${++controls}`;
  const select = element('select', { id, change: onChange });
  const node = element('div', { class: 'choice' }, element('label', { for: id }, label), select);
  let options: [string, Value][] = [];
  const offer = (offered: [string, Value][]): void => {
    const chosen = options[select.selectedIndex]?.[0];
    options = offered;
    select.replaceChildren(...options.map(([text]) => new Option(text, undefined, false, text === chosen)));
    node.hidden = options.length < 2;
  };
  offer(initial);
  return {
    node,
    offer,
    get value() {
      return options[select.selectedIndex][1];
    },
  };
}

export function checkbox(label: string, onChange: () => void): Omit<Choice<boolean>, 'offer'> {
  const input = element('input', { type: 'checkbox', change: onChange });
  return {
    node: element('label', { class: 'checkbox' }, input, label),
    get value() {
      return input.checked;
    },
  };
}

/** Options that each stand for the next `size` of the items. */
export function slices<Item>(items: Item[], size: number): [string, Item[]][] {
  return Array.from({ length: Math.max(1, Math.ceil(items.length / size)) }, (_, page) => {
    const slice = items.slice(page * size, (page + 1) * size);
    return [`${whole(page * size + 1)}–${whole(page * size + slice.length)} of ${whole(items.length)}`, slice];
  });
}

export function button(text: string, click: () => void, label?: string): HTMLButtonElement {
  return element('button', { type: 'button', click, 'aria-label': label }, text);
}

export function toolbar(...children: Child[]): HTMLElement {
  return element('div', { class: 'toolbar' }, children);
}

/** Builds its content when it is opened. */
export function disclosure(summary: string, content: () => Child): { node: HTMLElement; redraw: () => void } {
  const body = element('div');
  const redraw = (): void => body.replaceChildren(node.open ? element('div', {}, content()) : '');
  const node = element('details', { toggle: redraw }, element('summary', {}, summary), body);
  return { node, redraw };
}

/** A dialog with a title and a button that closes it, as a click beside it does. */
export function modal(kind: string, ...content: Child[]): { node: HTMLDialogElement; show: (title: string) => void } {
  const title = element('h3', { id: `${kind}-title` });
  const close = button('Close', () => node.close());
  // The content covers the dialog, so only a click on the backdrop has the dialog as its target.
  const click = ({ target }: Event): unknown => target === node && node.close();
  const body = element('div', {}, element('div', { class: 'title' }, title, close), content);
  const node = element('dialog', { class: kind, 'aria-labelledby': title.id, click }, body);
  const show = (text: string): void => {
    title.textContent = text;
    node.showModal();
  };
  return { node, show };
}
