// Where the relations are blind: what became of the mutants of each file and function.
import type { Mutant } from '../model/campaign.js';
import { byPlace, type Described, type Fate } from '../model/fate.js';
import { isSetAside, type MergedMutant } from './merged-mutants.js';
import { percent, plural } from './wording.js';

export const STANDINGS = ['caught', 'escaped', 'unreached', 'unchanged', 'crashed', 'unjudged'] as const;

/** A mutant's outcome, as it bears on writing relations. */
export type Standing = (typeof STANDINGS)[number];

export const STANDING_NAMES: Record<Standing, string> = {
  caught: 'caught',
  escaped: 'escaped',
  unreached: 'unreached',
  unchanged: 'changed no output',
  crashed: 'crashed or timed out',
  unjudged: 'not judged',
};

export function standingOf({ outcome, changed }: Pick<MergedMutant, 'outcome' | 'changed'>): Standing {
  switch (outcome) {
    case 'killed':
      return 'caught';
    case 'survived':
      return changed === false ? 'unchanged' : 'escaped';
    case 'equivalent':
      return 'unchanged';
    case 'crashed':
    case 'timeout':
      return 'crashed';
    case 'unreached':
      return 'unreached';
    default:
      return isSetAside({ outcome, changed }) ? 'unchanged' : 'unjudged';
  }
}

const FATE_TEXTS: Record<Exclude<Fate, 'survived'>, string> = {
  killed: 'Caught by a relation.',
  unreached: 'Unreached: no relation runs this code.',
  equivalent: 'Set aside: it is taken to change no output.',
  crashed: 'Crashed, and violated no relation.',
  timeout: 'Timed out, and violated no relation.',
  nonviable: 'Not judged: it does not build or load.',
  unknown: 'Not judged: some of its outcomes are not known.',
};

export function standingText({ outcome, changed }: Pick<MergedMutant, 'outcome' | 'changed'>): string {
  if (isSetAside({ outcome, changed })) return 'Set aside: it changes no output of a source input.';
  if (outcome !== 'survived') return FATE_TEXTS[outcome];
  if (changed === null) return 'Escaped: no relation notices. Its outputs were not recorded.';
  return changed ? 'Escaped: it changes an output, and no relation notices.' : 'Survived: it changes no output.';
}

export interface Tally extends Record<Standing, number> {
  mutants: number;
  /** Of the escaped, those whose outputs nobody saw: they may change none. */
  unseen: number;
}

export function tallyOf(mutants: MergedMutant[]): Tally {
  const none = Object.fromEntries(STANDINGS.map((standing) => [standing, 0])) as Record<Standing, number>;
  const tally = { mutants: mutants.length, ...none, unseen: 0 };
  for (const mutant of mutants) {
    const standing = standingOf(mutant);
    tally[standing]++;
    if (standing === 'escaped' && mutant.changed === null) tally.unseen++;
  }
  return tally;
}

/** The percentage caught of the mutants that a relation could have caught. Null when there is none. */
export function caughtShare({ caught, escaped }: Tally): number | null {
  return caught + escaped === 0 ? null : (100 * caught) / (caught + escaped);
}

/** The share in a sentence, which claims a changed output only where one was seen. */
export function caughtText(tally: Tally, whole: (count: number) => string = String): string {
  const { caught, escaped, unseen, mutants } = tally;
  const share = caughtShare(tally);
  if (share === null) return `Of ${plural(mutants, 'mutant')}, none was caught and none was seen to change an output.`;
  const figures = `The relations catch ${percent(share)} of the mutants that`;
  const counts = `${whole(caught)} of ${whole(caught + escaped)}`;
  if (unseen === 0) return `${figures} change an output (${counts}).`;
  const some = unseen === escaped ? 'those that escaped' : `${whole(unseen)} of those that escaped`;
  return `${figures} they reach (${counts}). No outputs were recorded for ${some}, so some may be harmless.`;
}

/** A file, or a function in one. */
export interface Spot {
  /** Empty for mutants whose report names neither file nor class. */
  file: string;
  /** Null for a whole file, and for the code outside named functions. */
  function: string | null;
  tally: Tally;
  /** Those that tell most come first, then by place. */
  mutants: MergedMutant[];
}

export const fileOf = ({ file, className }: Mutant): string => file ?? className ?? '';

/** With its Java class, since a file may hold several. */
export function functionOf({ className, method }: Described): string | null {
  if (!method || !className) return method ?? null;
  return `${className.slice(className.lastIndexOf('.') + 1)}.${method}`;
}

const TELLING: Standing[] = ['escaped', 'unreached', 'unchanged', 'crashed', 'caught', 'unjudged'];

/** Emptying a whole block says less about a missing relation than a change within a line. */
const isBlock = ({ mutant: { line = 0, endLine = line } }: MergedMutant): number => Number(endLine > line);

function byTelling(a: MergedMutant, b: MergedMutant): number {
  const standing = TELLING.indexOf(standingOf(a)) - TELLING.indexOf(standingOf(b));
  return standing || Number(b.changed) - Number(a.changed) || isBlock(a) - isBlock(b) || byPlace(a.mutant, b.mutant);
}

/** The blindest first: by escaped mutants, then by the fewest caught, then by unreached ones. */
export function spotsOf(mutants: MergedMutant[], unit: 'file' | 'function'): Spot[] {
  const groups = new Map<string, Omit<Spot, 'tally'>>();
  for (const merged of mutants.toSorted(byTelling)) {
    const [file, name] = [fileOf(merged.mutant), unit === 'file' ? null : functionOf(merged.mutant)];
    const key = `${file}\0${name ?? ''}`;
    if (!groups.get(key)?.mutants.push(merged)) groups.set(key, { file, function: name, mutants: [merged] });
  }
  const spots = [...groups.values()].map((group) => ({ ...group, tally: tallyOf(group.mutants) }));
  return spots.sort(
    ({ tally: a }, { tally: b }) =>
      b.escaped - a.escaped || (a.escaped > 0 ? a.caught - b.caught : 0) || b.unreached - a.unreached,
  );
}
