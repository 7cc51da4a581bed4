// What a name in the summary opens: the source with its mutants in place or, where there is none, a list of them.
import { STANDING_NAMES, standingOf, type Spot } from '../../../analysis/blind-spots.js';
import type { MergedMutant } from '../../../analysis/merged-mutants.js';
import type { MutatedFile } from '../../../analysis/mutated-files.js';
import { placeOf } from '../../../model/fate.js';
import { shortChange } from '../../short-change.js';
import { modal } from '../controls.js';
import { element, fill, lead, type Child } from '../dom.js';
import type { RelationNames } from '../relation-names.js';
import { swatch } from '../standings.js';
import { table, type Column } from '../table.js';
import { mutantPanel } from './mutant-panel.js';
import { viewer } from './viewer.js';

const ROWS = 100;

function mutantList(mutants: MergedMutant[], select: (mutant: MergedMutant) => void): Child {
  let current: HTMLElement | undefined;
  const link = (merged: MergedMutant, index: number): Child => {
    const mark = (): void => {
      current?.removeAttribute('aria-current');
      (current = node).ariaCurrent = 'true';
    };
    const click = (): void => {
      mark();
      select(merged);
    };
    const node = element(
      'button',
      { type: 'button', class: 'link', click },
      placeOf(merged.mutant).replace(/^.*\//, ''),
    );
    if (index === 0 && !current) mark();
    return node;
  };
  const columns: Column<MergedMutant>[] = [
    { head: 'Place', text: true, cell: link },
    { head: 'Outcome', text: true, cell: (merged) => [swatch(standingOf(merged)), STANDING_NAMES[standingOf(merged)]] },
    {
      head: 'Change',
      text: true,
      cell: ({ mutant }) => element('code', {}, shortChange(mutant, 40) || mutant.operator),
    },
  ];
  return element('div', { class: 'listing' }, table('Mutants', columns, mutants, { limit: ROWS }));
}

export function sourceDialog(
  files: MutatedFile[],
  names: RelationNames,
): { node: HTMLElement; show(spot: Spot): void } {
  const code = element('div', { class: 'code' });
  const panel = element('div', { class: 'panel', role: 'region', 'aria-label': 'The chosen mutant', tabindex: 0 });
  const dialog = modal('source', code, panel);
  dialog.node.addEventListener('close', () => dialog.node.open || fill(code));
  const selector = (withCode: boolean) => (merged?: MergedMutant) =>
    fill(
      panel,
      merged ? mutantPanel(merged, names, withCode) : lead('Choose a mark, or step through them with the arrows.'),
    );

  const show = ({ file, mutants }: Spot): void => {
    const [first] = mutants;
    const source = files.find((one) => one.file === file && one.mutants.includes(first))!;
    const view = source.text === undefined ? undefined : viewer(source, selector(false));
    const isPlaced = view?.placed.includes(first);
    const hasOtherText = files.some((other) => other !== source && other.file === file);
    fill(code, isPlaced ? view!.node : mutantList(mutants, selector(true)));
    selector(!isPlaced)(first);
    dialog.show(isPlaced && hasOtherText ? `${file} at ${source.revision}` : file || 'Mutants');
    if (isPlaced) void view!.start(first);
  };
  return { node: dialog.node, show };
}
