// Turns the replacement of a node into an edit of the text that means the same.
import type { Node } from '@babel/types';
import type { SourceMutant } from '../model/source-mutant.js';
import { isChainLink, isExpression, isPropertyName, lacksSemicolon } from './grammar.js';
import { upFrom, type Place, type SyntaxTree } from './syntax-tree.js';
import { isTypeScript } from '../model/syntax-plugins.js';

/** One node in place of another. */
export interface Change {
  place: Place;
  /** The replacement, without comments around it. */
  code: string;
  node: Node;
  /** What to take from the offsets in `node` to get offsets in `code`. */
  offset: number;
}

type Edit = SourceMutant['edit'];

/** Characters that would run together with a word or a regular expression next to them. */
const STICKY = /[\w$/\\\u0080-\uFFFF]/;

function leftmost(node: Node): Node {
  const { object, callee, tag, expression } = node as unknown as Record<string, Node | undefined>;
  const first = object ?? callee ?? tag ?? expression;
  return first && first.start === node.start ? leftmost(first) : node;
}

function needsParentheses({ place, node }: Change): boolean {
  if (isPropertyName(place) || place.key === 'quasi' || place.node.extra?.parenthesized) return false;
  if (node.type === 'TSNonNullExpression') return needsParentheses({ place, node: node.expression } as Change);
  if (node.type.startsWith('Optional')) return !isChainLink(place);
  // A bare string could become a directive, and a dot after a number a decimal point.
  if (node.type === 'StringLiteral') return place.parent.node.type === 'ExpressionStatement';
  if (node.type === 'NumericLiteral') return place.key === 'object';
  return !/^(Identifier|\w+Literal|(This|Array|Member|Call)Expression)$/.test(node.type);
}

function expressionText(change: Change): string {
  const { code, node, offset } = change;
  if (needsParentheses(change)) return `(${code})`;
  // These would start a block or a declaration. Only they are wrapped, since the rest may be part of a chain.
  const first = leftmost(node);
  if (!/^(Object|Function|Class)Expression$/.test(first.type)) return code;
  return `(${code.slice(0, first.end! - offset)})${code.slice(first.end! - offset)}`;
}

/** TypeScript reads `f(a < b, c > (d))` as a generic call. Finds the `c > d` that needs parentheses to prevent that. */
function comparisonAtRisk(tree: SyntaxTree, place: Place, text: string): Place | undefined {
  if (!isTypeScript(tree.file) || !/^[(`]/.test(text)) return undefined;
  while (place.parent.start === place.start && isExpression(place.parent.node)) place = place.parent;
  const { parent } = place;
  const { node } = parent;
  return node.type === 'BinaryExpression' && node.operator[0] === '>' && !node.extra?.parenthesized
    ? parent
    : undefined;
}

function keepApart(tree: SyntaxTree, place: Place, text: string): Edit {
  const { start, end } = place;
  let before = STICKY.test(tree.text[start - 1] ?? '') && STICKY.test(text[0]) ? ' ' : '';
  let after = STICKY.test(tree.text[end] ?? '') ? ' ' : '';
  for (const outer of upFrom(place.parent)) {
    if (outer.start !== start && outer.end !== end) break;
    // Without semicolons, the new text could continue the line above, or be continued by the line below.
    const opens = outer.start === start && outer.node.type === 'ExpressionStatement' && outer.index !== undefined;
    if (opens && /^[([`/<+-]/.test(text)) before = ';';
    if (outer.end === end && lacksSemicolon(outer, tree.text)) after = ';';
  }
  return { start, end, text: before + text + after };
}

export function splice(tree: SyntaxTree, change: Change): Edit {
  const { place } = change;
  if (!isExpression(place.node)) return { start: place.start, end: place.end, text: change.code };
  const text = expressionText(change);
  const outer = comparisonAtRisk(tree, place, text);
  if (!outer) return keepApart(tree, place, text);
  const code = tree.text.slice(outer.start, place.start) + text + tree.text.slice(place.end, outer.end);
  return splice(tree, { place: outer, node: outer.node, code, offset: outer.start });
}
