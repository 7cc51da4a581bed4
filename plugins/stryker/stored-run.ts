// One process's part in the campaigns of a `stryker run`. Every process makes the same plan, and so finds the same campaigns.
import { openCampaigns } from '../../src/campaign/open-campaigns.js';
import type { OpenMutant } from '../../src/campaign/open-cells.js';
import { fingerprintsOf, planCampaigns, type Planned } from '../../src/campaign/planning.js';
import type { StoredPlan } from '../../src/campaign/stored-plans.js';
import type { Mutant } from '../../src/model/campaign.js';
import { outcomeAt, type Outcome } from '../../src/model/outcome.js';
import { WHOLE } from '../../src/model/shard.js';
import type { SourceMutant } from '../../src/model/source-mutant.js';
import { NodeRunner } from '../../src/runners/node/node-runner.js';
import { openSuite, type OpenSuite } from '../../src/runners/node/open-suite.js';
import { Doubt, type CellName, type Judge, type RunnerOptions } from '../../src/runners/runner.js';
import type { Db } from '../../src/store/database.js';
import { doubtAbout, recordDoubt } from '../../src/store/doubts.js';
import { completeIfDone, readOutcomes } from '../../src/store/runs.js';

export type RunSettings = Pick<RunnerOptions, 'sources' | 'isolation' | 'onWarning' | 'onNote'>;

export type NamedOutcome = CellName & { outcome: Outcome };

const editOf = ({ file, edit }: SourceMutant): string => JSON.stringify([file, edit.start, edit.end, edit.text]);

export class StoredRun {
  /** Stryker can make one edit twice. */
  private readonly positions = new Map<string, number[]>();
  private campaigns?: Promise<{ stored: StoredPlan[]; open: Map<Mutant, OpenMutant> }>;

  private constructor(
    private readonly db: Db,
    readonly suite: OpenSuite,
    readonly runner: NodeRunner,
    private readonly planned: Planned,
    private readonly judge: Judge<SourceMutant>,
  ) {
    this.mutants.forEach((mutant, i) =>
      this.positions.set(editOf(mutant), [...(this.positions.get(editOf(mutant)) ?? []), i]),
    );
  }

  /** Throws a `Doubt` if the store holds one about this plan. */
  static async open(db: Db, file: string, settings: RunSettings): Promise<StoredRun> {
    const options = { ...settings, purpose: 'campaign', concurrency: 1, engines: ['stryker'] } satisfies RunnerOptions;
    const suite = await openSuite(file, options);
    try {
      const runner = await NodeRunner.open(suite, options);
      const planned = await planCampaigns(db, runner, options);
      const run = new StoredRun(
        db,
        suite,
        runner,
        planned,
        await runner.judge(planned.plans[0].mutants as SourceMutant[]),
      );
      run.demandNoDoubt();
      return run;
    } catch (error) {
      suite.pool.close();
      throw error;
    }
  }

  get mutants(): SourceMutant[] {
    return this.planned.plans[0].mutants as SourceMutant[];
  }

  get sets(): string[] {
    return this.planned.plans.map(({ sources }) => sources);
  }

  /** The plan's own mutant with this edit, if the suite's `mutate` has it. */
  inPlan(mutant: SourceMutant): SourceMutant | undefined {
    const [position] = this.positions.get(editOf(mutant)) ?? [];
    return position === undefined ? undefined : this.mutants[position];
  }

  /** Another process may have found one. */
  private demandNoDoubt(): void {
    const doubt = doubtAbout(this.db, fingerprintsOf(this.planned));
    if (doubt !== undefined) throw new Doubt(doubt);
  }

  private opened(): NonNullable<StoredRun['campaigns']> {
    return (this.campaigns ??= openCampaigns(this.db, this.runner, this.planned, { shard: WHOLE, fresh: false }).then(
      ({ stored, open }) => ({
        stored,
        open: new Map(open.map((entry) => [entry.mutant, entry])),
      }),
    ));
  }

  private async audited<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const ids = (await this.campaigns)?.stored.map(({ id }) => id) ?? [];
      if (error instanceof Doubt) recordDoubt(this.db, fingerprintsOf(this.planned), error.message, ids);
      this.demandNoDoubt();
      throw error;
    }
  }

  /** Opens the campaigns if need be, and stores the rows of these mutants. */
  async settle(mutants: SourceMutant[]): Promise<StoredPlan[]> {
    this.demandNoDoubt();
    const { stored, open } = await this.opened();
    await this.audited(async () => {
      for (const mutant of mutants) {
        const entry = open.get(mutant);
        entry?.finish(await this.judge.cells(mutant, entry.cells));
        open.delete(mutant);
      }
    });
    for (const { id } of stored) completeIfDone(this.db, id);
    return stored;
  }

  /** Nothing if it does not compile. A mutant outside the suite's `mutate` is judged, and not stored. */
  async outcomes(mutant: SourceMutant): Promise<NamedOutcome[] | undefined> {
    const { relations } = this.suite;
    const names = this.sets.flatMap((set) => relations.map((relation) => ({ set, relation })));
    const positions = this.positions.get(editOf(mutant));
    if (!positions) {
      const cells = await this.audited(() => this.judge.cells(mutant, names));
      return cells && names.map((name, i) => ({ ...name, outcome: cells[i].outcome }));
    }
    const stored = await this.settle(positions.map((position) => this.mutants[position]));
    const rows = stored.map(({ id }) => readOutcomes(this.db, id, positions[0]));
    this.demandNoDoubt();
    return rows.includes(undefined)
      ? undefined
      : names.map((name, i) => ({ ...name, outcome: outcomeAt(rows.join(''), i) }));
  }

  async close(): Promise<void> {
    await this.audited(async () => this.judge.finish?.()).finally(() => this.runner.close());
  }
}
