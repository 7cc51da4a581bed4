// The operators of the `classic` engine, after those of Major and µJava. Each gives the replacements for one place.
import type { Node } from '@babel/types';
import { isCast, isFunction, isPropertyName, isTested, withCasts, withoutCasts } from './grammar.js';
import { closest, type Place } from './syntax-tree.js';

/** `source` gives the text of a node of the file. */
type Operator = (place: Place, source: (node: Node) => string) => string[];

const ARITHMETIC = ['+', '-', '*', '/', '%'];
const ORDERING = ['<', '<=', '>', '>='];
const EQUALITY = ['===', '!==', '==', '!='];
const CONDITIONAL = ['&&', '||'];
const BITWISE = ['&', '|', '^'];
const SHIFT = ['<<', '>>', '>>>'];

/** From loose to tight. */
const PRECEDENCE = [
  ['??', '||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  // One level, so that a comparison of comparisons keeps its parentheses.
  [...EQUALITY, ...ORDERING, 'in', 'instanceof'],
  SHIFT,
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
];
const levelOf = (operator: string): number => PRECEDENCE.findIndex((level) => level.includes(operator));

type Infix = Extract<Node, { type: 'BinaryExpression' | 'LogicalExpression' }>;
const isInfix = (node: Node): node is Infix => node.type === 'BinaryExpression' || node.type === 'LogicalExpression';

function operand(node: Node, source: (node: Node) => string, outer?: { operator: string; left: boolean }): string {
  let bare = !isCast(node) && !/^(Conditional|Assignment|Sequence|Yield|ArrowFunction)Expression$/.test(node.type);
  if (isInfix(node)) {
    const gap = outer ? levelOf(node.operator) - levelOf(outer.operator) : -1;
    const chains = outer?.left && node.operator !== '??' && levelOf(node.operator) !== levelOf('<');
    bare = gap > 0 || (gap === 0 && Boolean(chains));
  }
  return bare ? source(node) : `(${source(node)})`;
}

const withOperators = (node: Infix, operators: string[], source: (node: Node) => string): string[] =>
  operators.map((operator) => {
    const [left, right] = [node.left, node.right].map((side, i) => operand(side, source, { operator, left: i === 0 }));
    return `${left} ${operator} ${right}`;
  });

/** Text by its syntax alone: a string, a template, or a sum with one. */
function isText(given: Node): boolean {
  const node = withoutCasts(given);
  if (node.type === 'BinaryExpression') return node.operator === '+' && (isText(node.left) || isText(node.right));
  return node.type === 'StringLiteral' || node.type === 'TemplateLiteral';
}

function isUnordered(given: Node): boolean {
  const node = withoutCasts(given);
  if (node.type === 'Identifier') return node.name === 'undefined';
  if (node.type === 'UnaryExpression') return /^(typeof|void|!)$/.test(node.operator);
  return isText(node) || node.type === 'NullLiteral' || node.type === 'BooleanLiteral';
}

const isComparison = (node: Node): boolean => isInfix(node) && [...ORDERING, ...EQUALITY].includes(node.operator);

const isCondition = ({ key, parent }: Place): boolean => key === 'test' && parent.node.type !== 'SwitchCase';

const isValueUnused = ({ key, parent }: Place): boolean =>
  parent.node.type === 'ExpressionStatement' ||
  key === 'update' ||
  (parent.node.type === 'SequenceExpression' && isValueUnused(parent));

/** A loop that is always told to go on says nothing of a relation, and takes long to say it. */
const constantsFor = (place: Place): string[] =>
  place.key === 'test' && /^(For|While|DoWhile)Statement$/.test(place.parent.node.type) ? ['false'] : ['true', 'false'];

const within =
  (family: string[]): Operator =>
  ({ node }, source) =>
    isInfix(node) && family.includes(node.operator) ? withOperators(node, family, source) : [];

const arithmetic: Operator = (place, source) => {
  const { node } = place;
  if (node.type === 'UpdateExpression') {
    const target = operand(node.argument, source);
    const written = (operator: string, prefix: boolean): string => (prefix ? operator + target : target + operator);
    const opposite = written(node.operator === '++' ? '--' : '++', node.prefix);
    return isValueUnused(place) ? [opposite] : [opposite, written(node.operator, !node.prefix)];
  }
  if (node.type !== 'BinaryExpression' || isText(node)) return [];
  return [...ARITHMETIC, '**'].includes(node.operator) ? withOperators(node, ARITHMETIC, source) : [];
};

const relational: Operator = (place, source) => {
  const { node } = place;
  if (!isInfix(node) || !isComparison(node)) return [];
  const equality = /^[=!]=$/.test(node.operator) ? ['==', '!='] : ['===', '!=='];
  const ordered = ORDERING.includes(node.operator) || !(isUnordered(node.left) || isUnordered(node.right));
  return [...withOperators(node, ordered ? [...ORDERING, ...equality] : equality, source), ...constantsFor(place)];
};

const conditional: Operator = (place, source) => {
  const { node } = place;
  if (node.type !== 'LogicalExpression') return isCondition(place) ? constantsFor(place) : [];
  return [...withOperators(node, CONDITIONAL, source), ...(isTested(place) ? constantsFor(place) : [])];
};

const assignment: Operator = ({ node }, source) => {
  if (node.type !== 'AssignmentExpression' || (node.operator === '+=' && isText(node.right))) return [];
  const operator = node.operator.slice(0, -1);
  const kin = { '**': '*', '??': '||' }[operator] ?? operator;
  const family = [ARITHMETIC, BITWISE, SHIFT, CONDITIONAL].find((members) => members.includes(kin)) ?? [];
  const value = node.right.type === 'SequenceExpression' ? `(${source(node.right)})` : source(node.right);
  return family.map((other) => `${operand(node.left, source)} ${other}= ${value}`);
};

const unaryInsertion: Operator = (place, source) => {
  const { node } = place;
  const isNegated = node.type === 'UnaryExpression' && node.operator === '!';
  // Negating an equality or a negation would repeat a mutant of another operator.
  if (isCondition(place) || (place.parent.node.type === 'LogicalExpression' && isTested(place)))
    return isNegated || isComparison(node) || node.type === 'BooleanLiteral' ? [] : [`!${operand(node, source)}`];
  const { key, parent } = withCasts(place);
  const { node: user } = parent;
  if (node.type !== 'Identifier' && node.type !== 'MemberExpression') return [];
  const isOperand = user.type === 'BinaryExpression' || (user.type === 'AssignmentExpression' && key === 'right');
  if (!isOperand || isText(user) || isText(user.right)) return [];
  const operator = user.type === 'BinaryExpression' ? user.operator : user.operator.slice(0, -1);
  if ([...BITWISE, ...SHIFT].includes(operator)) return [`~${source(node)}`];
  return [...ARITHMETIC, '**', ...ORDERING].includes(operator) ? [`-${source(node)}`] : [];
};

const unaryDeletion: Operator = (place, source) => {
  const { node } = place;
  if (node.type === 'UpdateExpression') return isValueUnused(place) ? [] : [source(node.argument)];
  return node.type === 'UnaryExpression' && /^[-+~!]$/.test(node.operator) ? [source(node.argument)] : [];
};

function namesModule({ key, parent: { node } }: Place): boolean {
  if (key !== 'arguments' || node.type !== 'CallExpression') return key === 'source';
  return node.callee.type === 'Import' || (node.callee.type === 'Identifier' && node.callee.name === 'require');
}

const literal: Operator = (place, source) => {
  const { node, parent } = place;
  if (isPropertyName(place) || namesModule(place)) return [];
  if (node.type === 'BooleanLiteral') return [String(!node.value)];
  if (node.type === 'StringLiteral') return [node.value ? '""' : '"mutant"'];
  if (node.type !== 'NumericLiteral' && node.type !== 'BigIntLiteral') return [];
  if (parent.node.type === 'UnaryExpression' && parent.node.operator === 'void') return [];
  const unit = node.type === 'BigIntLiteral' ? 'n' : '';
  if (Number(node.value) === 0) return [`1${unit}`, `-1${unit}`];
  // Negating the 1 of `-1` would repeat the deletion of its sign.
  const isNegative = parent.node.type === 'UnaryExpression' && parent.node.operator === '-';
  return isNegative ? [`0${unit}`] : [`0${unit}`, `-${source(node)}`];
};

const operandDeletion: Operator = ({ node }, source) =>
  isInfix(node) && levelOf(node.operator) !== levelOf('<') ? [source(node.left), source(node.right)] : [];

const statementDeletion: Operator = (place) => {
  const { node } = place;
  if (!/^(Expression|Return|Break|Continue|Throw)Statement$/.test(node.type)) return [];
  const call = node.type === 'ExpressionStatement' ? node.expression : undefined;
  if (call?.type === 'CallExpression' && call.callee.type === 'Super') return [];
  // Outside functions, statements mostly wire up the module's exports.
  return closest(place, (outer) => isFunction(outer.node)) ? [';'] : [];
};

/** A change that two operators make belongs to the first. Stored mutant keys depend on these names. */
export const CLASSIC_OPERATORS: Record<string, Operator> = {
  AOR: arithmetic,
  ROR: relational,
  LVR: literal,
  COR: conditional,
  LOR: within(BITWISE),
  SOR: within(SHIFT),
  ASR: assignment,
  UOI: unaryInsertion,
  UOD: unaryDeletion,
  ODL: operandDeletion,
  SDL: statementDeletion,
};
