// Rewrites a file so that one run of it tells which mutants could have changed that run.
import { PROBE, PROBES, type SourceFile, type SourceMutant } from '../model/source-mutant.js';
import { readChange } from './change.js';
import { isExpression, lacksSemicolon } from './grammar.js';
import { inferredName, probeSite } from './probe-site.js';
import { parseTree, upFrom, type Place } from './syntax-tree.js';

export { mayHideEffects } from './hidden-effects.js';

export function probeSource(
  file: SourceFile,
  mutants: readonly { mutant: SourceMutant; index: number }[],
  options: { values: boolean },
): string {
  void options;
  const tree = parseTree(file);
  const { text, lineStarts } = tree;
  const sites = new Map<Place, number[]>();
  const touched = new Set<Place>();
  for (const { mutant, index } of mutants) {
    const start = lineStarts[mutant.line - 1] + mutant.column! - 1;
    const end = lineStarts[mutant.endLine - 1] + mutant.endColumn! - 1;
    const site = probeSite(readChange(tree, start, end, mutant.replacement!).place);
    sites.set(site, [...(sites.get(site) ?? []), index]);
    for (const outer of upFrom(site)) touched.add(outer);
  }
  function inside(place: Place, from = place.start): string {
    let code = '';
    for (const child of place.children) {
      if (!touched.has(child) || child.start < from) continue;
      code += text.slice(from, child.start) + print(child);
      from = child.end;
    }
    return code + text.slice(from, place.end);
  }
  function print(place: Place): string {
    const { node } = place;
    const mark = sites.has(place)
      ? sites
          .get(place)!
          .map((index) => `${PROBES}[${index}]=`)
          .join('') + PROBE.differs
      : '';
    if (isExpression(node)) {
      const code = inside(place);
      if (!mark) return node.type === 'BinaryExpression' && node.operator[0] === '>' ? `(${code})` : code;
      const name = JSON.stringify(inferredName(place));
      return name ? `(${mark},{[${name}]:${code}}[${name}])` : `(${mark},${code})`;
    }
    if (mark && /^(Program|BlockStatement|SwitchCase)$/.test(node.type)) {
      const first = place.children.find(({ key }) => key === 'body' || key === 'consequent')!;
      const test = place.children.find((child) => child.key === 'test' && touched.has(child));
      const head = test
        ? text.slice(place.start, test.start) + print(test) + text.slice(test.end, first.start)
        : text.slice(place.start, first.start);
      return `${head};${mark};${inside(place, first.start)}`;
    }
    const code = inside(place) + (lacksSemicolon(place, text) ? ';' : '');
    if (mark) return place.index === undefined ? `{${mark};${code}}` : `${mark};${code}`;
    return node.type === 'ExpressionStatement' && place.index !== undefined && code[0] === '(' ? `;${code}` : code;
  }
  return print(tree.root);
}
