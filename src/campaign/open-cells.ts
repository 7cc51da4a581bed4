// The cells that a run still has to find out, once earlier runs have lent what they can.
import type { Mutant } from '../model/campaign.js';
import { LETTER } from '../model/outcome.js';
import { UserError } from '../model/user-error.js';
import type { Cell, CellName } from '../runners/runner.js';
import type { Db } from '../store/database.js';
import { reusableCells, rowFinisher, type FinishedRow } from '../store/runs.js';
import type { StoredPlan } from './stored-plans.js';

/** One mutant, on all source sets at once. */
export interface OpenMutant {
  mutant: Mutant;
  cells: CellName[];
  /** Commits the mutant's rows. Without cells, the mutant did not compile. */
  finish(cells: Cell[] | undefined): void;
}

/** A row in the making: for each relation two characters, its outcome and its mark of change. */
interface Draft {
  campaign: StoredPlan;
  position: number;
  pairs: (string | undefined)[];
}

const pairOf = ({ outcome, changed }: Cell): string => LETTER[outcome] + (changed === undefined ? '?' : +changed);

function rowOf(pairs: Draft['pairs'], isViable: boolean): FinishedRow {
  const part = (at: number): string => pairs.map((pair) => (isViable ? pair![at] : '?')).join('');
  return { outcomes: part(0), changes: part(1), status: isViable ? undefined : 'nonviable' };
}

/** Stores the rows that need no run, and returns the rest. */
export function settleByReuse(
  db: Db,
  campaigns: StoredPlan[],
  { fresh, screen }: { fresh?: boolean; screen?: boolean },
): OpenMutant[] {
  const finishRow = rowFinisher(db);
  const commit = db.transaction((drafts: Draft[], isViable: boolean) => {
    for (const { campaign, position, pairs } of drafts) {
      if (finishRow(campaign.id, position, rowOf(pairs, isViable))) continue;
      throw new UserError(`campaign ${campaign.id} was deleted while it ran`, { file: db.name, cure: 'Run it again.' });
    }
  }).immediate;

  // Only a run that screens may take over the unknown cells of a mutant that was set aside.
  const reusable = (pair?: string): string | undefined =>
    pair?.[0] !== LETTER.unknown || (screen && pair[1] === '0') ? pair : undefined;
  const settled: Draft[] = [];
  const open = new Map<Mutant, Draft[]>();
  for (const campaign of campaigns.filter(({ left }) => left.size > 0)) {
    const { engine, relations, mutants } = campaign.plan;
    const columns = relations.map(({ fingerprint }) => (fresh ? undefined : reusableCells(db, engine, fingerprint)));
    for (const position of campaign.left) {
      const mutant = mutants[position];
      const draft = { campaign, position, pairs: columns.map((column) => reusable(column?.get(mutant.key))) };
      if (draft.pairs.every(Boolean)) settled.push(draft);
      else open.set(mutant, [...(open.get(mutant) ?? []), draft]);
    }
  }
  commit(settled, true);

  return [...open].map(([mutant, drafts]) => ({
    mutant,
    cells: drafts.flatMap(({ campaign: { plan }, pairs }) =>
      plan.relations.filter((_, i) => !pairs[i]).map(({ name }) => ({ set: plan.sources, relation: name })),
    ),
    finish(cells) {
      const found = cells?.map(pairOf) ?? [];
      for (const draft of drafts) draft.pairs = draft.pairs.map((pair) => pair ?? found.shift());
      commit(drafts, cells !== undefined);
    },
  }));
}
