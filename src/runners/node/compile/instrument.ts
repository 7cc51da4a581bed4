// Makes a JavaScript module count its loop steps and show its variables. Its imports, exports and lines stay as they are.
import { isBuiltin } from 'node:module';
import type { AnyNode as Node, Identifier, Literal } from 'acorn';
import { CAPTURE, EXPOSE, STEPS, TOP_LEVEL_MARK, type CompiledModule } from '../program.js';
import { parseJavaScript } from './parse-javascript.js';
import { boundNames, closureMadeBy, FUNCTIONS, LOOPS, SCOPES } from './syntax.js';

export interface Request {
  specifier: string;
  kind: 'import-statement' | 'require-call' | 'dynamic-import';
}

export interface Exports {
  names: string[];
  /** The specifiers after `export *`. */
  stars: string[];
  /** What it exports of other modules, by their names for it. */
  passedOn: [specifier: string, name: string][];
}

export interface Instrumented extends Pick<CompiledModule, 'code' | 'imported'> {
  kind: 'esm' | 'cjs';
  requests: Request[];
  exports: Exports;
}

const TURNS = '__morphrankTurns';
const TICK = `if(--${STEPS}.left<0)${STEPS}.runOut();if(++${TURNS}>${STEPS}.longest)${STEPS}.lengthen();`;

/** What TypeScript's users expect in an ES module too, since compilers and test runners provide it. */
const COMMON_JS_NAMES: Record<string, string> = {
  require: 'process.getBuiltinModule("module").createRequire(import.meta.url)',
  __filename: 'import.meta.filename',
  __dirname: 'import.meta.dirname',
};

function literalText(node: Node | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  return node?.type === 'TemplateLiteral' && node.quasis.length === 1 ? node.quasis[0].value.cooked! : undefined;
}

const nameOf = (node: Identifier | Literal): string => (node.type === 'Identifier' ? node.name : String(node.value));

const withoutLabels = (node: Node): Node => (node.type === 'LabeledStatement' ? withoutLabels(node.body) : node);

/** What surrounds a node: nothing but the module, a block with variables of its own, or a function. */
type Depth = 'module' | 'block' | 'function';

class Instrumenter {
  readonly requests: Request[] = [];
  readonly imported: Record<string, string[]> = Object.create(null);
  /** The module's variables, and whether each can be assigned to. */
  readonly variables = new Map<string, boolean>();
  readonly declared = new Set<string>();
  /** In the order in which they belong in the text. */
  readonly insertions: [offset: number, text: string][] = [];
  /** The specifier behind each `import * as`. */
  private readonly namespaces = new Map<string, string>();

  readonly exports: Exports = { names: [], stars: [], passedOn: [] };
  private readonly origins = new Map<string, Exports['passedOn'][0]>();

  private request(source: Literal): [specifier: string, names: string[]] {
    const specifier = String(source.value);
    this.requests.push({ specifier, kind: 'import-statement' });
    return [specifier, (this.imported[specifier] ??= [])];
  }

  link(node: Node): void {
    if (node.type === 'ImportDeclaration') {
      const [specifier, names] = this.request(node.source);
      for (const part of node.specifiers) {
        const { name } = part.local;
        if (part.type === 'ImportNamespaceSpecifier') this.namespaces.set(name, specifier);
        else this.origins.set(name, [specifier, part.type === 'ImportSpecifier' ? nameOf(part.imported) : 'default']);
        if (part.type === 'ImportSpecifier') names.push(nameOf(part.imported));
        this.declared.add(name);
        if (!isBuiltin(specifier)) this.variables.set(name, false);
      }
    } else if (node.type === 'ExportAllDeclaration') {
      const [specifier] = this.request(node.source);
      if (node.exported) this.exports.names.push(nameOf(node.exported));
      else this.exports.stars.push(specifier);
    } else if (node.type === 'ExportDefaultDeclaration') this.exports.names.push('default');
    else if (node.type === 'ExportNamedDeclaration') {
      const { declaration, source, specifiers } = node;
      const ids =
        declaration?.type === 'VariableDeclaration'
          ? declaration.declarations.map(({ id }) => id)
          : [declaration?.id ?? null];
      this.exports.names.push(...ids.flatMap(boundNames), ...specifiers.map(({ exported }) => nameOf(exported)));
      const from = source && this.request(source);
      for (const name of specifiers.map(({ local }) => nameOf(local))) {
        from?.[1].push(name);
        const origin: Exports['passedOn'][0] | undefined = from ? [from[0], name] : this.origins.get(name);
        if (origin) this.exports.passedOn.push(origin);
      }
    }
  }

