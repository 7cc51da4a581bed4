// Replaces `import` and `export` statements with plain code.
import t, { type Identifier, type Node, type Program, type StringLiteral } from '@babel/types';
import type MagicString from 'magic-string';
import { MODULE } from '../program.js';

export interface ModuleSyntax {
  /** Declares the imported names, and yields the module's `Links`. */
  head: string;
  specifiers: string[];
  /** The variables that are exported. */
  exported: Set<string>;
  /** Holds a default export that has no name of its own. */
  defaultVariable?: string;
}

const DEFAULT = '__morphrankDefault';
const VALUE = '__morphrankValue';

const quote = (text: string): string => JSON.stringify(text);
const nameOf = (node: Identifier | StringLiteral): string => (node.type === 'Identifier' ? node.name : node.value);

export function rewriteModuleSyntax(program: Program, text: MagicString): ModuleSyntax {
  const imported: string[] = [];
  const imports: string[] = [];
  const specifiers: string[] = [];
  const exports = new Map<string, string>();
  let defaultVariable: string | undefined;

  const replace = (start: number, end: number, code: string): void => {
    text.update(start, end, code + text.original.slice(start, end).replace(/[^\n]/g, ''));
  };
  /** `name` is null for the whole namespace. */
  const bind = (variable: string, name: string | null): string => {
    imported.push(variable);
    return `[${name === null ? 'null' : quote(name)},${VALUE}=>{${variable}=${VALUE}}]`;
  };
  const request = (node: Node & { source?: StringLiteral | null }, bindings: string[], exportAll = false): void => {
    specifiers.push(node.source!.value);
    imports.push(`{specifier:${quote(node.source!.value)},bindings:[${bindings.join()}],exportAll:${exportAll}}`);
    replace(node.start!, node.end!, ';');
  };

  for (const node of program.body) {
    if (node.type === 'ImportDeclaration') {
      const bindings = node.specifiers.map((part) => {
        if (part.type === 'ImportSpecifier') return bind(part.local.name, nameOf(part.imported));
        return bind(part.local.name, part.type === 'ImportDefaultSpecifier' ? 'default' : null);
      });
      request(node, bindings);
    } else if (node.type === 'ExportAllDeclaration') request(node, [], true);
    else if (node.type === 'ExportNamedDeclaration' && node.source) {
      const bindings = node.specifiers.map((part) => {
        const variable = `__morphrankExport${imported.length}`;
        exports.set(nameOf(part.exported), variable);
        return bind(variable, part.type === 'ExportSpecifier' ? nameOf(part.local) : null);
      });
      request(node, bindings);
    } else if (node.type === 'ExportNamedDeclaration' && node.declaration) {
      for (const name of Object.keys(t.getOuterBindingIdentifiers(node.declaration))) exports.set(name, name);
      replace(node.start!, node.declaration.start!, ';');
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const part of node.specifiers as t.ExportSpecifier[]) exports.set(nameOf(part.exported), part.local.name);
      replace(node.start!, node.end!, ';');
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node;
      const start = (declaration.extra?.parenStart as number | undefined) ?? declaration.start!;
      const name = t.isDeclaration(declaration) ? (declaration.id as Identifier | null)?.name : undefined;
      exports.set('default', name ?? (defaultVariable = DEFAULT));
      replace(node.start!, start, name ? ';' : `;const ${DEFAULT}=`);
    }
  }

  const exported = new Set(exports.values());
  // In a cycle, an importer may use an export before the module that makes it has finished.
  for (const node of program.body) {
    const declaration = node.type === 'ExportNamedDeclaration' ? node.declaration : node;
    const names = t.isDeclaration(declaration) ? Object.keys(t.getOuterBindingIdentifiers(declaration)) : [];
    if (node.type === 'ExportDefaultDeclaration' || names.some((name) => exported.has(name)))
      text.appendLeft(node.end!, `;${MODULE}.passOn();`);
  }
  const getters = [...exports].map(([name, variable]) => `[${quote(name)},()=>${variable}]`);
  const declarations = imported.length > 0 ? `var ${imported.join()};` : '';
  const head = `${declarations}yield{imports:[${imports.join()}],exports:[${getters.join()}]};`;
  return { head, specifiers, exported, defaultVariable };
}
