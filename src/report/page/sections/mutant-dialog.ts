// What a cell of the kill matrix opens: the mutant's change, and what each relation made of it.
import type { MutantRow } from '../../../model/campaign.js';
import { fateOf, placeOf } from '../../../model/fate.js';
import { isKill, outcomeAt } from '../../../model/outcome.js';
import { button } from '../controls.js';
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
    ['Change', description ?? (original === undefined && replacement === undefined && 'The report does not tell it.')],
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
  const title = element('h3', { id: 'mutant-title' });
  const facts = element('dl');
  const head = element(
    'div',
    { class: 'title' },
    title,
    button('Close', () => node.close()),
  );
  // The content covers the dialog, so only a click on the backdrop has the dialog as its target.
  const click = ({ target }: Event): unknown => target === node && node.close();
  const node = element('dialog', { 'aria-labelledby': title.id, click }, element('div', {}, head, facts));
  const show: MutantDialog['show'] = (mutant, columns, chosen) => {
    title.textContent = placeOf(mutant);
    fill(facts, factsOf(mutant, columns, chosen, names));
    node.showModal();
  };
  return { node, show };
}
