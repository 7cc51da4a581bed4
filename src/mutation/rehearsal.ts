// Writes code as a rehearsal: JavaScript that computes what the code would, but throws instead of having an effect.
// It rests on one assumption, which `mayHideEffects` checks: reading a property or coercing a value changes nothing.
import type { AssignmentExpression, CallExpression, ForOfStatement, Node, VariableDeclaration } from '@babel/types';
import { bindingsOf } from './bindings.js';
import { isCast, withoutCasts } from './grammar.js';
import { HARMLESS_FUNCTIONS, harmlessMethod } from './harmless-calls.js';
import type { Place } from './syntax-tree.js';

const GIVE_UP = '(void 0)()';

/** Thrown while writing code that has an effect whenever it runs. */
const EFFECT = Symbol('effect');

function effect(): never {
  throw EFFECT;
}

export class Rehearsal {
  /** The variables that the written code reads. */
  readonly names = new Set<string>();
  /** The number of places at which the written code may find that it has to give up. */
  doubts = 0;
  /** Names that the written code declares for itself. */
  private readonly declared = new Set<string>();

  /** The code will stand at `site`. With `swap`, it is written as if one node stood in place of another. */
  constructor(
    private readonly site: Place,
    private readonly swap?: { from: Node; to: Node },
  ) {}

  /** An expression for the node's value. Of an assignment, the value that it would store. */
  result(node: Node): string | undefined {
    const actual = this.swapped(node);
    return this.attempt(() => (actual.type === 'AssignmentExpression' ? this.stored(actual) : this.value(actual)));
  }

  /** Statements that complete only if these would complete and leave everything as it is. */
  idling(statements: readonly Node[]): string | undefined {
    return this.attempt(() => this.statements(statements));
  }

  private attempt(write: () => string): string | undefined {
    try {
      return write();
    } catch (error) {
      if (error !== EFFECT) throw error;
      return undefined;
    }
  }

  /** For code that runs only on some condition. */
  private perhaps(write: () => string, otherwise = GIVE_UP): string {
    const code = this.attempt(write);
    if (code === undefined) this.doubts++;
    return code ?? otherwise;
  }

  private swapped(node: Node): Node {
    return node === this.swap?.from ? this.swap.to : node;
  }

  private isBuiltIn(name: string): boolean {
    return !this.declared.has(name) && bindingsOf(name, this.site).length === 0;
  }

  private builtIn(name: string): string {
    return this.isBuiltIn(name) ? name : effect();
  }

  private declare(id: Node): string {
    // Capitals are left to the built-ins that the written code relies on.
    if (id.type !== 'Identifier' || /^[A-Z]/.test(id.name) || HARMLESS_FUNCTIONS.test(id.name)) return effect();
    this.declared.add(id.name);
    return id.name;
  }

  /** The result needs no parentheses. */
  private value(given: Node): string {
    const node = this.swapped(given);
    if (isCast(node)) return this.value(node.expression);
    switch (node.type) {
      case 'Identifier':
        this.names.add(node.name);
        return node.name;
      case 'ThisExpression':
        return 'this';
      case 'NullLiteral':
        return 'null';
      case 'BooleanLiteral':
      case 'NumericLiteral':
        return `(${node.value})`;
      case 'BigIntLiteral':
        return `(${node.value}n)`;
      case 'StringLiteral':
        return JSON.stringify(node.value);
      case 'RegExpLiteral':
        // A repeated group can take exponential time.
        return /\)[*+{]/.test(node.pattern) ? effect() : `(/${node.pattern}/${node.flags})`;
      case 'TemplateLiteral': {
        const holes = node.expressions.map((hole) => `\${${this.value(hole)}}`);
        return `(\`${node.quasis.map(({ value }, i) => value.raw + (holes[i] ?? '')).join('')}\`)`;
      }
      case 'ArrayExpression':
        return `[${node.elements.map((element) => this.value(element ?? effect())).join()}]`;
      case 'UnaryExpression':
        return node.operator === 'delete' ? effect() : `(${node.operator} ${this.value(node.argument)})`;
      case 'BinaryExpression':
      case 'LogicalExpression':
        return this.operation(node.left, node.operator, node.right);
      case 'ConditionalExpression': {
        const branches = [node.consequent, node.alternate].map((branch) => this.perhaps(() => this.value(branch)));
        return `(${this.value(node.test)}?${branches.join(':')})`;
      }
      case 'MemberExpression':
        return this.value(node.object) + this.access(node, '.');
      case 'OptionalMemberExpression':
      case 'OptionalCallExpression':
        return `(${this.chain(node)})`;
      case 'CallExpression':
        return this.call(node);
      default:
        return effect();
    }
  }

  private operation(left: Node, operator: string, right: Node): string {
    if (/^(&&|\|\||\?\?)$/.test(operator))
      return `(${this.value(left)}${operator}${this.perhaps(() => this.value(right))})`;
    // The plus refuses a BigInt, which these two could blow up to any size.
    const first = operator === '**' || operator === '<<' ? `(+${this.value(left)})` : this.value(left);
    return `(${first} ${operator} ${this.value(right)})`;
  }

