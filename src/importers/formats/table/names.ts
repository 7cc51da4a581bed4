// Tells names of mutants and of relations, and the heads above them, by their look.
import { plainName } from '../../input/csv.js';

const ID = '(id|no|nr|num|name|number|key|label|index|idx)?';
/** Heads of a column of names, the surest first. */
const MUTANT_HEADS = [`mutants?${ID}|(mutation|mut|m)id`, `(mutations?|faults?|bugs?|mut|mutantes?)${ID}`];
const RELATION_HEADS = [`((metamorphic)?relations?|mrs?|propert(y|ies))${ID}`, `tests?(case|method)?s?${ID}`];

/** `# MRs` counts them. */
const headOf = (name: string): string => (/^#.*s$/i.test(name) ? '' : plainName(name));

function headedBy(patterns: string[]): (names: string[]) => number[] {
  const heads = patterns.map((source) => new RegExp(`^(${source})$`));
  return (names) => {
    const plain = names.map(headOf);
    return heads.flatMap((head) => plain.flatMap((name, column) => (head.test(name) ? column : [])));
  };
}

/** The columns whose head says that they name mutants, the likeliest first. */
export const mutantColumns = headedBy(MUTANT_HEADS);
export const relationColumns = headedBy(RELATION_HEADS);
/** A head that may stand above mutants, and may as well stand above relations or row numbers. */
export const idColumns = headedBy(['id', `mutant(file|path|version)|(faulty|buggy)?(version|variant)${ID}`]);
/** Of a column that tells apart several runs of one relation on one mutant. */
export const inputColumns = headedBy([
  `(source|test)?(tests?|testcase|inputs?|cases?|group)${ID}`,
  `(seed|run|trial|repetition|iteration)${ID}`,
]);

export const isIndexHead = (name: string): boolean =>
  /^(|id|(sr?|sl)?no|nr|n|index|idx|row|name|number|unnamed\d+)$/.test(plainName(name));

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

/** The program without a fault, which people list among its mutants. */
export const isOriginal = (name: string): boolean =>
  /^(orig|original|baseline|unmutated|nomutation)(program|version|code)?$/.test(plainName(name));

/** `AOIS_12` and `ROR_3` have one shape; `after exceptions` has another. */
export function shapeOf(name: string): string {
  return name.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0');
}

export const most = (names: string[], test: (name: string) => boolean): boolean =>
  names.filter(test).length > names.length / 2;

/** Returns a function that tells a name without a number where the others have one, as `valid` beside `m1` and `m2`. */
export function outsiderTest(names: string[]): (name: string) => boolean {
  const hasNumber = (name: string): boolean => /\d/.test(name);
  const isNumbered = names.filter(hasNumber).length > 1 && most(names, hasNumber);
  return (name) => isNumbered && !hasNumber(name);
}
