// What one probed pass says about which relations and executions a mutant can touch.
import { addMarks, hasMark, noMarks } from './marks.js';
import type { CellTask, Pass } from './protocol.js';

export class Reach {
  private readonly byRelation = new Map<string, { reached: Uint8Array; strong: Uint8Array }>();

  constructor(
    private readonly pass: Pass,
    mutants: number,
  ) {
    for (const [name, { checks }] of pass.relations) {
      const union = { reached: noMarks(mutants), strong: noMarks(mutants) };
      const executions = checks.flatMap((check) => check.executions.map((position) => pass.executions[position]));
      for (const { marks } of [pass.load, ...checks, ...executions]) {
        addMarks(union.reached, marks?.reached);
        addMarks(union.strong, marks?.strong);
      }
      this.byRelation.set(name, union);
    }
  }

  reaches(relation: string, mutant: number): boolean {
    return hasMark(this.byRelation.get(relation)!.reached, mutant);
  }

  mayChange(relation: string, mutant: number): boolean {
    return hasMark(this.byRelation.get(relation)!.strong, mutant);
  }

  /** A change while the modules load can show anywhere. */
  private isStatic(mutant: number): boolean {
    return hasMark(this.pass.load.marks?.strong, mutant);
  }

  liveChecks(relation: string, mutant: number): CellTask['live'] {
    if (this.isStatic(mutant)) return 'all';
    return this.pass.relations
      .get(relation)!
      .checks.flatMap(({ marks }, position) => (hasMark(marks?.strong, mutant) ? position : []));
  }

  suspects(mutant: number): Uint8Array | undefined {
    if (this.isStatic(mutant)) return undefined;
    return Uint8Array.from(this.pass.executions, ({ marks }) => Number(hasMark(marks?.strong, mutant)));
  }
}
