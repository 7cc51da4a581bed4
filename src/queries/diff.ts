// Compares the kills, mutants and relations of two campaigns or revisions.
import { factsOf, type CampaignDiff, type KillChange } from '../model/answers.js';
import type { Campaign, Matrix, MutantRow } from '../model/campaign.js';
import { fateOf, isSurvivor } from '../model/fate.js';
import { isKill, outcomeAt } from '../model/outcome.js';
import { UserError } from '../model/user-error.js';
import { getCampaign, listCampaigns, resolveSubject, type CampaignFilter } from '../store/campaigns.js';
import type { Db } from '../store/database.js';
import { readMatrix } from '../store/matrix.js';
import { bestOf, bySeries, holdsEveryMutant, seriesKey } from '../store/series.js';
import { nearestAncestor, revisionNamed } from './revision-named.js';

/** A kill of one row that the other lacks. It is `certain` when the other row is known to miss it. */
interface Vanished {
  relation: string | null;
  own: KillChange['before'];
  other: KillChange['after'];
  certain: boolean;
}

const MISSES = new Set(['held', 'skipped', 'unreached']);

/** Returns a function that finds the kills of a row of `own` which the same mutant's row of `other` lacks. */
function vanishedKills(own: Matrix, other: Matrix): (row: MutantRow, otherRow: MutantRow) => Vanished[] {
  const positions = new Map(other.relations.map(({ name }, position) => [name, position]));
  return (row, otherRow) => {
    if (fateOf(row) !== 'killed') return [];
    const fate = fateOf(otherRow);
    const survived = isSurvivor(fate);
    if (!/[vf]/.test(row.outcomes)) {
      return fate === 'killed' ? [] : [{ relation: null, own: 'killed', other: fate, certain: survived }];
    }
    const vanished: Vanished[] = [];
    own.relations.forEach(({ name }, position) => {
      const outcome = outcomeAt(row.outcomes, position);
      if (!isKill(outcome)) return;
      const there = positions.get(name);
      const cell = there === undefined ? 'absent' : outcomeAt(otherRow.outcomes, there);
      // A relation that was renamed or dropped costs nothing while another one kills the mutant.
      if (cell === 'absent' ? fate === 'killed' : isKill(cell)) return;
      vanished.push({ relation: name, own: outcome, other: cell, certain: survived || MISSES.has(cell) });
    });
    return vanished;
  };
}

function relationsOnlyIn(own: Matrix, other: Matrix): string[] {
  // A first-killer report names only the tests that it happened to see.
  if (!other.campaign.complete && other.campaign.origin !== 'run') return [];
  const names = new Set(other.relations.map(({ name }) => name));
  return own.relations.flatMap(({ name }) => (names.has(name) ? [] : name));
}

export function diffMatrices(from: Matrix, to: Matrix): CampaignDiff {
  const diff: CampaignDiff = {
    from: from.campaign,
    to: to.campaign,
    sharedMutants: 0,
    killsLost: [],
    killsGained: [],
    killsUnconfirmed: [],
    mutantsAdded: [],
    mutantsGone: [],
    mutantsNotCompared: 0,
    relationsAdded: relationsOnlyIn(to, from),
    relationsGone: relationsOnlyIn(from, to),
  };
  const unmatched = (row: MutantRow, list: CampaignDiff['mutantsGone'], other: Matrix): void => {
    if (holdsEveryMutant(other.campaign)) list.push({ ...factsOf(row), outcome: fateOf(row) });
    else diff.mutantsNotCompared++;
  };
  const [lost, gained] = [vanishedKills(from, to), vanishedKills(to, from)];
  const earlier = new Map(from.mutants.map((row) => [row.key, row]));
  for (const row of to.mutants) {
    const old = earlier.get(row.key);
    if (!old) {
      unmatched(row, diff.mutantsAdded, from);
      continue;
    }
    earlier.delete(row.key);
    diff.sharedMutants++;
    const killedInBoth = fateOf(old) === 'killed' && fateOf(row) === 'killed';
    for (const { relation, own, other, certain } of lost(old, row)) {
      const list = certain ? diff.killsLost : diff.killsUnconfirmed;
      list.push({ ...factsOf(row), relation, before: own, after: other, killedInBoth });
    }
    for (const { relation, own, other, certain } of gained(row, old)) {
      if (certain) diff.killsGained.push({ ...factsOf(row), relation, before: other, after: own, killedInBoth });
    }
  }
  for (const row of earlier.values()) unmatched(row, diff.mutantsGone, to);
  diff.killsLost.sort((a, b) => Number(a.killedInBoth) - Number(b.killedInBoth));
  return diff;
}

