// Numbers and names as the page writes them.
import { ALPHA } from '../../analysis/verdict.js';
import type { MutantRow } from '../../model/campaign.js';
import { fateOf } from '../../model/fate.js';

export { formatDuration as duration } from '../duration.js';

const WHOLE = new Intl.NumberFormat('en');

export function whole(value: number): string {
  return WHOLE.format(value);
}

export function percent(value: number): string {
  return `${value.toFixed(1)}%`;
}

export function probability(p: number): string {
  // A value that just misses significance must not be rounded onto it.
  if (p > ALPHA && Number(p.toFixed(3)) === ALPHA) return `> ${ALPHA.toFixed(3)}`;
  return p < 0.001 ? '< 0.001' : p.toFixed(3);
}

/** Sets apart the survivors that call for a new relation. */
export function fateText(mutant: MutantRow): string {
  const fate = fateOf(mutant);
  return fate === 'survived' && mutant.changed ? 'survived, output changed' : fate;
}

/** Writes a value, or a dash for one that is not known. */
export function known(value: number | null | undefined, format: (value: number) => string): string {
  return value === null || value === undefined ? '–' : format(value);
}

/** Cuts the end off a sentence, but the start off a Java name or a path, whose end tells more. */
export function shortened(name: string, length: number): string {
  const characters = [...name.replace(/\s+/g, ' ')];
  if (characters.length <= length) return characters.join('');
  if (/^\S+[./]\S+$/.test(name)) {
    const last = name.slice(name.search(/[^./]*$/));
    return name.includes('/') ? `…${characters.slice(1 - length).join('')}` : shortened(last, length);
  }
  return `${characters.slice(0, length - 1).join('')}…`;
}
