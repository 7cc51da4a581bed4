// The columns that describe a mutant.
import type { Mutant } from '../../../model/campaign.js';
import { plainName } from '../../input/csv.js';

export type Fact = Exclude<keyof Mutant, 'key' | 'label' | 'column' | 'endLine' | 'endColumn'>;

const FACTS: [Fact, RegExp][] = [
  ['file', /^((source|mutated)?file(name|path)?|path)$/],
  ['className', /^(mutated)?class(name)?$/],
  ['method', /^(mutated)?(method|function)(name)?$/],
  ['line', /^line(no|nr|num|number)?$/],
  ['operator', /^((mutation|mutant)?operator|mutator|(mutation|mutant)type)(name)?$/],
  ['original', /^original(code)?$/],
  ['replacement', /^(replacement|mutated(code)?)$/],
  ['description', /^(mutation|mutant)?description$/],
];

/** The field of a mutant that stands under this head. */
export const factOf = (name: string): Fact | undefined => FACTS.find(([, head]) => head.test(plainName(name)))?.[0];

export const isProgramHead = (name: string): boolean =>
  /^(program|subject|sut|project|module|benchmark)(name|id)?$/.test(plainName(name));

/** Whether mutants may be numbered afresh for each value under this head. */
export const isOwnerHead = (name: string): boolean =>
  isProgramHead(name) || /^(file|className|method|operator)$/.test(factOf(name) ?? '');

export const isEquivalenceHead = (name: string): boolean => /^(is)?equiv(alent)?(mutant)?$/.test(plainName(name));

export function describeMutant(key: string, facts: [Fact, string][]): Mutant {
  const { line, ...texts } = Object.fromEntries(facts.filter(([, text]) => text)) as Partial<Record<Fact, string>>;
  // pandas writes 14.0 in a column that has a gap, and a spreadsheet may group thousands.
  const digits = (line ?? '').normalize('NFKC').replace(/[.,]0{1,2}$/, '');
  const number = Number(/e/i.test(digits) ? digits : digits.replace(/(?<=\d)[,.\s'’](?=\d{3}\b)/g, ''));
  const isLine = /^\d/.test(digits) && Number.isInteger(number) && number < 1e9;
  return { ...texts, key, label: key, line: isLine ? number : undefined };
}
