// Reads `alias` and `conditions` from a suite's text: the suite cannot be loaded until they are known.
import type { Node } from '@babel/types';
import type { SourceFile } from '../../../model/source-mutant.js';

export interface ResolutionSettings {
  alias: Record<string, string>;
  conditions: string[];
}

/** What is not written out is left out, and found missing once the suite has loaded. */
export async function readResolutionSettings(suite: SourceFile): Promise<ResolutionSettings> {
  const settings: ResolutionSettings = { alias: {}, conditions: [] };
  if (!/\b(alias|conditions)\b/.test(suite.text)) return settings;
  // Babel takes a while to load, and most suites have neither setting.
  const { keyName } = await import('../../../mutation/shape.js');
  const nodes = (await import('../../../mutation/syntax-tree.js')).parseTree(suite).places.map(({ node }) => node);
  const valueOf = (node: Node | null | undefined, depth = 0): Node | undefined => {
    if (node?.type === 'TSAsExpression' || node?.type === 'TSSatisfiesExpression')
      return valueOf(node.expression, depth);
    if (node?.type !== 'Identifier' || depth > 4) return node ?? undefined;
    const declared = nodes.find(
      (other) => other.type === 'VariableDeclarator' && other.id.type === 'Identifier' && other.id.name === node.name,
    );
    return valueOf(declared && 'init' in declared ? declared.init : undefined, depth + 1);
  };
  const fieldsOf = (node: Node | undefined): Map<string | undefined, Node | undefined> => {
    const parts = node?.type === 'ObjectExpression' ? node.properties : [];
    return new Map(
      parts.map((part) => [keyName(part), part.type === 'ObjectProperty' ? valueOf(part.value) : undefined]),
    );
  };
  const fields = nodes
    .map(fieldsOf)
    .findLast((fields) => fields.has('name') && (fields.has('mutate') || fields.has('program')));
  for (const [name, target] of fieldsOf(fields?.get('alias')))
    if (name !== undefined && target?.type === 'StringLiteral') settings.alias[name] = target.value;
  const conditions = fields?.get('conditions');
  for (const item of conditions?.type === 'ArrayExpression' ? conditions.elements : [])
    if (item?.type === 'StringLiteral') settings.conditions.push(item.value);
  return settings;
}
