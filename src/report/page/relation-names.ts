// Gives each relation one number and one short name for the whole page.
import type { Findings } from '../../analysis/findings.js';
import { element, type Child } from './dom.js';
import { shortened } from './format.js';

export interface RelationNames {
  /** Its place in the recommended order, from 1. Relations outside the order follow it. */
  number: (relation: string) => number;
  sorted: <Item extends { relation: string }>(items: Item[]) => Item[];
  /** The number and the name, cut to about `length` characters. */
  label: (relation: string, length?: number) => string;
  /** The name for a table cell, where it may wrap. */
  cell: (relation: string) => Child;
}

const QUALIFIER = /^(?:[\w$]+\.)+(?=[a-zA-Z_$])/;

/** The Java package that all qualified names start with, and the class too if there are no other names. */
function sharedPackage(names: string[]): string {
  const qualified = names.filter((name) => QUALIFIER.test(name));
  let prefix = QUALIFIER.exec(qualified[0] ?? '')?.[0] ?? '';
  if (qualified.length < names.length) prefix = /^(?:[a-z]\w*\.){2,}/.exec(prefix)?.[0] ?? '';
  while (!qualified.every((name) => name.startsWith(prefix))) prefix = prefix.replace(/[\w$]+\.$/, '');
  return prefix;
}

/** Lets a Java name wrap between its words. */
function breakable(name: string): Child {
  return name.split(/(?<=[a-z])(?=[A-Z[])|(?<=[._])/).map((word, i) => [i > 0 && element('wbr'), word]);
}

export function relationNames({ prioritization, matrices, trends }: Findings): RelationNames {
  const names = [
    ...new Set([
      ...('missing' in prioritization ? [] : prioritization.order.map(({ relation }) => relation)),
      ...matrices.flatMap(({ relations }) => relations.map(({ name }) => name)),
      ...trends.flatMap(({ relations }) => relations.map(({ relation }) => relation)),
    ]),
  ];
  const numbers = new Map(names.map((name, position) => [name, position + 1]));
  const number = (relation: string): number => numbers.get(relation)!;
  const prefix = sharedPackage(names);
  const short = (relation: string): string => (relation.startsWith(prefix) ? relation.slice(prefix.length) : relation);
  return {
    number,
    sorted: (items) => items.toSorted((a, b) => number(a.relation) - number(b.relation)),
    label: (relation, length = Infinity) => `${number(relation)}. ${shortened(short(relation), length)}`,
    cell: (relation) => element('span', { title: relation }, breakable(short(relation))),
  };
}