const isId = (side: string): boolean => /^\d{1,6}$/.test(side);

/** A commit that has no campaign, and the revision that stands for it. */
export interface StandIn {
  name: string;
  revision: string;
  /** How many commits it lies before the named one. */
  behind: number;
}

/** The campaign with this id, or the best one of each series at this revision. */
function campaignsAt(db: Db, side: string, filter: CampaignFilter): { campaigns: Campaign[]; standIn?: StandIn } {
  if (isId(side)) {
    const campaign = getCampaign(db, Number(side));
    if (campaign.scope !== 'coverage') return { campaigns: [campaign] };
    throw new UserError(`campaign ${side} holds coverage and no mutants`, { cure: 'Name another one.' });
  }
  const all = listCampaigns(db, { ...filter, subject: resolveSubject(db, filter.subject) }).filter(
    ({ scope }) => scope !== 'coverage',
  );
  const revisions = [...new Set(all.map(({ revision }) => revision))];
  const name = side.replace(/^rev:/, '');
  const exact = side === 'latest' ? all.at(-1)?.revision : revisionNamed(name, revisions);
  const ancestor = exact === undefined ? nearestAncestor(name, revisions) : undefined;
  const revision = exact ?? ancestor?.revision;
  if (revision === undefined) {
    throw new UserError(`no campaign with mutants matches the revision "${name}"`, {
      file: db.name,
      cure: `Give a campaign's id${revisions.length > 0 ? `, or a revision: ${revisions.slice(-10).join(', ')}` : ''}.`,
    });
  }
  const campaigns = bySeries(all.filter((campaign) => campaign.revision === revision)).map((series) => bestOf(series)!);
  return { campaigns, standIn: ancestor && { name, ...ancestor } };
}

/**
 * Compares two sides, each a campaign's id, a revision or `latest`. Revisions give a diff for each engine and source set
 * that both have; `unpaired` are their other campaigns.
 */
export function diffCampaigns(
  db: Db,
  from: string,
  to: string,
  filter: CampaignFilter = {},
): { diffs: CampaignDiff[]; unpaired: Campaign[]; standIns: StandIn[] } {
  const named = [from, to].find(isId);
  const narrowed = { ...filter, subject: filter.subject ?? (named && getCampaign(db, Number(named)).subject) };
  const sides = [from, to].map((side) => campaignsAt(db, side, narrowed));
  const [earlier, later] = sides.map(({ campaigns }) => campaigns);
  const pairs = earlier.flatMap((a) =>
    later.filter((b) => (isId(from) && isId(to)) || seriesKey(a) === seriesKey(b)).map((b) => [a, b]),
  );
  if (pairs.length === 0) {
    throw new UserError(`${from} and ${to} have no engine and source set in common`, {
      cure: 'Name two campaigns by id; `morphrank campaigns` lists them.',
    });
  }
  return {
    diffs: pairs.map(([a, b]) => diffMatrices(readMatrix(db, a.id), readMatrix(db, b.id))),
    unpaired: named ? [] : [...earlier, ...later].filter((campaign) => !pairs.flat().includes(campaign)),
    standIns: sides.flatMap(({ standIn }) => standIn ?? []),
  };
}
