// Syntax as a text that layout, comments, quotes and redundant parentheses do not change.
import type { Node } from '@babel/types';
import { isNode, isSyntaxField } from './syntax-tree.js';

/** The name in an uncomputed key, however it is quoted. */
export function keyName(node: Node): string | undefined {
  if (!('key' in node) || ('computed' in node && node.computed)) return undefined;
  const { key } = node;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' ? key.name : String((key as { value?: unknown }).value);
}

/** Writes out a node, given a way to write its children. Stored mutant keys depend on this form. */
export function spell(node: Node, child: (node: Node) => string): string {
  if (node.type === 'EmptyStatement') return '';
  if (node.type === 'JSXText') return node.value.trim().replace(/\s+/g, ' ');
  const write = (value: unknown): string => (isNode(value) ? child(value) : JSON.stringify(value));
  let text = `${node.type}(`;
  for (const field of Object.keys(node).sort()) {
    const value = node[field as keyof Node] as unknown;
    if (!isSyntaxField(field) || field === 'type' || field === 'shorthand') continue;
    if (value === undefined || value === null || value === false) continue;
    let part: string;
    if (Array.isArray(value)) part = value.map(write).filter(Boolean).join();
    else part = write(field === 'key' ? (keyName(node) ?? value) : value);
    if (part) text += `${field}:${part};`;
  }
  return `${text})`;
}

const shapes = new WeakMap<Node, string>();

/** Equal for two nodes exactly when they are the same syntax. */
export function shapeOf(node: Node): string {
  let shape = shapes.get(node);
  if (shape === undefined) shapes.set(node, (shape = spell(node, shapeOf)));
  return shape;
}
