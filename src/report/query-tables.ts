// The answers of `history`, `mutants` and `diff`, for the terminal.
import type {
  CampaignDiff,
  KillChange,
  ListedMutant,
  MutantFacts,
  MutantHistory,
  Occasion,
  RelationHistoryEntry,
} from '../model/answers.js';
import type { Campaign } from '../model/campaign.js';
import { placeOf } from '../model/fate.js';
import { caveatOf, nameOf } from './campaign-name.js';
import { shortChange } from './short-change.js';
import { formatDuration, formatTable, type Cell } from './terminal.js';

const CODE_WIDTH = 32;
const MUTANT_HEAD = ['mutant', 'place', 'operator', 'change'];

function mutantCells(mutant: MutantFacts): Cell[] {
  return [mutant.key, placeOf(mutant), mutant.operator, shortChange(mutant, CODE_WIDTH) || null];
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

function limited<Row>(head: string[], rows: Row[], limit: number, cells: (row: Row) => Cell[]): string {
  const table = formatTable(head, rows.slice(0, limit).map(cells));
  return rows.length > limit ? `${table}\n… and ${rows.length - limit} more; raise --limit to see them.` : table;
}

export function mutantsTable(campaigns: Campaign[], mutants: ListedMutant[], limit: number): string {
  if (campaigns.length === 0) return 'These campaigns hold no mutants. `morphrank run` makes some.';
  const source = `From ${campaigns.map(nameOf).join(', ')}.`;
  if (mutants.length === 0) return `No mutant matches. ${source}`;
  const table = limited(['outcome', 'output', 'killers', ...MUTANT_HEAD], mutants, limit, (mutant) => [
    mutant.outcome,
    mutant.changed === null ? null : mutant.changed ? 'changed' : 'same',
    mutant.killers.length,
    ...mutantCells(mutant),
  ]);
  const gaps = mutants.filter(({ outcome, changed }) => outcome === 'survived' && changed).length;
  const advice = `\n${counted(gaps, 'survivor')} changed an output unnoticed: look there for the next relation to write.`;
  return `${table}\n\n${counted(mutants.length, 'mutant')}. ${source}${gaps > 0 ? advice : ''}`;
}

const OCCASION_HEAD = ['revision', 'date', 'campaign'];
const occasionCells = ({ revision, createdAt, campaign }: Occasion): Cell[] => [
  revision,
  createdAt.slice(0, 10),
  campaign,
];

/** A table for each engine and source set, in which a relation's revisions stand together, best relation first. */
export function historyTable(history: RelationHistoryEntry[]): string {
  const series = new Map<string, RelationHistoryEntry[]>();
  for (const entry of history) {
    const title = `${entry.engine}, ${entry.sources}`;
    if (!series.get(title)?.push(entry)) series.set(title, [entry]);
  }
  const tables = [...series].map(([title, entries]) => {
    const ranks = new Map(entries.flatMap(({ relation, rank }) => (rank === null ? [] : [[relation, rank] as const])));
    const place = ({ relation }: RelationHistoryEntry): number => ranks.get(relation) ?? entries.length + 1;
    const sorted = entries.toSorted((a, b) => place(a) - place(b) || a.relation.localeCompare(b.relation, 'en'));
    const noted = entries.some(caveatOf);
    const rows = sorted.map((entry, row) => [
      sorted[row - 1]?.relation === entry.relation ? '' : entry.relation,
      ...occasionCells(entry),
      entry.kills,
      entry.killRate === null ? null : `${entry.killRate.toFixed(1)}%`,
      entry.uniqueKills,
      entry.timeMs === null ? null : formatDuration(entry.timeMs),
      entry.rank,
      ...(noted ? [caveatOf(entry)] : []),
    ]);
    const head = ['relation', ...OCCASION_HEAD, 'kills', 'kill rate', 'unique', 'time', 'rank'];
    return `${title}\n${formatTable(noted ? [...head, 'note'] : head, rows)}`;
  });
  return tables.join('\n\n') || 'These campaigns name no relation. `morphrank campaigns --json` says what they lack.';
}

export function mutantHistoryTable({ mutant, history }: MutantHistory): string {
  const rows = history.map((entry) => [
    ...occasionCells(entry),
    entry.sources,
    entry.line,
    [entry.outcome, caveatOf(entry)].filter(Boolean).join(', '),
    entry.killers.join('; ') || null,
  ]);
  const title = [mutant.key, placeOf(mutant), mutant.operator, shortChange(mutant, 2 * CODE_WIDTH)]
    .filter(Boolean)
    .join('  ');
  return `${title}\n\n${formatTable([...OCCASION_HEAD, 'sources', 'line', 'outcome', 'killed by'], rows)}`;
}

export function diffText(diff: CampaignDiff, limit: number): string {
  const kills = (title: string, changes: KillChange[]): string[] => {
    const table = limited(['relation', 'before', 'after', 'killed in both', ...MUTANT_HEAD], changes, limit, (kill) => [
      kill.relation,
      kill.before,
      kill.after,
      kill.killedInBoth ? 'yes' : 'no',
      ...mutantCells(kill),
    ]);
    return changes.length > 0 ? [`${title}\n${table}`] : [];
  };
  const mutants = (title: string, list: CampaignDiff['mutantsGone']): string[] => {
    const table = limited(['outcome', ...MUTANT_HEAD], list, limit, (one) => [one.outcome, ...mutantCells(one)]);
    return list.length > 0 ? [`${title}\n${table}`] : [];
  };
  const relations = (title: string, names: string[]): string[] =>
    names.length > 0 ? [limited([title], names, limit, (name) => [`  ${name}`])] : [];
  const outside = diff.mutantsNotCompared > 0 ? `, ${diff.mutantsNotCompared} outside a partial campaign` : '';
  const summary = [
    `From ${nameOf(diff.from)} to ${nameOf(diff.to)}`,
    `Kills: ${diff.killsGained.length} gained, ${diff.killsLost.length} lost, ${diff.killsUnconfirmed.length} unconfirmed`,
    `Mutants: ${diff.sharedMutants} in both, ${diff.mutantsAdded.length} added, ${diff.mutantsGone.length} gone${outside}`,
    `Relations: ${diff.relationsAdded.length} added, ${diff.relationsGone.length} gone`,
  ];
  return [
    summary.join('\n'),
    ...kills('Kills lost', diff.killsLost),
    ...kills('Kills gained', diff.killsGained),
    ...kills('Kills unconfirmed', diff.killsUnconfirmed),
    ...mutants('Mutants added', diff.mutantsAdded),
    ...mutants('Mutants gone', diff.mutantsGone),
    ...relations('Relations added', diff.relationsAdded),
    ...relations('Relations gone', diff.relationsGone),
  ].join('\n\n');
}
