// Finds the cells of a mutant.
import type { Cell, CellName, Judge } from '../runner.js';
import type { Column } from './baseline.js';
import type { JavaMutant } from './engines.js';
import type { Pool, Seat } from './pool.js';
import type { Site } from './reach.js';
import type { MutantCode } from './tools.js';

const escapes = ({ escaped }: Column, { files }: Site): boolean => files.some((file) => escaped.has(file));

/** A relation whose assumption is never met is skipped, with or without a mutant that it does not reach. */
function notRun(column: Column, site: Site): Cell {
  return { outcome: escapes(column, site) ? 'unknown' : column.outcome === 'skipped' ? 'skipped' : 'unreached' };
}

export class JavaJudge implements Judge<JavaMutant> {
  subjectMs = 0;
  private readonly columns = new Map<string, Column>();

  constructor(
    private readonly pool: Pool,
    columns: Column[],
    private readonly isolated: boolean,
  ) {
    for (const column of columns) this.columns.set(`${column.set}\n${column.relation.name}`, column);
  }

  async cells(mutant: JavaMutant, names: CellName[]): Promise<Cell[] | undefined> {
    const columns = names.map(({ set, relation }) => this.columns.get(`${set}\n${relation}`)!);
    const { site } = mutant;
    const reaching = columns.filter((column) => column.reach.mayReach(site) && !escapes(column, site));
    if (reaching.length === 0) return columns.map((column) => notRun(column, site));
    const code = await mutant.code();
    if ('rejected' in code) return undefined;
    return this.pool.use(async (seat) => {
      const found = new Map<Column, Cell>();
      // Module by module, so that each JVM is wanted once.
      for (const module of new Set(reaching.map(({ relation }) => relation.module))) {
        for (const column of reaching.filter(({ relation }) => relation.module === module)) {
          const cell = await this.cell(seat, column, mutant, code);
          if (!cell) return undefined;
          found.set(column, cell);
        }
      }
      return columns.map((column) => found.get(column) ?? notRun(column, site));
    });
  }

  private async cell(seat: Seat, column: Column, { site }: JavaMutant, code: MutantCode): Promise<Cell | undefined> {
    const { relation, set, limits, warm } = column;
    const isWarm = warm && !this.isolated && !code.reshaped && !warm.initialisers.mayReach(site);
    const execution = {
      test: relation.test,
      set,
      limits,
      counted: true,
      classes: code.classes,
      ahead: isWarm ? warm.ahead : undefined,
    };
    const { outcome, reached, ms } = await seat.run(relation.module, execution, this.isolated || column.needsOwnJvm);
    this.subjectMs += ms;
    if (outcome === 'nonviable') return undefined;
    return outcome === 'held' && code.marked && !reached ? { outcome: 'unreached' } : { outcome };
  }
}
