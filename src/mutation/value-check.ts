// Finds a way to tell, while the original runs, that a mutant would do just the same at this moment.
import type { Node } from '@babel/types';
import { bindingsOf } from './bindings.js';
import type { Change } from './splice.js';
import { isCast, isExpression, isTested, withCasts, withoutCasts } from './grammar.js';
import { canWrap, probeSite } from './probe-site.js';
import { Rehearsal } from './rehearsal.js';
import { shapeOf } from './shape.js';
import type { Place } from './syntax-tree.js';

export interface ValueCheck {
  site: Place;
  /** Statements that throw unless the mutant does the same as the original. */
  code: string;
  /** The variables that the code reads. */
  names: ReadonlySet<string>;
  /** The code runs after the operands of the site, a binary expression, and finds them in `OPERANDS`. */
  onOperands?: true;
}

export const OPERANDS = ['a', 'b'] as const;

/** In characters. Each mutant in an expression gets two copies of it. */
const LONGEST_EXPRESSION = 240;
const LONGEST_STATEMENTS = 1500;

const demandEqual = (site: Place, original: string, mutated: string): string =>
  isTested(site) ? `if(!${original}!==!${mutated})throw 0;` : `if(!Object.is(${original},${mutated}))throw 0;`;

/** The expression that is sure to evaluate this one, and uses nothing but its value. */
function consumerOf(place: Place): Place | undefined {
  const { key, parent } = place;
  const { node } = parent;
  if (node.type === 'MemberExpression' && parent.key === 'callee') return key === 'object' ? parent.parent : undefined;
  if (node.type === 'LogicalExpression') return key === 'left' ? parent : undefined;
  if (node.type === 'ConditionalExpression') return key === 'test' ? parent : undefined;
  if (node.type === 'CallExpression') return key === 'arguments' ? parent : undefined;
  return isCast(node) || /^((Unary|Binary|Member)Expression|TemplateLiteral)$/.test(node.type) ? parent : undefined;
}

/** Compares the widest expression that can be rehearsed, since `i + 1 < n` often holds where `i - 1 < n` does. */
function compareValues({ place, node }: Change): ValueCheck | undefined {
  let check: ValueCheck | undefined;
  let doubts = Infinity;
  for (let site: Place | undefined = place; site; site = consumerOf(site)) {
    // What is called brings its `this` along.
    if (site.end - site.start > LONGEST_EXPRESSION || /^(callee|tag)$/.test(withCasts(site).key)) break;
    const [before, after] = [new Rehearsal(site), new Rehearsal(site, { from: place.node, to: node })];
    const [original, mutated] = [before.result(site.node), after.result(site.node)];
    if (original === undefined || mutated === undefined) break;
    // A wider expression that may give up would lose what the narrower one can tell.
    if (before.doubts > doubts + Number(site.node.type === 'CallExpression')) break;
    doubts = before.doubts;
    const isConstant = site === place && !before.names.size && /Literal$|^ArrayExpression$/.test(site.node.type);
    if (canWrap(site) && !isConstant)
      check = { site, code: demandEqual(site, original, mutated), names: new Set([...before.names, ...after.names]) };
  }
  return check;
}

const isAssignment = (node: Node): boolean => withoutCasts(node).type === 'AssignmentExpression';

const sameSyntax = (a: Node, b: Node): boolean => shapeOf(a) === shapeOf(b);

function compareStores({ place, node }: Change): ValueCheck | undefined {
  const { node: old } = place;
  if (old.type !== 'AssignmentExpression' || node.type !== 'AssignmentExpression') return undefined;
  if (!sameSyntax(old.left, node.left) || old.operator === '=' || node.operator === '=') return undefined;
  const rehearsal = new Rehearsal(place);
  const [original, mutated] = [rehearsal.result(old), rehearsal.result(node)];
  if (original === undefined || mutated === undefined || !canWrap(place)) return undefined;
  return { site: place, code: `if(!Object.is(${original},${mutated}))throw 0;`, names: rehearsal.names };
}

/** For another operator between operands that have effects, which both versions have alike. */
function compareOperators({ place, node }: Change): ValueCheck | undefined {
  const { node: old } = place;
  if (old.type !== 'BinaryExpression' || node.type !== 'BinaryExpression' || !canWrap(place)) return undefined;
  if (!sameSyntax(old.left, node.left) || !sameSyntax(old.right, node.right)) return undefined;
  const [left, right] = OPERANDS.map((name) => ({ type: 'Identifier', name }) as const);
  const [original, mutated] = [old, node].map((each) => new Rehearsal(place).result({ ...each, left, right })!);
  return { site: place, code: demandEqual(place, original, mutated), names: new Set(), onOperands: true };
}

/** `a.b` does the same as `a?.b` where there is an `a`, whatever the rest of the chain does. */
function demandPresence({ place, node }: Change): ValueCheck | undefined {
  const { node: old } = place;
  if (!('optional' in old) || !old.optional || ('optional' in node && node.optional)) return undefined;
  const partsOf = (link: Node): Node[] => {
    if (link.type === 'MemberExpression' || link.type === 'OptionalMemberExpression')
      return [link.object, link.property];
    return link.type === 'CallExpression' || link.type === 'OptionalCallExpression'
      ? [link.callee, ...link.arguments]
      : [];
  };
  const [parts, mutatedParts] = [partsOf(old), partsOf(node)];
  if (!parts.length || parts.map(shapeOf).join() !== mutatedParts.map(shapeOf).join()) return undefined;
  const site = probeSite(place);
  if (site.start !== place.start || !isExpression(site.node)) return undefined;
  const rehearsal = new Rehearsal(site);
  const holder = isAssignment(parts[0]) ? undefined : rehearsal.result(parts[0]);
  return holder === undefined ? undefined : { site, code: `if(${holder}==null)throw 0;`, names: rehearsal.names };
}

/** The statements that the change deletes, if that is all it does. */
function deletedBy({ place: { node: old }, node }: Change): Node[] | undefined {
  if (old.type === 'SwitchCase')
    return node.type === 'SwitchCase' && !node.consequent.length ? old.consequent : undefined;
  if (node.type !== 'EmptyStatement' && (node.type !== 'BlockStatement' || node.body.length)) return undefined;
  return old.type === 'BlockStatement' ? old.body : [old];
}

function demandIdleness(change: Change): ValueCheck | undefined {
  const { place: site } = change;
  const deleted = deletedBy(change);
  if (!deleted || site.end - site.start > LONGEST_STATEMENTS || probeSite(site) !== site) return undefined;
  const rehearsal = new Rehearsal(site);
  const code = rehearsal.idling(deleted);
  return code === undefined ? undefined : { site, code, names: rehearsal.names };
}

/** Undefined when the mutant has to count as different wherever it is reached. */
export function valueCheck(change: Change): ValueCheck | undefined {
  const { place, node } = change;
  if (bindingsOf('Object', place).length) return undefined;
  if (!isExpression(place.node)) return demandIdleness(change);
  if (isAssignment(place.node) || isAssignment(node)) return compareStores(change);
  return demandPresence(change) ?? compareValues(change) ?? compareOperators(change);
}
