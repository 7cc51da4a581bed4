// What the `change` strategy has to say, a line for each matter.
import type { ChangeAdvice } from '../model/change-advice.js';

const MOST_PLACES = 8;

function listed(label: string, places: string[]): string[] {
  const more = places.length > MOST_PLACES ? ` and ${places.length - MOST_PLACES} more` : '';
  return places.length > 0 ? [`${label}: ${places.slice(0, MOST_PLACES).join(', ')}${more}.`] : [];
}

export function changeLines({ reason, unreached, unguarded, unknown }: ChangeAdvice): string[] {
  return [
    reason,
    ...listed('No relation reaches this changed code', unreached),
    ...listed('No relation guards this changed code, where every known mutant escapes', unguarded),
    ...listed('No campaign knows these changed files', unknown),
  ];
}