  private access({ computed, property }: { computed: boolean; property: Node }, dot: string): string {
    if (computed) return `${dot === '.' ? '' : dot}[${this.value(property)}]`;
    return dot + (property.type === 'PrivateName' ? `#${property.id.name}` : (property as { name: string }).name);
  }

  private chain(node: Node): string {
    const link = (inner: Node): string => (inner.extra?.parenthesized ? this.value(inner) : this.chain(inner));
    if (node.type === 'TSNonNullExpression') return link(node.expression);
    if (node.type === 'OptionalMemberExpression')
      return link(node.object) + this.access(node, node.optional ? '?.' : '.');
    if (node.type !== 'OptionalCallExpression') return this.value(node);
    this.doubts++;
    return `${link(node.callee)}${node.optional ? '?.' : ''}(${GIVE_UP})`;
  }

  private call(node: CallExpression): string {
    const callee = withoutCasts(node.callee);
    const list = (): string => node.arguments.map((argument) => this.value(argument)).join();
    if (callee.type === 'Identifier' && HARMLESS_FUNCTIONS.test(callee.name))
      return `${this.builtIn(callee.name)}(${list()})`;
    if (callee.type !== 'MemberExpression' || callee.computed || callee.property.type !== 'Identifier') return effect();
    const { object } = callee;
    const { name } = callee.property;
    if (object.type === 'Identifier' && HARMLESS_FUNCTIONS.test(`${object.name}.${name}`))
      return `${this.builtIn(object.name)}.${name}(${list()})`;
    const method = harmlessMethod(name, node.arguments) ?? effect();
    method.globals.forEach((global) => this.builtIn(global));
    this.doubts++;
    const receiver = `(r=>${method.test}?r:null)(${this.value(object)})`;
    return `${receiver}.${name}(${method.takesCallback ? this.callback(node.arguments[0]) : list()})`;
  }

  private callback(given: Node): string {
    const node = this.swapped(given);
    if (node.type !== 'ArrowFunctionExpression' || node.async) return effect();
    return `(${node.params.map((id) => this.declare(id)).join()})=>${this.value(node.body)}`;
  }

  private stored({ left, operator, right }: AssignmentExpression): string {
    if (/^(&&|\|\||\?\?)=$/.test(operator)) return effect();
    return operator === '=' ? this.value(right) : this.operation(left, operator.slice(0, -1), right);
  }

  private statements(nodes: readonly Node[]): string {
    return nodes.map((node) => this.statement(node)).join('');
  }

  private branch(node: Node): string {
    return `{${this.perhaps(() => this.statement(node), 'throw 0')}}`;
  }

  private statement(node: Node): string {
    switch (node.type) {
      case 'EmptyStatement':
        return '';
      case 'BlockStatement':
        return `{${this.statements(node.body)}}`;
      case 'IfStatement': {
        const otherwise = node.alternate ? `else${this.branch(node.alternate)}` : '';
        return `if(${this.value(node.test)})${this.branch(node.consequent)}${otherwise}`;
      }
      case 'WhileStatement':
        return `if(${this.value(node.test)})throw 0;`;
      case 'ForOfStatement':
        return this.eachOf(node);
      case 'VariableDeclaration':
        return this.constants(node);
      case 'ExpressionStatement':
        if (node.expression.type === 'AssignmentExpression') return this.unchanged(node.expression);
        return `${this.value(node.expression)};`;
      default:
        return effect();
    }
  }

  private constants({ kind, declarations }: VariableDeclaration): string {
    if (kind !== 'const') return effect();
    return declarations.map(({ id, init }) => `const ${this.declare(id)}=${this.value(init ?? effect())};`).join('');
  }

  private eachOf({ left, right, body, await: waits }: ForOfStatement): string {
    if (waits || left.type !== 'VariableDeclaration' || left.kind !== 'const') return effect();
    const item = this.declare(left.declarations[0].id);
    const array = `(r=>r.constructor===${this.builtIn('Array')}?r:null)(${this.value(right)})`;
    // Unlike forEach, findIndex visits holes.
    return `${array}.findIndex(${item}=>${this.branch(body)});`;
  }

  /** An assignment is idle if it is allowed, and stores what is there already. */
  private unchanged(node: AssignmentExpression): string {
    const target = withoutCasts(node.left);
    const changes = `!${this.builtIn('Object')}.is(${this.value(target)},${this.stored(node)})`;
    if (target.type === 'Identifier') {
      const kinds = this.declared.has(target.name) ? [] : bindingsOf(target.name, this.site).map(({ kind }) => kind);
      const isVariable = kinds.length > 0 && kinds.every((kind) => /^(let|var|parameter)$/.test(kind));
      return isVariable ? `if(${changes})throw 0;` : effect();
    }
    if (target.type !== 'MemberExpression' || target.property.type === 'PrivateName') return effect();
    const key = target.computed ? this.value(target.property) : `"${this.access(target, '')}"`;
    return `if(${changes}||!Object.getOwnPropertyDescriptor(${this.value(target.object)},${key}).writable)throw 0;`;
  }
}
