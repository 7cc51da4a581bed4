// The `classic` engine: method-level mutants in the manner of Major and µJava.
import type { Comment, Node } from '@babel/types';
import type { SourceFile, SourceMutant } from '../model/source-mutant.js';
import { mutantMaker, readChange } from './change.js';
import { CLASSIC_OPERATORS } from './classic-operators.js';
import { isCast } from './grammar.js';
import { shapeOf } from './shape.js';
import { parseTree, type Place, type SyntaxTree } from './syntax-tree.js';

/** Whether the place and all in it is a type, or syntax that takes no expression. */
function isOffLimits({ node, key, parent }: Place): boolean {
  if ('declare' in node && node.declare) return true;
  if (/^(Import(Declaration|Attribute)|Export(All\w+|\w*Specifier)|Decorator)$/.test(node.type)) return true;
  // Deleting takes a reference, not a value.
  if (parent.node.type === 'UnaryExpression' && parent.node.operator === 'delete') return !/Member/.test(node.type);
  if (parent.node.type === 'TSModuleDeclaration') return key === 'id';
  const holdsCode = /^TS(Module(Declaration|Block)|ParameterProperty|ExportAssignment)$/.test(node.type);
  return node.type.startsWith('TS') && !isCast(node) && !holdsCode;
}

/** Tells whether `// Stryker disable all` or `// Stryker disable next-line all` covers a place. */
function disabledIn({ places }: SyntaxTree): (place: Place) => boolean {
  const lines = new Set<number>();
  const switches: { from: number; off: boolean }[] = [];
  const seen = new Set<Comment>();
  for (const { node } of places) {
    for (const comment of node.leadingComments ?? []) {
      const directive = /^\s?Stryker (disable|restore)( next-line)? ([a-zA-Z, ]+)/.exec(comment.value);
      if (!directive || seen.has(comment) || !/\ball\b/i.test(directive[3])) continue;
      seen.add(comment);
      const off = directive[1] === 'disable';
      if (!directive[2]) switches.push({ from: comment.end!, off });
      else if (off) lines.add(node.loc!.start.line);
    }
  }
  return ({ node, start }) =>
    lines.has(node.loc!.start.line) || Boolean(switches.findLast(({ from }) => from <= start)?.off);
}

function mutantsOf(file: SourceFile): SourceMutant[] {
  const tree = parseTree(file);
  const toMutant = mutantMaker(tree);
  const isDisabled = disabledIn(tree);
  const source = (node: Node): string => file.text.slice(node.start!, node.end!);
  const offLimits = new Set<Place>();
  const mutants: SourceMutant[] = [];
  for (const place of tree.places) {
    if (offLimits.has(place.parent) || isOffLimits(place)) offLimits.add(place);
    if (offLimits.has(place) || isDisabled(place)) continue;
    const made = new Set<string>();
    for (const [operator, replacementsAt] of Object.entries(CLASSIC_OPERATORS)) {
      for (const replacement of replacementsAt(place, source)) {
        const change = readChange(tree, place.start, place.end, replacement);
        const shape = shapeOf(change.node);
        if (shape !== shapeOf(place.node) && !made.has(shape)) mutants.push(toMutant(operator, change));
        made.add(shape);
      }
    }
  }
  return mutants;
}

/** The mutants of the files, in the order of the source. */
export function classicMutants(files: readonly SourceFile[]): SourceMutant[] {
  return files.flatMap(mutantsOf);
}
