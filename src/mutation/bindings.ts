// Which declaration a name refers to, and which declarations reach beyond the code that holds them.
import { isFunction, isFunctionBody, isPropertyName, isTarget } from './grammar.js';
import { childAt, closest, upFrom, type Place } from './syntax-tree.js';

export interface Binding {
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
  scopes: Map<Place, Map<string, Binding[]>>;
}

const namesByProgram = new WeakMap<Place, Names>();

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function namesAround(place: Place): Names {
  const program = closest(place, ({ node }) => node.type === 'Program')!;
  let names = namesByProgram.get(program);
  if (names) return names;
  namesByProgram.set(program, (names = { uses: new Map(), bindings: [], scopes: new Map() }));
  for (const pending = [program]; pending.length;) {
    const next = pending.pop()!;
    for (const child of next.children) pending.push(child);
    if ((next.node.type !== 'Identifier' && next.node.type !== 'JSXIdentifier') || isPropertyName(next)) continue;
    append(names.uses, next.node.name, next);
    const binding = bindingOf(next);
    if (!binding) continue;
    names.bindings.push(binding);
    if (!names.scopes.has(binding.scope)) names.scopes.set(binding.scope, new Map());
    append(names.scopes.get(binding.scope)!, next.node.name, binding);
  }
  return names;
}

/** The declarations of a name in the nearest scope that has any. Empty for a global. */
export function bindingsOf(name: string, place: Place): Binding[] {
  const { scopes } = namesAround(place);
  let inner = place;
  for (const scope of upFrom(place)) {
    // A method's computed key and a switch's subject lie outside the scope that the node opens.
    const outside = inner.key === 'discriminant' || (inner.key === 'key' && isFunction(scope.node));
    const found = outside ? undefined : scopes.get(scope)?.get(name);
    if (found) return found;
    inner = scope;
  }
  return [];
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

/** Whether the name is a variable of the very function around the place, and reading it there cannot throw. */
export function isReadyLocal(name: string, place: Place): boolean {
  const functionAround = (inner: Place): Place | undefined => closest(inner, ({ node }) => isFunction(node));
  const home = functionAround(place.parent);
  const found = /^(arguments|await|yield|let)$/.test(name) ? [] : bindingsOf(name, place);
  const isReady = ({ kind, declaration, scope }: Binding): boolean => {
    if (functionAround(scope) !== home || kind === 'other' || kind === 'function') return false;
    if (kind === 'var') return true;
    // A `case` can jump over a declaration, and the head of a loop or function runs before its names are bound.
    if (scope.node.type === 'SwitchStatement') return false;
    if (kind === 'parameter' || /^For(In|Of)/.test(scope.node.type)) return within(place, childAt(scope, 'body'));
    return declaration.end <= place.start;
  };
  return home !== undefined && found.length > 0 && found.every(isReady);
}
