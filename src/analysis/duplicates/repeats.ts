// Finds the mutants that repeat a change of their own campaign.
import type { Mutant, MutantRow } from '../../model/campaign.js';
import { anchoredEdit, hasLogic } from './anchored-edit.js';
import { groupBy, hasPosition, hasText, ownerOf, spelledChange } from './find.js';

/** The change, or nothing when the report does not tell it. */
function changeText(mutant: Mutant): string | undefined {
  if (hasPosition(mutant)) return anchoredEdit(mutant)?.text;
  return hasText(mutant) ? `${mutant.method}\n${spelledChange(mutant)}` : mutant.description;
}

/** Twins share their line and their outcomes, which leaves few mutants to read closely. */
function alikeGroups(mutants: MutantRow[], places: number[]): number[][] {
  const groups: number[][] = [];
  for (const own of groupBy(places, (place) => ownerOf(mutants[place]) ?? '').values()) {
    const lines = groupBy(own, (place) => {
      const mutant = mutants[place];
      return hasPosition(mutant) && hasLogic(mutant) ? anchoredEdit(mutant)?.line : mutant.line;
    });
    lines.delete(undefined);
    for (const line of lines.values()) {
      if (line.length > 1)
        for (const group of groupBy(line, (place) => mutants[place].outcomes).values()) groups.push(group);
    }
  }
  return groups.filter(({ length }) => length > 1);
}

/** Those of the places whose change an earlier one of them makes too, as when two operators of an engine overlap. */
export function findRepeats(mutants: MutantRow[], places: number[]): number[] {
  return alikeGroups(mutants, places).flatMap((group) => {
    const seen = new Set<string>();
    const made = new Map<string, number>();
    return group.filter((place) => {
      const mutant = mutants[place];
      const text = changeText(mutant);
      if (text === undefined) return false;
      // Without a column, an operator that makes one change twice makes it at two places of the line.
      const own = `${mutant.operator}\n${text}`;
      const occurrence = hasPosition(mutant) ? 0 : made.set(own, (made.get(own) ?? 0) + 1).get(own);
      const known = seen.size;
      return seen.add(`${occurrence}\n${text}`).size === known;
    });
  });
}
