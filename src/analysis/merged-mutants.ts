// Mutants as `run` counts them: once each, however many source sets they met.
import type { Matrix, MutantRow } from '../model/campaign.js';
import type { MutantCell } from '../model/explanation.js';
import { fateOf, FATES, killersOf, type Fate } from '../model/fate.js';
import { outcomeAt } from '../model/outcome.js';

export interface MergedMutant {
  /** Its place and change, as the first campaign has them. */
  mutant: MutantRow;
  engine: string;
  /** Its row in each campaign that holds it. */
  rows: { matrix: Matrix; row: MutantRow }[];
  /** It survives only if it survives in all of them that did not set it aside. */
  outcome: Fate;
  /** Whether it changed an output; null when outputs were not seen. */
  changed: boolean | null;
}

/** `--screen` runs no relation on a source set whose outputs the mutant leaves as they were. */
export function isSetAside({ outcome, changed }: Pick<MergedMutant, 'outcome' | 'changed'>): boolean {
  return outcome === 'unknown' && changed === false;
}

export function mergeSourceSets(matrices: Matrix[]): MergedMutant[] {
  const merged = new Map<string, MergedMutant>();
  for (const matrix of matrices) {
    const { engine } = matrix.campaign;
    for (const row of matrix.mutants) {
      const id = `${engine}\0${row.key}`;
      const [outcome, changed] = [fateOf(row), row.changed ?? null];
      const known = merged.get(id);
      if (!known) {
        merged.set(id, { mutant: row, engine, rows: [{ matrix, row }], outcome, changed });
        continue;
      }
      known.rows.push({ matrix, row });
      const overrules = FATES.indexOf(outcome) < FATES.indexOf(known.outcome) && !isSetAside({ outcome, changed });
      if (overrules || isSetAside(known)) known.outcome = outcome;
      if (changed || known.changed === false) known.changed = changed;
    }
  }
  return [...merged.values()];
}

/** What each relation made of it, on each source set. */
export function cellsOf({ rows }: MergedMutant): MutantCell[] {
  return rows.flatMap(({ matrix: { campaign, relations }, row }) =>
    relations.map(({ name }, position) => {
      return {
        campaign: campaign.id,
        sources: campaign.sources,
        relation: name,
        outcome: outcomeAt(row.outcomes, position),
      };
    }),
  );
}

/** The relations that kill it on some source set. */
export function allKillersOf({ rows }: MergedMutant): string[] {
  return [...new Set(rows.flatMap(({ matrix, row }) => killersOf(row, matrix.relations)))];
}
