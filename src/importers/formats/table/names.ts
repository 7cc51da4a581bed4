// What the name of a column or row says about it.
import type { Mutant } from '../../../model/campaign.js';
import { plainName } from '../../input/csv.js';

const ID = '(id|no|nr|num|name|number|key|label)?';
/** Heads of a column of names, the surest first. */
const MUTANT_HEADS = [`mutants?${ID}|(mutation|mut|m)id`, `(mutations?|faults?|bugs?|mut|mutante)${ID}`];
const RELATION_HEADS = [`((metamorphic)?relations?|mrs?|propert(y|ies))${ID}`, `tests?(case|method)?s?${ID}`];

function headedBy(patterns: string[]): (names: string[]) => number[] {
  const heads = patterns.map((source) => new RegExp(`^(${source})$`));
  return (names) => {
    const plain = names.map(plainName);
    return heads.flatMap((head) => plain.flatMap((name, column) => (head.test(name) ? column : [])));
  };
}

/** The columns whose head says that they name mutants, the likeliest first. */
export const mutantColumns = headedBy(MUTANT_HEADS);
export const relationColumns = headedBy(RELATION_HEADS);
/** A head that may stand above names of either kind, or above row numbers. */
export const idColumns = headedBy(['id']);
/** Of a column that tells apart several runs of one relation on one mutant. */
export const inputColumns = headedBy([`(source|test)?(tests?|inputs?|cases?|group)${ID}`]);

export const isIndexHead = (name: string): boolean =>
  /^(|id|no|nr|n|index|idx|row|name|number|unnamed\d+)$/.test(plainName(name));

/** `m1`, `mutant 7`, `AOIS_12`, `Area#3` or `Area.java:14`. */
export function looksLikeMutant(name: string): boolean {
  return (
    /^(m|mu|mut|mutant|mutation|fault|bug)[ _#.-]?\d|#\d+$|\.[a-z]+:\d+/i.test(name) ||
    /^(?!MR|TEST)[A-Z]{3,4}_\d+$/.test(name)
  );
}

/** `MR1`, `killed_by_MR1`, `relation 2` or `testScale`. */
export function looksLikeRelation(name: string): boolean {
  return /(^|[^a-z])mr[ _.-]?\d|^mr[ _-]|^(relation|rel)[ _.-]?\d|^test[\d_]/i.test(name) || /^test\p{Lu}/u.test(name);
}

/** `AOIS_12` and `ROR_3` have one shape; `after exceptions` has another. */
export function shapeOf(name: string): string {
  return name.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0');
}

type Fact = Exclude<keyof Mutant, 'key' | 'label' | 'column' | 'endLine' | 'endColumn'>;

const FACTS: [Fact, RegExp][] = [
  ['file', /^((source)?file(name)?|path)$/],
  ['className', /^(mutated)?class(name)?$/],
  ['method', /^(mutated)?(method|function)(name)?$/],
  ['line', /^line(no|nr|number)?$/],
  ['operator', /^((mutation)?operator|mutator)(name)?$/],
  ['original', /^original(code)?$/],
  ['replacement', /^(replacement|mutated(code)?)$/],
  ['description', /^description$/],
];

/** The field of a mutant that stands under this head. */
export const factOf = (name: string): Fact | undefined => FACTS.find(([, head]) => head.test(plainName(name)))?.[0];

export function describeMutant(key: string, facts: [Fact, string][]): Mutant {
  const { line, ...texts } = Object.fromEntries(facts.filter(([, text]) => text)) as Partial<Record<Fact, string>>;
  // pandas writes 14.0 in a column that has a gap, and a spreadsheet may group thousands.
  const digits = line?.replace(/[.,]0{1,2}$/, '').replace(/(?<=\d)[,.\s'’](?=\d{3}\b)/g, '') ?? '';
  return { ...texts, key, label: key, line: /^\d{1,9}$/.test(digits) ? Number(digits) : undefined };
}

const set = (text: string): Set<string> => new Set(text.split(/\s+/));
/** No relation is named with these alone. */
const BOOKKEEPING =
  set(`total totals kill kills killed killer killers alive live survived survivor survives dead detected
  caught exception exceptions equivalent equiv equi mutant mutants mutation mutationtest source state status note notes comment
  comments covered compiled compiles viable crashed timeout unnamed gesamt getötet erkannt`);
/** A relation may be, so the cells decide. */
const SUMMING =
  set(`any all sum summe count score union overall combined combine result outcome verdict violated violations
  failed failures found max min mean average avg or rate ratio percent suite σ`);
const FILLERS = set(
  'by is was of num no n nr number at least one some mr mrs relation relations test tests non not after in mt',
);

/** Whether a name is that of a summary or a remark: `surely`, `perhaps` if its cells agree, or in part, as `total order`. */
export function summarySign(name: string): 'surely' | 'perhaps' | 'partly' | undefined {
  const words =
    name
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/\p{L}+|\d+/gu) ?? [];
  if (looksLikeRelation(name)) return undefined;
  const own = words.filter((word) => !BOOKKEEPING.has(word) && !SUMMING.has(word) && !FILLERS.has(word));
  const isBookkeeping = words.some((word) => BOOKKEEPING.has(word));
  const isOfMutants = words.length < 4 && words.some((word) => /^(mutants?|unnamed)$/.test(word));
  if (isOfMutants || (isBookkeeping && own.length === 0)) return 'surely';
  if (own.length === 0) return 'perhaps';
  // A longer name is a sentence about the relation.
  return isBookkeeping && words.length < 4 ? 'partly' : undefined;
}

export const isSummaryName = (name: string): boolean => /^(surely|perhaps)$/.test(summarySign(name) ?? '');

/** `killed_by_scale` and `scale_killed` hold the kills of `scale`. */
export const hasKillAffix = (name: string): boolean =>
  /^(killed|kills?|detected|caught)[ _.:-]?(by)?[ _.:-]?\S|\S[ _.:-]?\(?(killed|kills?|detected)\??\)?$/i.test(name);

/** Under such a head, "true" may say that the relation held. */
export const hasPassAffix = (name: string): boolean =>
  /(^|[ _.(-])(pass|passed|passes|holds|held|satisfied|survived|survives|ok)([ _.)?-]|$)/i.test(name);

/** A head for numbers that are no counts of violations. */
export const isMeasure = (name: string): boolean =>
  /^(index|idx|id|no|nr|row|col|column|offset|position|block|seed|run|rank|priority|loc|cost|(run|exec|execution)?(time|duration)?(ms|s|sec|seconds)?)$/.test(
    plainName(name),
  );
