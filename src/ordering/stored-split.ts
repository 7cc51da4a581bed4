// Carries a split to the store, where mutants go by their keys, and back.
import { membersOf, setOf, type BitSet } from '../analysis/bit-set.js';
import type { KillSets } from '../analysis/kill-sets.js';
import type { Count, SplitKind } from '../analysis/results.js';
import { UserError } from '../model/user-error.js';
import type { Db } from '../store/database.js';
import { readSplit, saveSplit } from '../store/splits.js';
import { campaignsOf, flawOf, type ChosenSplit } from './choose-split.js';
import { judgedRelations } from './judged-relations.js';
import { killSetReader } from './kill-statistics.js';
import { selectionWarnings } from './selection.js';

export function storeSplit(db: Db, split: ChosenSplit): number {
  const keys = ({ mutants }: KillSets, set: BitSet): string[] => Array.from(membersOf(set), (i) => mutants[i].key);
  const configurations = split.configurations.map(({ learn, judge, ...sets }) => ({
    learn: learn.campaign.id,
    judge: judge.campaign.id,
    prioritizing: keys(learn, sets.prioritizing),
    validation: keys(judge, sets.validation),
    duplicates: keys(judge, sets.duplicates),
    doubtful: keys(judge, sets.doubtful),
  }));
  return saveSplit(db, { ...split, configurations });
}

export function loadSplit(db: Db, id: number): ChosenSplit {
  const stored = readSplit(db, id);
  const count = stored.count as Count;
  const read = killSetReader(db, count);
  // A run that was unfinished then may since have seen a mutant crash.
  const places = ({ mutants, stages }: KillSets, keys: string[]): BitSet => {
    const wanted = new Set(keys);
    const found = [...mutants.keys()].filter((place) => stages[place] === 'counted' && wanted.has(mutants[place].key));
    return setOf(mutants.length, found);
  };
  const configurations = stored.configurations.map((sides) => {
    const [learn, judge] = [read(sides.learn), read(sides.judge)];
    return {
      learn,
      judge,
      prioritizing: places(learn, sides.prioritizing),
      validation: places(judge, sides.validation),
      duplicates: places(judge, sides.duplicates),
      doubtful: places(judge, sides.doubtful),
    };
  });
  const matrices = campaignsOf(configurations);
  const { relations, warnings } = judgedRelations(matrices, true);
  warnings.push(...matrices.flatMap(({ campaign }) => selectionWarnings([campaign], [])));
  const kind = stored.kind as SplitKind;
  const [flaw] = configurations.map((sides) => flawOf(kind, sides, relations)).filter(Boolean);
  if (flaw) throw new UserError(`split ${id} cannot be repeated. ${flaw[0]}`, { cure: 'Leave out --repeat.' });
  return { kind, count, seed: stored.seed, configurations, relations, warnings };
}