  visit(node: Node, depth: Depth, isLabelled = false): void {
    const { type } = node;
    if (type === 'Identifier') return;
    const isFunction = FUNCTIONS.has(type);
    const hasMark = depth === 'module' && (isFunction || type === 'ClassDeclaration' || type === 'ClassExpression');
    let inner = depth;
    if (isFunction || type === 'StaticBlock' || (node.type === 'PropertyDefinition' && !node.static))
      inner = 'function';
    else if (depth === 'module' && SCOPES.has(type)) inner = 'block';
    this.note(node, depth);

    // A label must stay next to its loop.
    const isCounted = !isLabelled && LOOPS.has(withoutLabels(node).type);
    if (isCounted) this.insertions.push([node.start, `{let ${TURNS}=0;`]);
    const made = hasMark ? closureMadeBy(node) : undefined;
    if (made) this.insertions.push([made.closure.start, `(globalThis.${CAPTURE}??(f=>f))(`]);
    for (const key in node) {
      const value = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
      if (typeof value !== 'object' || value === null) continue;
      if (Array.isArray(value)) {
        for (const child of value) if (child) this.visit(child, inner);
        continue;
      }
      if (value.type === undefined) continue;
      const isLoopBody = key === 'body' && LOOPS.has(type);
      if (isLoopBody || (key === 'body' && hasMark))
        this.insertions.push([value.start, isLoopBody ? `{${TICK}` : TOP_LEVEL_MARK]);
      this.visit(value, inner, type === 'LabeledStatement');
      if (isLoopBody) this.insertions.push([value.end, '}']);
    }
    if (made) this.insertions.push([made.closure.end, `,[${made.names.join()}])`]);
    if (isCounted) this.insertions.push([node.end, '}']);
  }

  private note(node: Node, depth: Depth): void {
    if (node.type === 'ImportExpression') this.load(node.source, 'dynamic-import');
    else if (node.type === 'CallExpression') {
      if (node.callee.type === 'Identifier' && node.callee.name === 'require')
        this.load(node.arguments[0], 'require-call');
    } else if (node.type === 'MemberExpression') {
      const specifier = node.object.type === 'Identifier' && this.namespaces.get(node.object.name);
      if (specifier && !node.computed && node.property.type === 'Identifier')
        this.imported[specifier].push(`${node.property.name}?`);
    } else if (node.type === 'VariableDeclaration') {
      if (depth === 'module' || (depth === 'block' && node.kind === 'var'))
        for (const name of node.declarations.flatMap(({ id }) => boundNames(id)))
          this.variables.set(name, /let|var/.test(node.kind));
    } else if (depth === 'module' && (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')) {
      if (node.id) this.variables.set(node.id.name, true);
    }
  }

  private load(argument: Node | undefined, kind: Request['kind']): void {
    const specifier = literalText(argument);
    if (specifier !== undefined) this.requests.push({ specifier, kind });
  }

  /** Hands over the names of the module's variables, a function that reads them, and one that sets them. */
  expose(file: string): string {
    const names = [...this.variables.keys()];
    const targets = names.map((name) => (this.variables.get(name) ? name : ''));
    const write = `__morphrankValues=>{[${targets.join()}]=__morphrankValues}`;
    return `;${EXPOSE}(${JSON.stringify(file)},${JSON.stringify(names)},()=>[${names.join()}],${write});`;
  }
}

/** The names of CommonJS that a module uses without asking whether they exist. */
export function commonJsNamesIn(text: string): string[] {
  const has = (pattern: string): boolean => new RegExp(pattern).test(text);
  return Object.keys(COMMON_JS_NAMES).filter((name) => has(`(?<![.\\w$])${name}\\b`) && !has(`typeof\\s+${name}\\b`));
}

/** Without `kind`, the syntax decides. An ES module gets those of the `provided` names that it does not declare. */
export function instrument(
  path: string,
  javascript: string,
  kind?: 'esm' | 'cjs',
  provided: string[] = [],
): Instrumented {
  const source = javascript.replace(/^\uFEFF/, ' ').replace(/^( ?)#!/, '$1//');
  const program = parseJavaScript(source, kind);
  const instrumenter = new Instrumenter();
  for (const statement of program.body) instrumenter.link(statement);
  for (const statement of program.body) instrumenter.visit(statement, 'module');
  const { insertions, requests, imported, variables, declared, exports } = instrumenter;
  const isModule = program.sourceType === 'module';
  const missing = isModule ? provided.filter((name) => !variables.has(name) && !declared.has(name)) : [];
  let offset = program.body.findLast((node) => 'directive' in node)?.end ?? 0;
  let code = source.slice(0, offset) + instrumenter.expose(path);
  for (const name of missing) code += `const ${name}=${COMMON_JS_NAMES[name]};`;
  for (const [at, text] of insertions.sort((a, b) => a[0] - b[0])) {
    code += source.slice(offset, at) + text;
    offset = at;
  }
  return {
    kind: isModule ? 'esm' : 'cjs',
    code: code + source.slice(offset),
    requests,
    exports,
    imported: { ...imported },
  };
}
