// Chooses the way to each cell of a mutant, has a sample of them audited, and says what that came to.
import { count } from '../../importers/wording.js';
import type { Cell, CellName, Judge } from '../runner.js';
import { Audit } from './audit.js';
import type { Baseline } from './baseline.js';
import { Executor } from './executor.js';
import { modulesOf, type NodeMutant } from './node-mutant.js';
import type { OpenSuite } from './open-suite.js';
import type { Reach } from './reach.js';
import type { RelationRun } from './relation-run.js';

export class NodeJudge implements Judge<NodeMutant> {
  private readonly runs: Map<string, Map<string, RelationRun>>;
  private readonly executor: Executor;
  private readonly audit: Audit;
  private readonly plain = { cells: 0, reason: undefined as string | undefined };

  constructor(
    private readonly suite: OpenSuite,
    private readonly baselines: Baseline[],
    private readonly reach: Reach,
    mutants: NodeMutant[],
    private readonly note: (message: string) => void,
  ) {
    this.runs = new Map(baselines.map(({ set, runs }) => [set, new Map(runs.map((run) => [run.relation, run]))]));
    this.executor = new Executor(suite, baselines, reach, mutants, (reason) =>
      this.notePlain(`under some mutants, ${reason}`),
    );
    this.audit = new Audit(suite.seed, mutants);
  }

  get subjectMs(): number {
    return this.executor.subjectMs;
  }

  private notePlain(reason: string | undefined): void {
    this.plain.cells++;
    this.plain.reason ??= reason;
  }

  /** Why this cell needs a new process, if it does. */
  private needOf(run: RelationRun, mutant: NodeMutant): RelationRun['plain'] {
    const read = this.reach.readBy(run, mutant);
    return (
      run.plain ??
      (read === undefined ? undefined : { reason: `it reads ${this.suite.project.nameOf(read)} as a file` })
    );
  }

  async cells(mutant: NodeMutant, names: CellName[]): Promise<Cell[] | undefined> {
    const { reach, executor, audit } = this;
    const runs = names.map(({ set, relation }) => this.runs.get(set)!.get(relation)!);
    const cells = new Map<RelationRun, Cell>(runs.map((run) => [run, { outcome: 'unreached', changed: false }]));
    const reached = runs.filter((run) => reach.reaches(run, mutant));
    const plain = reached.filter((run) => this.needOf(run, mutant));
    const warm = reached.filter((run) => !plain.includes(run));
    const audited = audit.draw(
      mutant,
      runs.filter((run) => !plain.includes(run)),
    );
    if (reached.length === 0 && !audited) return [...cells.values()];
    const modules = await modulesOf(this.suite.project, mutant);
    if (!modules) return reached.length === 0 ? [...cells.values()] : undefined;

    await Promise.all([
      executor.warm(mutant, modules, warm).then((found) => found.forEach((cell, i) => cells.set(warm[i], cell))),
      ...plain.map(async (run) => {
        this.notePlain(this.needOf(run, mutant)!.reason);
        cells.set(run, await executor.plain(modules, run));
      }),
    ]);
    if (audited)
      cells.set(
        audited,
        await audit.confirm(mutant, audited, cells.get(audited)!, () => executor.plain(modules, audited)),
      );
    return [...cells.values()];
  }

  private slowdown(): string | undefined {
    const { cells, reason } = this.plain;
    if (reason !== undefined) return `${count(cells, 'cell')} ran in a new process each, because ${reason}`;
    const state = this.baselines
      .flatMap(({ runs }) => runs)
      .find(({ plain, record }) => !plain && record.state !== undefined)?.record.state;
    return state && `executions were repeated for each relation, because of possible state in ${state}`;
  }

  async finish(): Promise<void> {
    await this.executor.control();
    const [slowdown, { controls }] = [this.slowdown(), this.executor];
    const audited = [
      `${count(this.audit.count, 'cell')} in new processes`,
      ...(controls > 0 ? [`the unmutated subject ${count(controls, 'time')}`] : []),
    ];
    const parts = [
      slowdown && `Slowed down: ${slowdown}.`,
      this.audit.count + controls > 0 && `Audited: ${audited.join(', and ')}.`,
    ];
    if (parts.some(Boolean)) this.note(parts.filter(Boolean).join(' '));
  }
}
