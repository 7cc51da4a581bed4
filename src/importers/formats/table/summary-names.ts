// Tells from its name whether a column or row sums up the others, or remarks on them.
import { plainName } from '../../input/csv.js';
import { looksLikeRelation } from './names.js';

const set = (text: string): Set<string> => new Set(text.split(/\s+/));
/** No relation is named with these alone. */
const BOOKKEEPING = set(`total totals kill kills killed killer killers alive live survived survivor survives dead
  detected caught exception exceptions equivalent equiv equi mutant mutants mutation mutationtest source state status
  note notes comment comments covered compiled compiles viable crashed timeout unnamed gesamt getötet erkannt`);
/** Nor with just one of these, though they are common in a longer name. */
const REMARKS = set(`remark remarks escaped missed undetected unkilled valid invalid reached reachable executed changed
  outputchanged outputdiffers timedout crash error errors stillborn reviewed excluded trivial subsumed subsuming`);
/** A relation may be, so the cells decide. */
const SUMMING = set(`any all none sum summe count score union overall combined combine result outcome verdict violated
  violations failed failures found max min mean average avg or rate ratio percent suite σ`);
const FILLERS = set(`by is was has of num no n nr number at least one some mr mrs relation relations test tests non not
  after in mt`);
const MEASURES = set('time ms s sec seconds duration runtime covered coverage reached runs inputs');

const wordsOf = (name: string): string[] =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .match(/\p{L}+|\d+/gu) ?? [];

/** Whether a name is that of a summary or a remark: `surely`, `perhaps` if its cells agree, or in part, as `total order`. */
export function summarySign(name: string): 'surely' | 'perhaps' | 'partly' | undefined {
  const words = wordsOf(name);
  const own = words.filter((word) => ![BOOKKEEPING, SUMMING, FILLERS].some((known) => known.has(word)));
  const isOfAllMrs = words[0] === 'mr' && own.length === 0 && words.some(isUnionWord);
  if (looksLikeRelation(name)) return isOfAllMrs ? 'perhaps' : undefined;
  const isBookkeeping = words.some((word) => BOOKKEEPING.has(word));
  const isOfMutants = words.length < 4 && words.some((word) => /^(mutants?|unnamed)$/.test(word));
  const isRemark = REMARKS.has(plainName(name).replace(/^(is|was|has)/, ''));
  if (isOfMutants || isRemark || (isBookkeeping && own.length === 0)) return 'surely';
  if (own.length === 0) return 'perhaps';
  // A longer name is a sentence about the relation.
  return isBookkeeping && words.length < 4 ? 'partly' : undefined;
}

export const isSummaryName = (name: string): boolean => /^(surely|perhaps)$/.test(summarySign(name) ?? '');

const isUnionWord = (word: string): boolean => /^(any|all|overall|union|combined?|total)$/.test(word);

/** `Any`, `all MRs` or `MR_total`, and not `sum` or `max`, which are as often relations. */
export const isUnionName = (name: string): boolean =>
  name === '*' || (isSummaryName(name) && wordsOf(name).some(isUnionWord));

/** The other names that one is made of: `MR1 or MR2`, `scale+swap`, `MR1-3`. */
export function partsOf(name: string, names: string[]): string[] {
  const [, stem, from, to] = /^(\D*)(\d+) ?(?:-|–|\.\.) ?\1?(\d+)$/.exec(name) ?? [];
  const parts =
    stem !== undefined && Number(to) - Number(from) < names.length
      ? Array.from({ length: Number(to) - Number(from) + 1 }, (_, i) => `${stem}${Number(from) + i}`)
      : name.split(/ ?[+|∪] ?|[ _]or[ _]/i);
  return parts.length > 1 && parts.every((part) => names.includes(part)) ? parts : [];
}

/** Returns a function that tells `MR1_time` beside `MR1`, or `MR1_covered` beside `MR1_killed`. */
export function sideMeasureTest(names: string[]): (name: string) => boolean {
  const hasMeasure = (name: string): boolean => wordsOf(name).some((word) => MEASURES.has(word));
  const stemOf = (name: string): string =>
    wordsOf(name)
      .filter((word) => !MEASURES.has(word) && !/^(by|kill|killed|detected|violated|result)$/.test(word))
      .join();
  const stems = new Set(names.filter((name) => !hasMeasure(name)).map(stemOf));
  const found = new Set(names.filter((name) => hasMeasure(name) && stemOf(name) !== '' && stems.has(stemOf(name))));
  // A single "shift time" beside "shift" is rather a relation.
  return (name) => found.size > 1 && found.has(name);
}

/** `killed_by_scale` and `scale_killed` hold the kills of `scale`. */
export const hasKillAffix = (name: string): boolean =>
  /^(killed|kills?|detected|caught)[ _.:-]?(by)?[ _.:-]?\S|\S[ _.:-]?\(?(killed|kills?|detected)\??\)?$/i.test(name);

/** Under such a head, "true" may say that the relation held. */
export const hasPassAffix = (name: string): boolean =>
  /(^|[ _.(-])(pass|passed|passes|holds|held|satisfied|survived|survives|ok)([ _.)?-]|$)/i.test(name);

/** A head for numbers that are no counts of violations. */
export const isMeasure = (name: string): boolean =>
  /^(index|idx|id|no|nr|row|(start|end)?(line|col|column|offset)|position|block|seed|run|rank|priority|loc|cost|(run|exec|execution)?(time|duration)?(ms|s|sec|seconds)?)$/.test(
    plainName(name),
  );
