// Tells from a file's text whether reading a property or coercing a value might run code.
import type { ClassMethod, ClassPrivateMethod, Node, ObjectMethod } from '@babel/types';
import { Rehearsal } from './rehearsal.js';
import { keyName } from './shape.js';
import { closest, parseTree, type Place, type SyntaxTree } from './syntax-tree.js';

/** In characters. A longer file is judged by its text alone. */
const LONGEST_PARSED = 200_000;

const GAP = String.raw`(?:\s|/\*[^]{0,200}?\*/|//.*\n)`;

/** What compilers write for the exports of a CommonJS module. Their getters only forward to a variable. */
const EXPORT_DEFINITION = /\bdefineProperty\(\s*(?:(?:module\.)?exports\s*,|[\w$.]+\s*,\s*(['"])__esModule\1)/g;
const FORWARDING_GETTER =
  /\bget:\s*(?:function\s*\w*\(\)\s*\{\s*return [\w$.]+;?\s*\}|\(\)\s*=>\s*[\w$.]+\s*(?=[,}]))/g;
const PLAIN_DESCRIPTOR =
  /^[^{}()]{0,200}\{\s*(?:(?:enumerable|configurable|writable):\s*[\w!]+\s*,\s*)*(?:value\b|,?\s*\})/;

const SIGNS = new RegExp(
  [
    String.raw`(?<![.\w$])get(?:${GAP}+[\p{ID_Continue}$#\\]+${GAP}*\(${GAP}*\)|${GAP}*(?:[['"]|#[\p{ID_Continue}$]))`,
    String.raw`\b(?:Proxy|definePropert(?:y|ies)|__defineGetter__|valueOf|toPrimitive|hasInstance|eval)\b`,
    // Rehearsing a match would overwrite these.
    String.raw`\bRegExp(?:\.(?:\$|last|left|right|input)|\[)`,
    // A descriptor handed to Object.create.
    String.raw`\bObject\.create\([^()]{0,200},`,
    String.raw`(?<![.\w$])with${GAP}*\(`,
    String.raw`(?<![.\w$])Function${GAP}*\(`,
    // Coercion calls a `toString` of the program's own; a plain call of one is harmless.
    String.raw`(?<!\.)\btoString\b|\.toString${GAP}*(?:\|\||\?\?)?=(?!=)`,
    // Probes take the built-ins to be the real ones.
    String.raw`(?:\b(?:Math|Number|String|Array|Object|Map|Set|RegExp)(?:\.\w+){1,2}|\.Math)\s*=(?!=)`,
  ].join('|'),
  'u',
);

function showsSigns(text: string): boolean {
  const rest = text.replace(EXPORT_DEFINITION, (definition: string, _quote: string, at: number) => {
    const descriptor = text.slice(at + definition.length, at + 500).replace(FORWARDING_GETTER, '');
    return PLAIN_DESCRIPTOR.test(descriptor) ? '' : definition;
  });
  return SIGNS.test(rest);
}

function parseAnyDialect(text: string): SyntaxTree | undefined {
  for (const file of ['any.ts', 'any.tsx']) {
    try {
      return parseTree({ file, text });
    } catch {
      continue;
    }
  }
  return undefined;
}

const isImplicit = (node: Node): node is ClassMethod | ClassPrivateMethod | ObjectMethod =>
  (node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod' || node.type === 'ObjectMethod') &&
  (node.kind === 'get' || /^(toString|valueOf)$/.test(keyName(node) ?? ''));

/** Whether the place lies in a method that reading a property or coercing a value may call. */
export const runsImplicitly = (place: Place): boolean => Boolean(closest(place, ({ node }) => isImplicit(node)));

/** The head of a getter or coercion that only returns what it computes from other values. */
function harmlessHead(place: Place): Pick<Node, 'start' | 'end'> | undefined {
  const { node } = place;
  if (!isImplicit(node)) return;
  const [only] = node.body.body;
  if (node.computed || node.params.length || only?.type !== 'ReturnStatement' || !only.argument) return;
  if ('decorators' in node && node.decorators?.length) return;
  const rehearsal = new Rehearsal(place.children.at(-1)!);
  const isHarmless = only.argument.type !== 'AssignmentExpression' && rehearsal.result(only.argument) !== undefined;
  return isHarmless && !rehearsal.doubts ? { start: node.start, end: node.body.start } : undefined;
}

function withoutHarmlessParts({ text, places }: SyntaxTree): string {
  const characters = text.split('');
  for (const place of places) {
    const { leadingComments, innerComments, trailingComments } = place.node;
    for (const part of [leadingComments, innerComments, trailingComments, harmlessHead(place)].flat())
      if (part) characters.fill(' ', part.start!, part.end!);
  }
  return characters.join('');
}

/**
 * Whether the file may define getters, proxies or coercions that have effects, or bend the lookup of names. Value
 * probes are sound only if no file of the program does. It errs towards true.
 */
export function mayHideEffects(text: string): boolean {
  if (!showsSigns(text)) return false;
  const tree = text.length <= LONGEST_PARSED ? parseAnyDialect(text) : undefined;
  return !tree || showsSigns(withoutHarmlessParts(tree));
}
