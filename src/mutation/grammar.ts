// What the grammar says of a node and of the position that it stands in.
import type { Function as FunctionNode, Node } from '@babel/types';
import type { Place } from './syntax-tree.js';

export const isFunction = (node: Node): node is FunctionNode =>
  /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class|ClassPrivate)Method)$/.test(node.type);

export const isStatement = (node: Node): boolean => /(Statement|Declaration|^TSExportAssignment)$/.test(node.type);

export const isExpression = (node: Node): boolean =>
  /(Expression|Literal|^Identifier|^MetaProperty|^TSTypeAssertion|^JSXElement|^JSXFragment)$/.test(node.type) &&
  !/^(DirectiveLiteral|TSTypeLiteral|JSX\w+Expression)$/.test(node.type);

export const isClassField = (node: Node): boolean => /^Class(Private|Accessor)?Property$/.test(node.type);

/** A TypeScript wrapper such as `x!` or `x as T`, which leaves nothing behind at run time. */
export const isCast = (node: Node): node is Node & { expression: Node } =>
  /^TS((As|Satisfies|NonNull|Instantiation)Expression|TypeAssertion)$/.test(node.type);

export const withoutCasts = (node: Node): Node => (isCast(node) ? withoutCasts(node.expression) : node);

/** The outermost of the casts around a place, or the place itself. */
export const withCasts = (place: Place): Place => (isCast(place.parent.node) ? withCasts(place.parent) : place);

export const isFunctionBody = (place: Place): boolean => place.key === 'body' && isFunction(place.parent.node);

/** The uncomputed name of a property or member. */
export const isPropertyName = ({ key, parent }: Place): boolean =>
  (key === 'key' || key === 'property') && !(parent.node as { computed?: boolean }).computed;

/** Whether a longer optional chain goes on from here, so that parentheses would cut its short circuit. */
export function isChainLink(place: Place): boolean {
  if (place.node.extra?.parenthesized) return false;
  if (place.parent.node.type === 'TSNonNullExpression') return isChainLink(place.parent);
  return place.parent.node.type.startsWith('Optional') && (place.key === 'object' || place.key === 'callee');
}

/** Whether the expression is assigned to, or declares a name. */
export function isTarget(place: Place): boolean {
  const { key, parent } = withCasts(place);
  if (key === 'id' || key === 'params' || key === 'param') return true;
  if (key === 'left') return /^(Assignment|For)/.test(parent.node.type);
  if (key === 'value') return parent.parent.node.type === 'ObjectPattern';
  return /^(UpdateExpression|ArrayPattern|RestElement|TSParameterProperty)$/.test(parent.node.type);
}

/** Whether nothing but the truth of the expression's value is used. */
export function isTested(place: Place): boolean {
  const { key, parent } = withCasts(place);
  if (key === 'test') return parent.node.type !== 'SwitchCase';
  if (parent.node.type === 'UnaryExpression') return parent.node.operator === '!';
  return parent.node.type === 'LogicalExpression' && parent.node.operator !== '??' && isTested(parent);
}

/** Whether the statement or class field ends by automatic semicolon insertion. */
export function lacksSemicolon({ node, key, end }: Place, text: string): boolean {
  if (text[end - 1] === ';') return false;
  if (node.type === 'VariableDeclaration') return key !== 'init' && key !== 'left';
  if (node.type === 'ExportDefaultDeclaration') return isExpression(node.declaration);
  return isClassField(node) || /^((Expression|Return|Throw)Statement|TSExportAssignment)$/.test(node.type);
}
