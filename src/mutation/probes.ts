// Rewrites a file so that one run of it tells which mutants could have changed that run.
import type { BinaryExpression } from '@babel/types';
import { PROBE, PROBES, type SourceFile, type SourceMutant } from '../model/source-mutant.js';
import { isReadyLocal } from './bindings.js';
import { readChange } from './change.js';
import { isExpression, lacksSemicolon } from './grammar.js';
import { runsImplicitly } from './hidden-effects.js';
import { inferredName, probeSite } from './probe-site.js';
import { childAt, parseTree, upFrom, type Place } from './syntax-tree.js';
import { OPERANDS, valueCheck, type ValueCheck } from './value-check.js';

export { mayHideEffects } from './hidden-effects.js';

/** Without a check, the mutant differs wherever it is reached. */
interface Probe {
  cell: string;
  check?: ValueCheck;
  /**
   * The mutant's subscript in `DUE`, if its check stands around it. An earlier operand may yet throw, so a failed check
   * only sets this, and a second probe at the mutant makes it count.
   */
  due?: string;
}

const DUE = `${PROBES}.due`;

/** True while checks run. They may call getters and coercions that the program itself never reaches. */
const CHECKING = `${PROBES}.checking`;

/** Statements that run each check until its mutant has differed once. */
function runChecks(probes: readonly Probe[]): string {
  const { same, differs } = PROBE;
  const checks = probes.map(({ cell, check, due }) => {
    const failed = due ? `${DUE}??=new ${PROBES}.constructor(${PROBES}.length);${DUE}${due}=1` : `${cell}=${differs}`;
    return `if(${cell}<${differs})try{${check!.code}${cell}=${same}}catch{${failed}}`;
  });
  return `${CHECKING}=true;${checks.join('')}${CHECKING}=false;`;
}

/** An expression to evaluate on entering the site, or nothing. */
function onEntry(site: Place, probes: readonly Probe[]): string {
  const parts: string[] = [];
  const marked = probes.filter(({ check, due }) => !check && !due);
  const mark = `${marked.map(({ cell }) => cell).join('=')}=${PROBE.differs}`;
  if (marked.length) parts.push(runsImplicitly(site) ? `${CHECKING}||(${mark})` : mark);
  for (const { cell, check, due } of probes)
    if (due && !check) parts.push(`${DUE}?.${due}&&(${DUE}${due}=0,${cell}=${PROBE.differs})`);
  // An operand may throw, and then its check never runs.
  for (const { cell, check } of probes) if (check?.onOperands) parts.push(`${cell}||=${PROBE.same}`);
  const checked = probes.filter(({ check }) => check && !check.onOperands);
  if (checked.length) {
    // Handed over rather than captured, the variables of a hot loop stay in registers.
    const names = new Set(checked.flatMap(({ check }) => [...check!.names]));
    const locals = [...names].filter((name) => isReadyLocal(name, site)).join();
    const anyUndecided = `(${checked.map(({ cell }) => cell).join('&')})!==${PROBE.differs}`;
    parts.push(`${anyUndecided}&&((${locals})=>{${runChecks(checked)}})(${locals})`);
  }
  return parts.join();
}

/** The text with probes at the sites, and otherwise as it was. */
function withProbes(text: string, root: Place, sites: ReadonlyMap<Place, readonly Probe[]>): string {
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

  function expression(place: Place, probes: readonly Probe[]): string {
    const { node } = place;
    const onOperands = probes.filter(({ check }) => check?.onOperands);
    if (onOperands.length) {
      const operands = ['left', 'right'].map((key) => `(${print(childAt(place, key))})`);
      const result = OPERANDS.join(` ${(node as BinaryExpression).operator} `);
      return `(((${OPERANDS.join()})=>{${runChecks(onOperands)}return ${result}})(${operands.join()}))`;
    }
    const code = between(place, place.start, place.end);
    // TypeScript would read `a < b, c > (d)` as a generic call.
    return node.type === 'BinaryExpression' && /^[<>]/.test(node.operator) ? `(${code})` : code;
  }

  function print(place: Place): string {
    const { node, start, end } = place;
    const probes = sites.get(place) ?? [];
    const entry = onEntry(place, probes);
    if (isExpression(node)) {
      const code = expression(place, probes);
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

/**
 * Source that behaves as the file does, and raises the element `index` of `PROBES` for each mutant that it reaches.
 * With `values` it tells `same` from `differs`, which is sound only if no file of the program `mayHideEffects`.
 */
export function probeSource(
  file: SourceFile,
  mutants: readonly { mutant: SourceMutant; index: number }[],
  options: { values: boolean },
): string {
  const tree = parseTree(file);
  const sites = new Map<Place, Probe[]>();
  const add = (site: Place, probe: Probe): unknown => sites.get(site)?.push(probe) ?? sites.set(site, [probe]);
  for (const { mutant, index } of mutants) {
    const start = tree.lineStarts[mutant.line - 1] + mutant.column! - 1;
    const end = tree.lineStarts[mutant.endLine - 1] + mutant.endColumn! - 1;
    const change = readChange(tree, start, end, mutant.replacement!);
    // Checks inside a recursive getter would set each other off, and take exponential time.
    const check = options.values && !runsImplicitly(change.place) ? valueCheck(change) : undefined;
    const site = probeSite(change.place);
    const cell = `${PROBES}[${index}]`;
    if (check && check.site !== site) {
      add(check.site, { cell, check, due: `[${index}]` });
      add(site, { cell, due: `[${index}]` });
    } else add(site, { cell, check });
  }
  return withProbes(file.text, tree.root, sites);
}
