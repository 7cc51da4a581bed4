// Splits a module into what each relation alone depends on and what all do, so that one edit costs one column.
import t, { type Node } from '@babel/types';
import type { SourceFile } from '../../model/source-mutant.js';
import { keyName, spell } from '../../mutation/shape.js';
import { parseFile } from '../../mutation/syntax-tree.js';

export interface CodeParts {
  shared: string[];
  /** By name, for relations that are written out in a `relations` object: their code and that of their helpers. */
  relations: Map<string, string[]>;
}

/** Code as a text that layout and comments do not change, and every name in it. */
interface Piece {
  shape: string;
  names: Set<string>;
}

/** Declaring it does nothing, so it matters only to code that names it. */
function isInert(node: Node | null | undefined): boolean {
  if (node?.type === 'ArrayExpression') return node.elements.every(isInert);
  if (node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression') return isInert(node.expression);
  return t.isFunction(node) || (t.isLiteral(node) && node.type !== 'TemplateLiteral');
}

/** The top-level declarations that are inert and not exported, by name. */
function helpersOf({ body }: t.Program): [string, Node][] {
  return body.flatMap((node): [string, Node][] => {
    if (node.type === 'ImportDeclaration') return node.specifiers.map((part) => [part.local.name, part]);
    if (/^(FunctionDeclaration|TS(Interface|TypeAlias)Declaration)$/.test(node.type))
      return [[(node as t.FunctionDeclaration).id!.name, node]];
    if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return [];
    if (!node.declarations.every(({ id, init }) => id.type === 'Identifier' && isInert(init))) return [];
    return node.declarations.map(({ id }) => [(id as t.Identifier).name, node]);
  });
}

/** Gives up when the module reads a `relations` object, since one relation may then call another. */
function relationsOf(program: t.Program): [string, Node][] {
  const found: [string, Node][] = [];
  const isTable = (node: Node): boolean => t.isIdentifier(node, { name: 'relations' });
  let isRead = false;
  t.traverseFast(program, (node) => {
    if (t.isMemberExpression(node) || t.isOptionalMemberExpression(node))
      isRead ||= isTable(node.object) || isTable(node.property);
    else if (node.type === 'CallExpression') isRead ||= node.arguments.some(isTable);
    else if (node.type === 'ObjectPattern') isRead ||= node.properties.some((part) => keyName(part) === 'relations');
    else if (node.type === 'VariableDeclarator') isRead ||= Boolean(node.init && isTable(node.init));
    const isVariable = node.type === 'VariableDeclarator' && isTable(node.id);
    const table = isVariable
      ? node.init
      : node.type === 'ObjectProperty' && keyName(node) === 'relations' && node.value;
    if (!table || table.type !== 'ObjectExpression') return;
    for (const part of table.properties) {
      const name = keyName(part);
      const isFunction = part.type === 'ObjectProperty' ? isInert(part.value) || t.isIdentifier(part.value) : true;
      if (name !== undefined && isFunction) found.push([name, part]);
    }
  });
  return isRead ? [] : found;
}

function pieceOf(root: Node, without: Set<Node>): Piece {
  const names = new Set<string>();
  const write = (node: Node): string => {
    if (node !== root && without.has(node)) return '';
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') names.add(node.name);
    return spell(node, write);
  };
  return { shape: write(root), names };
}

/** `relationNames` is empty for a file that is mutated: all of it then counts for every relation. */
export function codeParts(file: SourceFile, relationNames: string[]): CodeParts {
  const { program } = parseFile(file);
  const whole = pieceOf(program, new Set());
  const relations = relationsOf(program).filter(([name]) => relationNames.includes(name));
  if (relationNames.length === 0 || whole.names.has('eval')) return { shared: [whole.shape], relations: new Map() };
  const helpers = helpersOf(program);
  const apart = new Set([...helpers, ...relations].map(([, node]) => node));
  const sources = new Map<Node, string>();
  for (const node of program.body)
    if (node.type === 'ImportDeclaration') for (const part of node.specifiers) sources.set(part, node.source.value);

  function withHelpers(roots: Node[]): string[] {
    const nodes = new Set(roots);
    const shapes: string[] = [];
    for (const node of nodes) {
      const { shape, names } = pieceOf(node, apart);
      shapes.push(shape + (sources.get(node) ?? ''));
      for (const [name, helper] of helpers) if (names.has(name)) nodes.add(helper);
    }
    return shapes.sort();
  }
  const nodesOf = (name: string): Node[] => relations.filter(([other]) => other === name).map(([, node]) => node);
  return {
    shared: withHelpers([program]),
    relations: new Map(relations.map(([name]) => [name, withHelpers(nodesOf(name))])),
  };
}
