// Rewrites a file so that one run of it tells which mutants that run reaches.
import { PROBES, type SourceFile, type SourceMutant } from '../model/source-mutant.js';
import { readChange } from './change.js';
import { isExpression, lacksSemicolon } from './grammar.js';
import { inferredName, probeSite } from './probe-site.js';
import { parseTree, placesAt, upFrom, type Place } from './syntax-tree.js';

/** The text with probes at the sites, and otherwise as it was. */
function withProbes(text: string, root: Place, sites: ReadonlyMap<Place, readonly number[]>): string {
  const touched = new Set<Place>();
  for (const site of sites.keys()) for (const outer of upFrom(site)) touched.add(outer);

  function between(place: Place, from: number, to: number): string {
    let code = '';
    for (const child of place.children) {
      if (!touched.has(child) || child.start < from || child.end > to) continue;
      code += text.slice(from, child.start) + print(child);
      from = child.end;
    }
    return code + text.slice(from, to);
  }

  function print(place: Place): string {
    const { node, start, end } = place;
    const entry =
      sites.has(place) &&
      `${sites
        .get(place)!
        .map((index) => `${PROBES}[${index}]=`)
        .join('')}1`;
    if (isExpression(node)) {
      // TypeScript would read `a < b, c > (d)` as a generic call.
      const isComparison = node.type === 'BinaryExpression' && /^[<>]/.test(node.operator);
      const code = isComparison ? `(${between(place, start, end)})` : between(place, start, end);
      if (!entry) return code;
      const name = JSON.stringify(inferredName(place));
      return name ? `(${entry},{[${name}]:${code}}[${name}])` : `(${entry},${code})`;
    }
    if (entry && /^(Program|BlockStatement|SwitchCase)$/.test(node.type)) {
      const first = place.children.find(({ key }) => key === 'body' || key === 'consequent')!;
      return `${between(place, start, first.start)};${entry};${between(place, first.start, end)}`;
    }
    const code = between(place, start, end) + (lacksSemicolon(place, text) ? ';' : '');
    if (entry) return place.index === undefined ? `{${entry};${code}}` : `;${entry};${code}`;
    return node.type === 'ExpressionStatement' && place.index !== undefined && code[0] === '(' ? `;${code}` : code;
  }

  return print(root);
}

/** Source that behaves as the file does, and sets the element `index` of `PROBES` for each mutant that it reaches. */
export function probeSource(file: SourceFile, mutants: readonly { mutant: SourceMutant; index: number }[]): string {
  const tree = parseTree(file);
  const sites = new Map<Place, number[]>();
  for (const { mutant, index } of mutants) {
    const start = tree.lineStarts[mutant.line - 1] + mutant.column! - 1;
    const end = tree.lineStarts[mutant.endLine - 1] + mutant.endColumn! - 1;
    const places = placesAt(tree, start, end);
    const site = probeSite(places.length === 1 ? places[0] : readChange(tree, start, end, mutant.replacement!).place);
    if (!sites.get(site)?.push(index)) sites.set(site, [index]);
  }
  return withProbes(file.text, tree.root, sites);
}
