// Turns a JavaScript module into a function that loads it. Node can neither unload a module nor count its loop steps.
import { parse } from '@babel/parser';
import t, { type Node, type Program } from '@babel/types';
import MagicString from 'magic-string';
import { MODULE, STEPS, TOP_LEVEL_MARK } from '../program.js';
import { rewriteModuleSyntax, type ModuleSyntax } from './module-syntax.js';

export interface Request {
  specifier: string;
  kind: 'import-statement' | 'require-call' | 'dynamic-import';
}

export interface WrappedModule {
  kind: 'esm' | 'cjs';
  code: string;
  isAsync: boolean;
  requests: Request[];
}

const TURNS = '__morphrankTurns';
const TICK = `if(--${STEPS}.left<0)${STEPS}.stop();if(++${TURNS}>${STEPS}.longest)${STEPS}.lengthen();`;
/** Istanbul's counters change on every call, and are no state of the subject. */
const COUNTERS = /^cov_\w+$/;

function parseProgram(code: string, kind: 'esm' | 'cjs' | undefined): Program {
  const sourceType = kind === 'esm' ? 'module' : kind === 'cjs' ? 'script' : 'unambiguous';
  return parse(code, {
    sourceType,
    allowReturnOutsideFunction: kind !== 'esm',
    attachComment: false,
    plugins: ['deprecatedImportAssert'],
  }).program;
}

function literalText(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  return node?.type === 'TemplateLiteral' && node.quasis.length === 1 ? node.quasis[0].value.cooked : undefined;
}

const withoutLabels = (node: Node): Node => (node.type === 'LabeledStatement' ? withoutLabels(node.body) : node);

/** What surrounds a node: nothing but the module, a block with variables of its own, or a function. */
type Depth = 'module' | 'block' | 'function';

class Wrapper {
  readonly text: MagicString;
  readonly requests: Request[] = [];
  readonly variables = new Set<string>();
  readonly assignments: Node[] = [];
  isAsync = false;

  constructor(code: string) {
    this.text = new MagicString(code);
  }

  visit(node: Node, depth: Depth, isLabelled = false): void {
    let inner = depth;
    if (t.isFunction(node) || t.isClass(node)) {
      if (depth === 'module') {
        if (t.isDeclaration(node) && 'id' in node && node.id) this.variables.add(node.id.name);
        this.text.prependRight(node.body.start!, TOP_LEVEL_MARK);
      }
      if (t.isFunction(node)) inner = 'function';
    } else if (t.isProperty(node) && node.type !== 'ObjectProperty' && !node.static) inner = 'function';
    else if (node.type === 'StaticBlock') inner = 'function';
    else if (depth === 'module' && t.isScopable(node)) inner = 'block';

    if (node.type === 'VariableDeclaration') {
      if (depth === 'module' || (depth === 'block' && node.kind === 'var'))
        for (const name of Object.keys(t.getBindingIdentifiers(node))) this.variables.add(name);
    } else if (node.type === 'CallExpression') this.call(node);
    else if (node.type === 'MetaProperty' && node.meta.name === 'import')
      this.text.update(node.start!, node.end!, `${MODULE}.meta`);
    else if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') this.assignments.push(node);
    if (depth !== 'function' && (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)))
      this.isAsync = true;

    for (const key of t.VISITOR_KEYS[node.type]) {
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
      if (Array.isArray(value)) for (const child of value) void (child && this.visit(child, inner));
      else if (value) this.visit(value, inner, node.type === 'LabeledStatement');
    }
    if (t.isLoop(node)) this.text.appendLeft(node.body.start!, `{${TICK}`).appendLeft(node.body.end!, '}');
    // A label must stay next to its loop.
    if (!isLabelled && t.isLoop(withoutLabels(node)))
      this.text.prependRight(node.start!, `{let ${TURNS}=0;`).appendLeft(node.end!, '}');
  }

  private call({ callee, arguments: [first] }: t.CallExpression): void {
    const isImport = callee.type === 'Import';
    if (isImport) this.text.update(callee.start!, callee.end!, `${MODULE}.import`);
    const specifier = isImport || t.isIdentifier(callee, { name: 'require' }) ? literalText(first) : undefined;
    if (specifier !== undefined) this.requests.push({ specifier, kind: isImport ? 'dynamic-import' : 'require-call' });
  }

  /** Importers hold copies of what they import, so each assignment to an export must be passed on. */
  passOnAssignments({ exported }: ModuleSyntax): void {
    for (const node of this.assignments) {
      if (!Object.keys(t.getAssignmentIdentifiers(node)).some((name) => exported.has(name))) continue;
      this.text.prependRight(node.start!, `${MODULE}.passOn(`).prependLeft(node.end!, ')');
    }
  }

  /** Lets the loader see the module's variables: their names, and a function that reads them. */
  expose(): string {
    const names = [...this.variables].filter((name) => !COUNTERS.test(name));
    return `${MODULE}.expose(${JSON.stringify(names)},()=>[${names.join()}]);`;
  }
}

/**
 * CommonJS becomes Node's usual wrapper. An ES module becomes a generator: it yields its imports and exports, and runs
 * its body when resumed. Without `kind`, the syntax decides. Every line keeps its number.
 */
export function wrapModule(javascript: string, kind?: 'esm' | 'cjs'): WrappedModule {
  const code = javascript.replace(/^\uFEFF/, ' ').replace(/^( ?)#!/, '$1//');
  const program = parseProgram(code, kind);
  const wrapper = new Wrapper(code);
  for (const statement of program.body) wrapper.visit(statement, 'module');
  const { text, requests, isAsync } = wrapper;
  if (program.sourceType === 'script') {
    const isStrict = program.directives.some(({ value }) => value.value === 'use strict');
    const head = `function(exports,module){${isStrict ? '"use strict";' : ''}${wrapper.expose()}`;
    return { kind: 'cjs', code: `${head}${text}\n}`, isAsync: false, requests };
  }
  const syntax = rewriteModuleSyntax(program, text);
  wrapper.passOnAssignments(syntax);
  for (const specifier of syntax.specifiers) requests.push({ specifier, kind: 'import-statement' });
  if (syntax.defaultVariable) wrapper.variables.add(syntax.defaultVariable);
  const head = `${isAsync ? 'async ' : ''}function*(){"use strict";${wrapper.expose()}${syntax.head}`;
  return { kind: 'esm', code: `${head}${text}\n}`, isAsync, requests };
}
