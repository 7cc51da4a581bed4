// Names a place in a file by its content, so that the name outlasts edits elsewhere.
import type { Node } from '@babel/types';
import { digest } from '../model/digest.js';
import { isClassField, isFunction, isStatement } from './grammar.js';
import { keyName, shapeOf, spell } from './shape.js';
import { closest, upFrom, type Place, type SyntaxTree } from './syntax-tree.js';

/** A statement, declaration or member that says something of its own. Blocks and `export` only hold others. */
function isUnit(node: Node): boolean {
  if (/^(BlockStatement|VariableDeclaration|ExportNamedDeclaration)$/.test(node.type)) return false;
  return isStatement(node) || 'key' in node || /^(Program|SwitchCase|VariableDeclarator)$/.test(node.type);
}

/** A unit without the units and blocks inside it: of an `if`, the test. */
const headOf = (node: Node): string =>
  spell(node, (child) => (isUnit(child) || isStatement(child) ? '' : headOf(child)));

function declaredName(node: Node): string | undefined {
  return 'id' in node && node.id?.type === 'Identifier' ? node.id.name : keyName(node);
}

function assignedName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed ? assignedName(node.property) : undefined;
}

/** The named classes and functions around a place, outermost first, such as `Heap.push`. */
export function methodAt(place: Place): string | undefined {
  const names: string[] = [];
  for (const { node, parent } of upFrom(place)) {
    if (!isFunction(node) && !/^Class(Declaration|Expression)$/.test(node.type)) continue;
    const holder = parent.node;
    let name = declaredName(node);
    if (holder.type === 'AssignmentExpression') name ??= assignedName(holder.left);
    else if (isClassField(holder) || /^(VariableDeclarator|ObjectProperty)$/.test(holder.type))
      name ??= declaredName(holder);
    if (name !== undefined) names.unshift(name);
  }
  return names.length ? names.join('.') : undefined;
}

/**
 * Returns a function that gives each place of the tree a name of its own. The name is made of the units around the
 * place, the way down from the nearest one, and the place's own syntax. Only places that agree in all of that are
 * told apart by counting, over the whole file, so a name does not depend on which other places are asked for.
 */
export function placeNamer(tree: SyntaxTree): (place: Place) => string {
  const units = new Map<Place, { context: string; head: string }>();
  const names = new Map<Place, string>();
  const unitAround = (place: Place): Place => closest(place, ({ node }) => isUnit(node))!;

  function stepsTo(place: Place, unit: Place): Place[] {
    const steps: Place[] = [];
    for (; place !== unit; place = place.parent) steps.push(place);
    return steps;
  }

  function describe(unit: Place): { context: string; head: string } {
    if (unit === tree.root) return { context: tree.file, head: '' };
    let known = units.get(unit);
    if (!known) {
      const outer = unitAround(unit.parent);
      const head = digest(headOf(unit.node));
      const branch = stepsTo(unit, outer).at(-1)!.key;
      known = { context: digest(describe(outer).context, branch, declaredName(unit.node) ?? head), head };
      units.set(unit, known);
    }
    return known;
  }

  return (wanted) => {
    if (!names.has(wanted)) {
      const counts = new Map<string, number>();
      for (const place of tree.places) {
        if (place.node.type !== wanted.node.type) continue;
        const unit = unitAround(place);
        const way = stepsTo(place, unit).map(({ node, key, index }) => (isStatement(node) ? key : [key, index]));
        const content = digest(describe(unit), way, shapeOf(place.node));
        const occurrence = counts.get(content) ?? 0;
        counts.set(content, occurrence + 1);
        names.set(place, `${content}.${occurrence}`);
      }
    }
    return names.get(wanted)!;
  };
}
