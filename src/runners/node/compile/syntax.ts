// Questions about nodes of Acorn's syntax tree.
import type { AnyNode as Node } from 'acorn';

export const FUNCTIONS = new Set(['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression']);
export const LOOPS = new Set([
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'WhileStatement',
  'DoWhileStatement',
]);
export const SCOPES = new Set([...LOOPS, 'BlockStatement', 'SwitchStatement', 'CatchClause']);

export function childrenOf(node: Node): Node[] {
  return (Object.values(node).flat() as (Node | null)[]).filter((child) => typeof child?.type === 'string') as Node[];
}

/** Whether the node, or one inside it, passes the test. */
export const holds = (node: Node, test: (node: Node) => boolean): boolean =>
  test(node) || childrenOf(node).some((child) => holds(child, test));

export function boundNames(node: Node | null): string[] {
  if (node?.type === 'Identifier') return [node.name];
  if (node?.type === 'ObjectPattern') return node.properties.flatMap(boundNames);
  if (node?.type === 'ArrayPattern') return node.elements.flatMap(boundNames);
  if (node?.type === 'Property') return boundNames(node.value);
  if (node?.type === 'AssignmentPattern') return boundNames(node.left);
  return node?.type === 'RestElement' ? boundNames(node.argument) : [];
}

function assignedNames(node: Node): string[] {
  if (node.type === 'UpdateExpression') return boundNames(node.argument);
  const assigns =
    node.type === 'AssignmentExpression' || node.type === 'ForInStatement' || node.type === 'ForOfStatement';
  return assigns ? boundNames(node.left) : [];
}

/** For a function that does nothing but return a closure: that closure, if the parameters are all it holds and stay as they are. */
export function closureMadeBy(node: Node): { closure: Node; names: string[] } | undefined {
  if (!('params' in node)) return undefined;
  const [only, ...others] = node.body.type === 'BlockStatement' ? node.body.body : [node.body];
  const closure = only?.type === 'ReturnStatement' ? only.argument : only;
  if (others.length > 0 || !closure || !FUNCTIONS.has(closure.type) || closure.type === 'FunctionDeclaration')
    return undefined;
  const names = node.params.flatMap(boundNames);
  const holdsMore = (part: Node): boolean =>
    ['ThisExpression', 'Super', 'MetaProperty'].includes(part.type) ||
    (part.type === 'Identifier' && ['arguments', 'eval'].includes(part.name)) ||
    assignedNames(part).some((name) => names.includes(name));
  const hasOwnName = node.type === 'FunctionExpression' && node.id;
  return hasOwnName || holds(node, holdsMore) ? undefined : { closure, names };
}
