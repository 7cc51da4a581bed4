// Builds elements. Strings only ever become text nodes and attribute values, so a name from a report is never markup.

export type Child = Node | string | number | null | undefined | false | Child[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

function nodesOf(child: Child): (Node | string)[] {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  if (child === null || child === undefined || child === false) return [];
  return [typeof child === 'number' ? String(child) : child];
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...nodesOf(children));
}

/** A function among the attributes listens to the event of that name. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') made.addEventListener(name, value as EventListener);
    else if (value !== undefined && value !== false) made.setAttribute(name, value === true ? '' : String(value));
  }
  fill(made, children);
  return made;
}

/** Sets the parts of a message that stand in backticks as code. */
export function prose(text: string): Child {
  const sentence = text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return sentence.split(/`([^`]+)`/).map((part, i) => (i % 2 === 1 ? element('code', {}, part) : part));
}

/** Says how to read what follows. */
export function lead(text: string): HTMLElement {
  return element('p', { class: 'lead' }, prose(text));
}

/** Says what is missing, and what would give it. */
export function hint(text: string): HTMLElement {
  return element('p', { class: 'hint' }, prose(text));
}

/** Shows what `draw` returns, anew at each call of `redraw`. */
export function region(draw: () => Child): { node: HTMLElement; redraw: () => void } {
  const node = element('div', {}, draw());
  return { node, redraw: () => fill(node, draw()) };
}
