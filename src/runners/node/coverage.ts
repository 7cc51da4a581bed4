// Measures the statements and branches that each execution runs, with Istanbul on the original source.
import { createInstrumenter, type InstrumenterOptions } from 'istanbul-lib-instrument';
import type { Coverage, CoverageKind } from '../../model/campaign.js';
import { isTypeScript, syntaxPlugins } from '../../model/syntax-plugins.js';
import { meteredPass, type Baseline } from './baseline.js';
import { addMarks, hasMark, noMarks } from './marks.js';
import type { OpenSuite } from './open-suite.js';
import { COVERAGE, type Modules } from './program.js';
import type { CounterLayout, Pass } from './protocol.js';

interface Item {
  kind: 'statement' | 'branch';
  name: string;
}

export interface CountedProgram {
  modules: Modules;
  counters: CounterLayout[];
  /** In the order of the counters. */
  items: Item[];
}

export async function addCounters({ project }: OpenSuite, paths: string[]): Promise<CountedProgram> {
  const counted: CountedProgram = { modules: {}, counters: [], items: [] };
  for (const path of paths) {
    const parserPlugins = syntaxPlugins(path);
    const instrumenter = createInstrumenter({
      esModules: project.program.modules[path].kind === 'esm' || isTypeScript(path),
      autoWrap: true,
      compact: false,
      parserPlugins,
      coverageGlobalScope: COVERAGE,
      coverageGlobalScopeFunc: false,
    } as Partial<InstrumenterOptions>);
    const code = instrumenter.instrumentSync(project.files.get(path)!.text.replace(/^\uFEFF/, ''), path);
    const { statementMap, branchMap } = instrumenter.lastFileCoverage();
    const [statements, branches] = [Object.values(statementMap), Object.values(branchMap)];
    const placeOf = ({ start, end }: (typeof statements)[0]): string =>
      `${project.nameOf(path)}:${start.line}:${start.column + 1}-${end.line}:${end.column + 1}`;
    counted.modules[path] = await project.variant(path, code);
    counted.counters.push({ path, statements: statements.length, branches: branches.map((b) => b.locations.length) });
    for (const place of statements) counted.items.push({ kind: 'statement', name: placeOf(place) });
    for (const { loc, type, locations } of branches)
      for (const arm of locations.keys())
        counted.items.push({ kind: 'branch', name: `${placeOf(loc)} ${type} ${arm + 1}` });
  }
  return counted;
}

function coverageOf({ relations, executions }: Pass, items: Item[]): Coverage[] {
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
      for (const position of check.executions) {
        const bits = executions[position].marks?.reached;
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

/** Code that runs only while modules load belongs to no execution, and so to no relation. */
export async function measureCoverage(
  suite: OpenSuite,
  baseline: Baseline,
  { modules, counters, items }: CountedProgram,
): Promise<Coverage[] | undefined> {
  const pass = await meteredPass(suite, baseline, { modules, counters });
  return pass && coverageOf(pass, items);
}
