// Where a probe can stand so that it runs before its mutant can matter, and changes nothing.
import { declaresForOutside } from './bindings.js';
import {
  isChainLink,
  isClassField,
  isExpression,
  isFunctionBody,
  isPropertyName,
  isStatement,
  isTarget,
  withCasts,
  withoutCasts,
} from './grammar.js';
import { keyName } from './shape.js';
import { closest, type Place } from './syntax-tree.js';

function isAnonymous(place: Place): boolean {
  const node = withoutCasts(place.node);
  if (node.type === 'FunctionExpression' || node.type === 'ClassExpression') return !node.id;
  return node.type === 'ArrowFunctionExpression';
}

/** The name that an anonymous function takes from the field or default value that it initialises. */
export function inferredName(place: Place): string | undefined {
  if (!isAnonymous(place)) return undefined;
  const { key, parent } = withCasts(place);
  const { node } = parent;
  if (node.type === 'AssignmentPattern') return node.left.type === 'Identifier' ? node.left.name : undefined;
  return key === 'value' && isClassField(node) ? keyName(node) : undefined;
}

/** Whether `(probe, expression)` means the same here as the expression. */
export function canWrap(place: Place): boolean {
  if (!isExpression(place.node) || isPropertyName(place) || isTarget(place) || place.key === 'quasi') return false;
  const node = withoutCasts(place.node);
  const { key, parent } = withCasts(place);
  const holder = parent.node;
  if (holder.type === 'JSXAttribute' || (holder.type === 'ObjectProperty' && holder.shorthand)) return false;
  if (holder.type === 'JSXElement' || holder.type === 'JSXFragment') return false;
  if (node.type.startsWith('Optional') && isChainLink(place)) return false;
  if (isAnonymous(place) && inferredName(place) === undefined)
    return !/^(VariableDeclarator|Assignment\w+|\w+Property|ExportDefaultDeclaration)$/.test(holder.type);
  // These use a reference, not its value: for `this`, direct `eval`, `delete`, and `typeof` of an undeclared name.
  const isReference = /^(Identifier|(Optional)?MemberExpression)$/.test(node.type);
  if (holder.type === 'UnaryExpression' && holder.operator === 'delete') return false;
  if (holder.type === 'UnaryExpression' && holder.operator === 'typeof') return node.type !== 'Identifier';
  return !(isReference && (key === 'callee' || key === 'tag'));
}

function canMark(place: Place): boolean {
  const { node, key, parent } = place;
  if (/^(Program|BlockStatement)$/.test(node.type)) return true;
  if (node.type === 'SwitchCase') return node.consequent.length > 0;
  if (!isStatement(node)) return canWrap(place);
  return !/^(init|left|declaration)$/.test(key) && parent.node.type !== 'LabeledStatement';
}

/** The nearest place that is sure to be entered before a change at this place can have any effect. */
export function probeSite(place: Place): Place {
  const isEntry = (outer: Place): boolean =>
    outer.node.type === 'Program' || (isFunctionBody(outer) && outer.node.type === 'BlockStatement');
  if (!isExpression(place.node) && declaresForOutside(place)) return closest(place, isEntry)!;
  // A declared function can be called before its statement is passed.
  let hoisted = false;
  return closest(place, (outer) => {
    hoisted ||= outer.node.type === 'FunctionDeclaration';
    return hoisted ? isEntry(outer) : canMark(outer);
  })!;
}
