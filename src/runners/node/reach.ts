// Finds out, in one probed run a relation, which mutants it reaches, and in which of its executions.
import type { SourceMutant } from '../../model/source-mutant.js';
import { UserError } from '../../model/user-error.js';
import { probeSource } from '../../mutation/probes.js';
import { probedRun, type Baseline } from './baseline.js';
import { addMarks, hasMark, noMarks } from './marks.js';
import { isEdit, pathsOf, type NodeMutant } from './node-mutant.js';
import type { OpenSuite } from './open-suite.js';
import type { Context, RelationRecord } from './protocol.js';
import type { RelationRun } from './relation-run.js';

interface Seen {
  /** The relation's record, with marks. */
  record: RelationRecord;
  /** All of its marks together. */
  marks: Uint8Array;
  modules: Set<string>;
  dataFiles: Set<string>;
}

async function probedContext(
  { project, context }: OpenSuite,
  mutants: SourceMutant[],
  onFile: () => void,
): Promise<Context | undefined> {
  const byFile = new Map<string, { mutant: SourceMutant; index: number }[]>();
  mutants.forEach(
    (mutant, index) => byFile.get(mutant.file)?.push({ mutant, index }) ?? byFile.set(mutant.file, [{ mutant, index }]),
  );
  const modules = { ...context.program.modules };
  try {
    for (const [file, own] of byFile) {
      const path = project.pathOf(file);
      modules[path] = await project.variant(path, probeSource({ file, text: project.files.get(path)!.text }, own));
      onFile();
    }
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
  return { ...context, program: { ...context.program, modules }, probes: mutants.length };
}

/** Without a probed record, every mutant counts as one that runs while the modules load, and so may show anywhere. */
function withMarks(record: RelationRecord, probed: RelationRecord | undefined, count: number): RelationRecord {
  if (!probed) return { ...record, setUp: { ...record.setUp, marks: noMarks(count).fill(0xff) } };
  const checks = record.checks.map((check, i) => {
    const { marks, calls } = probed.checks[i];
    return { ...check, marks, calls: check.calls.map((call, j) => ({ ...call, marks: calls[j].marks })) };
  });
  return { ...record, checks, setUp: { ...record.setUp, marks: probed.setUp.marks } };
}

export class Reach {
  /** The source sets on which the probes changed what some relation did. */
  readonly unprobed = new Set<string>();
  private readonly seen = new Map<RelationRun, Seen>();

  private constructor(
    private readonly suite: OpenSuite,
    private readonly probes: Map<NodeMutant, number>,
  ) {}

  static async of(suite: OpenSuite, baselines: Baseline[], mutants: NodeMutant[], onFile: () => void): Promise<Reach> {
    const edits = mutants.filter(isEdit);
    const reach = new Reach(suite, new Map(edits.map((mutant, i) => [mutant, i])));
    const context = edits.length > 0 && (await probedContext(suite, edits, onFile));
    const probe = async (run: RelationRun): Promise<void> => {
      const probed = context ? await probedRun(suite, run, context) : undefined;
      if (!probed && edits.length > 0) reach.unprobed.add(run.set);
      const record = withMarks(run.record, probed, edits.length);
      const parts = [record.setUp, ...record.checks.flatMap((check) => [check, ...check.calls])];
      const marks = parts.reduce((all, part) => addMarks(all, part.marks), noMarks(edits.length));
      reach.seen.set(run, { record, marks, modules: new Set(record.modules), dataFiles: new Set(record.dataFiles) });
    };
    await Promise.all(baselines.flatMap(({ runs }) => runs.map(probe)));
    return reach;
  }

  knows(mutant: NodeMutant): boolean {
    return !isEdit(mutant) || this.probes.has(mutant);
  }

  probeOf(mutant: NodeMutant): number | undefined {
    return this.probes.get(mutant);
  }

  recordOf(run: RelationRun): RelationRecord {
    return this.seen.get(run)!.record;
  }

  /** The file of the mutant that the relation reads other than as a module, if there is one. No probe shows that. */
  readBy(run: RelationRun, mutant: NodeMutant): string | undefined {
    const { dataFiles } = this.seen.get(run)!;
    return pathsOf(this.suite.project, mutant).find((path) => dataFiles.has(path));
  }

  reaches(run: RelationRun, mutant: NodeMutant): boolean {
    const probe = this.probes.get(mutant);
    const { marks, modules } = this.seen.get(run)!;
    if (probe !== undefined) return hasMark(marks, probe) || this.readBy(run, mutant) !== undefined;
    // A file that the program lacks may be new, or one that is looked for and never read.
    const { project } = this.suite;
    return (
      this.readBy(run, mutant) !== undefined ||
      pathsOf(project, mutant).some((path) => modules.has(path) || !project.files.has(path))
    );
  }

  /** Whether it runs while the modules load or the inputs are made. */
  isStatic(run: RelationRun, mutant: NodeMutant): boolean {
    const probe = this.probes.get(mutant);
    return probe === undefined || hasMark(this.recordOf(run).setUp.marks, probe);
  }
}
