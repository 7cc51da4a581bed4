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

type Entry = t.ObjectProperty | t.ObjectMethod;

const withoutCast = (node: Node | null | undefined): Node | undefined =>
  t.isTSAsExpression(node) || t.isTSSatisfiesExpression(node) ? withoutCast(node.expression) : (node ?? undefined);

/** Declaring it does nothing, so it matters only to code that names it. */
function isInert(cast: Node | null | undefined): boolean {
  const node = withoutCast(cast);
  if (node?.type === 'ArrayExpression') return node.elements.every(isInert);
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

const entriesOf = (table: Node | undefined): Entry[] =>
  t.isObjectExpression(table) ? table.properties.filter((part) => part.type !== 'SpreadElement') : [];

/** The entries of every object that is called `relations`. */
function allEntries(program: t.Program): Entry[] {
  const entries: Entry[] = [];
  t.traverseFast(program, (node) => {
    if (t.isVariableDeclarator(node) && t.isIdentifier(node.id, { name: 'relations' }))
      entries.push(...entriesOf(withoutCast(node.init)));
    else if (t.isObjectProperty(node) && keyName(node) === 'relations')
      entries.push(...entriesOf(withoutCast(node.value)));
  });
  return entries;
}

/** Follows `defineSuite(…)`, and a constant that is named nowhere else, to the value that stands there. */
export function writtenOut(program: t.Program, cast: Node | null | undefined): Node | undefined {
  const node = withoutCast(cast);
  if (t.isCallExpression(node) && t.isIdentifier(node.callee, { name: 'defineSuite' }))
    return writtenOut(program, node.arguments[0]);
  if (!t.isIdentifier(node)) return node;
  let uses = 0;
  t.traverse(program, (other, ancestors) => {
    if (t.isIdentifier(other, { name: node.name }) && ancestors.at(-1)!.key !== 'key') uses++;
  });
  const constants = program.body.flatMap((part) => (t.isVariableDeclaration(part) ? part.declarations : []));
  const constant = constants.find(({ id }) => t.isIdentifier(id, { name: node.name }));
  return uses === 2 ? writtenOut(program, constant?.init) : undefined;
}

/** The suite's entries that no code can get hold of, and so no other relation can call. */
function privateEntries(program: t.Program): Entry[] {
  const exported = program.body.map((node) => {
    if (t.isExportDefaultDeclaration(node)) return node.declaration;
    const expression = t.isExpressionStatement(node) ? node.expression : undefined;
    const isExport = t.isAssignmentExpression(expression) && t.matchesPattern(expression.left, 'module.exports');
    return isExport ? expression.right : undefined;
  });
  const suite = writtenOut(program, exported.find(Boolean));
  let isRead = false;
  t.traverseFast(program, (node) => {
    if (t.isMemberExpression(node) || t.isOptionalMemberExpression(node))
      isRead ||=
        t.isIdentifier(node.property, { name: 'relations' }) || t.matchesPattern(node.object, 'module.exports');
  });
  const table = entriesOf(suite).findLast((part) => keyName(part) === 'relations');
  if (isRead || !t.isObjectProperty(table)) return [];
  return entriesOf(writtenOut(program, table.value)).filter(
    (part) => part.type === 'ObjectMethod' || isInert(part.value) || t.isIdentifier(part.value),
  );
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

function split(file: SourceFile, relationNames: string[], entriesIn: (program: t.Program) => Entry[]): CodeParts {
  const { program } = parseFile(file);
  const whole = pieceOf(program, new Set());
  const entries = relationNames.length > 0 ? entriesIn(program) : [];
  const relations = entries.filter((entry) => relationNames.includes(keyName(entry)!));
  if (relations.length === 0 || whole.names.has('eval')) return { shared: [whole.shape], relations: new Map() };
  const helpers = helpersOf(program);
  const apart = new Set<Node>([...helpers.map(([, node]) => node), ...relations]);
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
  const nameless = (entry: Entry): Node => ({ ...entry, key: t.stringLiteral(''), shorthand: false }) as Node;
  const nodesOf = (name: string): Node[] => relations.filter((entry) => keyName(entry) === name).map(nameless);
  return {
    shared: withHelpers([program]),
    relations: new Map(relations.map((entry) => [keyName(entry)!, withHelpers(nodesOf(keyName(entry)!))])),
  };
}

/** For reuse: a relation is apart only if nothing else can depend on it. Give names for the suite's own file alone. */
export const codeParts = (file: SourceFile, relationNames: string[]): CodeParts =>
  split(file, relationNames, privateEntries);

/** For telling which relation was edited or renamed: every relation that is written out is apart. */
export const writtenParts = (file: SourceFile, relationNames: string[]): CodeParts =>
  split(file, relationNames, allEntries);
