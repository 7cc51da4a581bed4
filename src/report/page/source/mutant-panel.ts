// Beside the source: what became of the chosen mutant, and what each relation made of it.
import { functionOf, standingOf, standingText } from '../../../analysis/blind-spots.js';
import { cellsOf, type MergedMutant } from '../../../analysis/merged-mutants.js';
import { placeOf } from '../../../model/fate.js';
import { OUTCOMES, type Outcome } from '../../../model/outcome.js';
import { isScattered } from '../../../model/source-place.js';
import { element, type Child } from '../dom.js';
import { whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { swatch } from '../standings.js';

/** A longer list of relations that did not notice is folded. */
const LISTED = 12;

const HEADS: Record<Outcome, string> = {
  violated: 'Caught by',
  failed: 'Caught by',
  crashed: 'Crashed',
  timeout: 'Timed out',
  held: 'Held',
  skipped: 'Skipped',
  unreached: 'Did not reach it',
  unknown: 'Not known',
};

/** Each relation once, under its strongest outcome, with the source sets when it has that outcome on only some. */
function relationLists(merged: MergedMutant, names: RelationNames): Child {
  const cells = names.sorted(cellsOf(merged));
  const named = new Set<string>();
  return [...new Set(OUTCOMES.map((outcome) => HEADS[outcome]))].map((head) => {
    const sets = new Map<string, string[]>();
    for (const { relation, sources, outcome } of cells) {
      if (HEADS[outcome] === head && !named.has(relation)) sets.set(relation, [...(sets.get(relation) ?? []), sources]);
    }
    const items = [...sets].map(([relation, some]) => {
      named.add(relation);
      const only = some.length < merged.rows.length && element('span', { class: 'file' }, ` on ${some.join(', ')}`);
      return element('li', { value: names.number(relation) }, names.cell(relation), only);
    });
    const summary = element('summary', {}, `${head} (${whole(items.length)})`);
    const open = items.length <= LISTED || head === HEADS.violated;
    return items.length > 0 && element('details', { open }, summary, element('ol', {}, items));
  });
}

/** `withCode` is for a mutant that no source shows. Nor can the viewer show a change of several places. */
export function mutantPanel(merged: MergedMutant, names: RelationNames, withCode: boolean): Child {
  const { mutant, engine } = merged;
  const name = functionOf(mutant);
  const place = mutant.line === undefined ? placeOf(mutant) : `line ${mutant.line}`;
  const code = (text: string | undefined, kind: string): Child =>
    text !== undefined && element('pre', { class: kind }, text || '(nothing)');
  return [
    element('p', { class: 'standing' }, swatch(standingOf(merged)), standingText(merged)),
    element('p', { class: 'lead' }, [name, place, mutant.operator, engine, mutant.label].filter(Boolean).join(' · ')),
    (withCode || isScattered(mutant)) && [
      code(mutant.original, 'original'),
      code(mutant.replacement, 'mutated'),
      mutant.description && element('p', {}, mutant.description),
    ],
    element('pre', { class: 'command' }, `morphrank explain ${mutant.key}`),
    relationLists(merged, names),
  ];
}
