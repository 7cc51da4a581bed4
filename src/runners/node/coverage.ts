// Measures the statements and branches that each execution runs, with Istanbul on the original source.
import { createInstrumenter, type InstrumenterOptions } from 'istanbul-lib-instrument';
import type { Coverage, CoverageKind } from '../../model/campaign.js';
import { isTypeScript, syntaxPlugins } from '../../model/syntax-plugins.js';
import { PROBES } from '../../model/source-mutant.js';
import { addMarks, hasMark, noMarks } from './marks.js';
import type { OpenSuite } from './open-suite.js';
import type { Modules } from './program.js';
import type { RelationRecord } from './protocol.js';

interface Item {
  kind: 'statement' | 'branch';
  name: string;
}

export interface CountedProgram {
  modules: Modules;
  /** In the order of the probes. */
  items: Item[];
}

/** Turns Istanbul's counters into probes, and leaves out its record of the file. */
function withProbes(code: string, firstStatement: number, firstArms: number[]): string {
  const name = /^function (cov_\w+)\(\) \{$/m.exec(code)?.[1];
  if (name === undefined) return code;
  const counter = new RegExp(`${name}\\(\\)\\.([sbf])\\[(\\d+)\\](?:\\[(\\d+)\\])?\\+\\+`, 'g');
  const probe = (kind: string, index: number, arm: number): string =>
    kind === 'f' ? '0' : `${PROBES}[${kind === 's' ? firstStatement + index : firstArms[index] + arm}]=1`;
  return code
    .replace(new RegExp(`^function ${name}\\(\\) \\{$[^]*?^${name}\\(\\);$`, 'm'), '')
    .replace(counter, (_, kind: string, index: string, arm: string) => probe(kind, +index, +arm));
}

export async function addCounters({ project }: OpenSuite, paths: string[]): Promise<CountedProgram> {
  const counted: CountedProgram = { modules: {}, items: [] };
  for (const path of paths) {
    const parserPlugins = syntaxPlugins(path);
    const instrumenter = createInstrumenter({
      esModules: project.program.modules[path].kind === 'esm' || isTypeScript(path),
      autoWrap: true,
      compact: false,
      parserPlugins,
    } as Partial<InstrumenterOptions>);
    const code = instrumenter.instrumentSync(project.files.get(path)!.text.replace(/^\uFEFF/, ''), path);
    const { statementMap, branchMap } = instrumenter.lastFileCoverage();
    const [statements, branches] = [Object.values(statementMap), Object.values(branchMap)];
    const placeOf = ({ start, end }: (typeof statements)[0]): string =>
      `${project.nameOf(path)}:${start.line}:${start.column + 1}-${end.line}:${end.column + 1}`;
    const { items } = counted;
    const firstStatement = items.length;
    for (const place of statements) items.push({ kind: 'statement', name: placeOf(place) });
    const firstArms = branches.map(({ loc, type, locations }) => {
      const arms = locations.map((_, arm): Item => ({ kind: 'branch', name: `${placeOf(loc)} ${type} ${arm + 1}` }));
      return items.push(...arms) - arms.length;
    });
    counted.modules[path] = await project.variant(path, withProbes(code, firstStatement, firstArms));
  }
  return counted;
}

/** Code that runs only while modules load belongs to no execution, and so to no relation. */
export function coverageOf(relations: Map<string, RelationRecord>, items: Item[]): Coverage[] {
  const byKind: Record<CoverageKind, Coverage['items']> = {
    statement: new Map(),
    branch: new Map(),
    differential: new Map(),
  };
  const namesOf = (kind: Item['kind'], bits: Uint8Array): string[] =>
    items.filter((item, i) => item.kind === kind && hasMark(bits, i)).map(({ name }) => name);
  for (const [relation, { checks }] of relations) {
    const [covered, differing] = [noMarks(items.length), noMarks(items.length)];
    for (const check of checks) {
      const [some, all] = [noMarks(items.length), noMarks(items.length).fill(0xff)];
      for (const { marks: bits } of check.calls) {
        addMarks(some, bits);
        for (let i = 0; i < all.length; i++) all[i] &= bits?.[i] ?? 0;
      }
      addMarks(covered, some);
      addMarks(
        differing,
        some.map((byte, i) => byte & ~all[i]),
      );
    }
    byKind.statement.set(relation, namesOf('statement', covered));
    byKind.branch.set(relation, namesOf('branch', covered));
    byKind.differential.set(relation, namesOf('statement', differing));
  }
  return Object.entries(byKind).map(([kind, items]) => ({ kind: kind as CoverageKind, caveat: null, items }));
}
