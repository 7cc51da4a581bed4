// What a cell of the kill matrix opens: the mutant's change, and what each relation made of it.
import type { MutantRow } from '../../../model/campaign.js';
import { fateOf, placeOf } from '../../../model/fate.js';
import { isKill, outcomeAt } from '../../../model/outcome.js';
import { modal } from '../controls.js';
import { element, fill, type Child } from '../dom.js';
import type { RelationNames } from '../relation-names.js';

type Columns = { relation: string; position: number }[];

export interface MutantDialog {
  node: HTMLElement;
  /** `chosen` is the relation whose cell was opened. */
  show: (mutant: MutantRow, columns: Columns, chosen?: string) => void;
}

const KILLERS_NAMED = 12;

function factsOf(mutant: MutantRow, columns: Columns, chosen: string | undefined, names: RelationNames): Child {
  const { original, replacement, description, operator, method, changed, key, label, outcomes } = mutant;
  const code = (text: string | undefined, kind: string): Child =>
    text !== undefined && element('pre', { class: kind }, text || '(nothing)');
  const killers = columns.filter(({ position }) => isKill(outcomeAt(outcomes, position)));
  const named = killers.slice(0, KILLERS_NAMED).map(({ relation }) => element('div', {}, names.label(relation)));
  const cell = columns.find(({ relation }) => relation === chosen);
  const output = changed === undefined ? '' : changed ? '; it changes an output' : '; it changes no output';
  const facts: [string, Child][] = [
    ['Original', code(original, 'original')],
    ['Mutated', code(replacement, 'mutated')],
    ['Change', description ?? (original === undefined && replacement === undefined && 'This page does not hold it.')],
    ['Operator', operator],
    ['In', method],
    ['This cell', cell && `${outcomeAt(outcomes, cell.position)}: ${names.label(cell.relation)}`],
    ['Outcome', fateOf(mutant) + output],
    [
      'Killed by',
      named.length > 0 && [named, killers.length > named.length && `and ${killers.length - named.length} more`],
    ],
    ['Label', label],
    ['Key', element('code', {}, key)],
  ];
  return facts.map(([term, value]) => !!value && [element('dt', {}, term), element('dd', {}, value)]);
}

export function mutantDialog(names: RelationNames): MutantDialog {
  const facts = element('dl');
  const dialog = modal('mutant', facts);
  const show: MutantDialog['show'] = (mutant, columns, chosen) => {
    fill(facts, factsOf(mutant, columns, chosen, names));
    dialog.show(placeOf(mutant));
  };
  return { node: dialog.node, show };
}
