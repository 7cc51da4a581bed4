// Which declarations reach beyond the code that holds them.
import { isFunctionBody, isPropertyName, isTarget } from './grammar.js';
import { closest, type Place } from './syntax-tree.js';

interface Binding {
  kind: 'var' | 'let' | 'const' | 'function' | 'parameter' | 'other';
  /** The declaring identifier. */
  id: Place;
  /** The variable declarator, parameter or declaration around it. */
  declaration: Place;
  scope: Place;
}

const isVarScope = (place: Place): boolean =>
  isFunctionBody(place) || /^(Program|StaticBlock|TSModuleBlock)$/.test(place.node.type);

const isBlockScope = (place: Place): boolean =>
  isVarScope(place) || /^(Block|Switch|For|ForIn|ForOf)Statement$/.test(place.node.type);

function bindingOf(id: Place): Binding | undefined {
  if (id.key === 'local' && id.parent.node.type.startsWith('Import'))
    return { kind: 'other', id, declaration: id.parent, scope: id.parent.parent.parent };
  if (!isTarget(id)) return undefined;
  const pattern = closest(
    id,
    ({ parent }) => !/Pattern$|^(RestElement|ObjectProperty|TSParameterProperty)$/.test(parent.node.type),
  )!;
  const { key, parent: declaration } = pattern;
  const { node } = declaration;
  if (key === 'params' || key === 'param') return { kind: 'parameter', id, declaration: pattern, scope: declaration };
  if (key !== 'id' || node.type === 'PrivateName') return undefined;
  if (node.type.endsWith('Expression')) return { kind: 'other', id, declaration, scope: declaration };
  let kind: Binding['kind'] = node.type === 'FunctionDeclaration' ? 'function' : 'other';
  const list = declaration.parent.node;
  if (list.type === 'VariableDeclaration' && !list.declare)
    kind = list.kind === 'var' || list.kind === 'let' ? list.kind : 'const';
  return { kind, id, declaration, scope: closest(declaration.parent, kind === 'var' ? isVarScope : isBlockScope)! };
}

interface Names {
  uses: Map<string, Place[]>;
  bindings: Binding[];
}

const namesByProgram = new WeakMap<Place, Names>();

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function namesAround(place: Place): Names {
  const program = closest(place, ({ node }) => node.type === 'Program')!;
  let names = namesByProgram.get(program);
  if (names) return names;
  namesByProgram.set(program, (names = { uses: new Map(), bindings: [] }));
  for (const pending = [program]; pending.length;) {
    const next = pending.pop()!;
    for (const child of next.children) pending.push(child);
    if ((next.node.type !== 'Identifier' && next.node.type !== 'JSXIdentifier') || isPropertyName(next)) continue;
    append(names.uses, next.node.name, next);
    const binding = bindingOf(next);
    if (binding) names.bindings.push(binding);
  }
  return names;
}

const within = (inner: Place, outer: Place): boolean => inner.start >= outer.start && inner.end <= outer.end;

/** Whether deleting the code would take a declaration away from code outside it, even if it never ran. */
export function declaresForOutside(place: Place): boolean {
  if (isFunctionBody(place)) return false;
  const { bindings, uses } = namesAround(place);
  return bindings.some(({ kind, id, declaration, scope }) => {
    if (!within(id, place)) return false;
    // In sloppy code a function in a block is also a variable of the enclosing function.
    const reach = kind === 'function' ? closest(declaration.parent, isVarScope)! : scope;
    if (within(reach, place)) return false;
    const named = uses.get((id.node as { name: string }).name)!;
    return uses.has('eval') || named.some((use) => within(use, reach) && !within(use, place));
  });
}
