// Lets a loaded module take the body of one function from a mutant. A new load would lose all that V8 has optimised.
import type { AnyNode as Node, Function as FunctionNode } from 'acorn';
import { SWAP, type CompiledModule } from '../program.js';
import type { Swap } from '../protocol.js';
import { parseJavaScript } from './parse-javascript.js';
import { boundNames, childrenOf, FUNCTIONS, holds, SCOPES } from './syntax.js';

/** The body of a function that sees no variables but its parameters and its module's. */
interface Site {
  start: number;
  end: number;
  isExpression: boolean;
  /** The names that its parameters bind, between commas. */
  names: string;
  isInClass: boolean;
}

/** These may mean something else in another function, or lead to other modules. */
const BOUND_TO_ITS_PLACE = /\b(arguments|eval|import|require)\b/;

function sitesIn(code: string, node: Node, isInClass = false): Site[] {
  if (FUNCTIONS.has(node.type)) {
    const { id, async, generator, params, body } = node as FunctionNode;
    const isExpression = body.type !== 'BlockStatement';
    const hasDirective = !isExpression && body.body.some((statement) => 'directive' in statement);
    // A closure among the parameters would not see what the new body assigns to them.
    const hasClosure = params.some((parameter) =>
      holds(parameter, ({ type }) => FUNCTIONS.has(type) || type === 'ClassExpression'),
    );
    if (async || generator || hasDirective || hasClosure || (id && node.type === 'FunctionExpression')) return [];
    return [{ start: body.start, end: body.end, isExpression, names: params.flatMap(boundNames).join(), isInClass }];
  }
  if (SCOPES.has(node.type) || node.type === 'WithStatement') return [];
  if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression')
    return childrenOf(node).flatMap((child) => sitesIn(code, child, isInClass));
  // Inside a class, its name is a variable of its own.
  const assigned = node.id && new RegExp(`(?<![\\w$])${node.id.name.replaceAll('$', '\\$')}\\s*=[^=]`);
  if (assigned && (node.type === 'ClassExpression' || assigned.test(code))) return [];
  return node.body.body.flatMap((member) =>
    member.type === 'MethodDefinition' && !(member.kind === 'constructor' && node.superClass)
      ? sitesIn(code, member.value, true)
      : [],
  );
}

/** False too for a body that needs `super`, `new.target` or a private name. */
function standsAlone(names: string, body: string, kind: 'esm' | 'cjs'): boolean {
  try {
    const [statement, ...rest] = parseJavaScript(`(${names})=>${body}`, kind).body;
    const arrow = statement.type === 'ExpressionStatement' && statement.expression;
    return rest.length === 0 && arrow && arrow.type === 'ArrowFunctionExpression' && !BOUND_TO_ITS_PLACE.test(body);
  } catch {
    return false;
  }
}

export class Swappable {
  /** The unmutated module, in which each function first asks whether it has been replaced. */
  readonly guarded: CompiledModule;
  private readonly sites: Site[];

  /** Its functions are numbered from `first`, which is above zero. */
  constructor(
    private readonly path: string,
    private readonly original: CompiledModule,
    private readonly first: number,
  ) {
    const { code, kind } = original;
    this.sites = kind === 'json' || /\beval\b/.test(code) ? [] : sitesIn(code, parseJavaScript(code, kind));
    this.sites.sort((a, b) => a.start - b.start);
    this.guarded = this.sites.length === 0 ? original : { ...original, code: this.withGuards() };
  }

  /** The first number that it leaves free. */
  get next(): number {
    return this.first + this.sites.length;
  }

  private withGuards(): string {
    const { code } = this.original;
    let [guarded, offset] = ['', 0];
    this.sites.forEach(({ start, end, isExpression, names }, i) => {
      const site = this.first + i;
      const [test, call] = [
        `${SWAP}.site===${site}||${SWAP}.site<0&&${SWAP}.enter(${site})`,
        `${SWAP}.body.call(this,${names})`,
      ];
      guarded += code.slice(offset, start);
      guarded += isExpression
        ? `(${test}?${call}:(${code.slice(start, end)}))`
        : `{if(${test})return ${call};${code.slice(start + 1, end)}`;
      offset = end;
    });
    const offer = `${SWAP}.offer(${JSON.stringify(this.path)},__morphrankCode=>eval(__morphrankCode))`;
    return `${guarded}${code.slice(offset)}\n;${offer};`;
  }

  /** Nothing unless the mutant's compiled code differs in one such body alone. */
  swapFor({ code, kind }: CompiledModule): Swap | undefined {
    const before = this.original.code;
    if (kind !== this.original.kind || kind === 'json') return undefined;
    let same = 0;
    while (same < before.length && before.charCodeAt(same) === code.charCodeAt(same)) same++;
    const at = this.sites.findLastIndex(({ start }) => start <= same);
    if (at < 0) return undefined;
    const { start, end, isExpression, names, isInClass } = this.sites[at];
    const newEnd = end + code.length - before.length;
    if (newEnd <= start || code.slice(newEnd) !== before.slice(end)) return undefined;
    const body = isExpression ? `{return(${code.slice(start, newEnd)}\n)}` : code.slice(start, newEnd);
    if (!body.startsWith('{') || !standsAlone(names, body, kind)) return undefined;
    return {
      path: this.path,
      site: this.first + at,
      code: `${isInClass ? '"use strict";' : ''}(function(${names})${body})`,
    };
  }
}
