// The kill matrix of one campaign: its filters, a map of all matching mutants, and their cells a page at a time.
import type { Findings } from '../../../analysis/findings.js';
import type { Matrix, MutantRow } from '../../../model/campaign.js';
import { byPlace, fateOf, FATES, urgency } from '../../../model/fate.js';
import { isKill, outcomeAt } from '../../../model/outcome.js';
import { caveatOf } from '../../campaign-name.js';
import { choice, slices, toolbar } from '../controls.js';
import { element, fill, hint, lead, type Child } from '../dom.js';
import { figure } from '../figure.js';
import { fateText, whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { matrixGrid, type MatrixView } from './matrix-grid.js';
import { matrixMap } from './matrix-map.js';

type Test = (mutant: MutantRow) => boolean;
type Columns = MatrixView['columns'];

const RELATIONS_A_PAGE = 50;

const FILTERS: Record<string, (mutant: MutantRow) => (string | undefined)[]> = {
  File: ({ file, className }) => [file ?? className],
  Operator: ({ operator }) => [operator],
  Outcome: (mutant) => [fateOf(mutant), fateText(mutant)],
};

/** Ties stay in the order of the code. */
const SORTS: Record<string, (mutant: MutantRow, columns: Columns) => number> = {
  'Place in the code': () => 0,
  'Survivors first': (mutant) => urgency(fateOf(mutant), mutant.changed),
  'First killer': (mutant, columns) => {
    const first = columns.findIndex(({ position }) => isKill(outcomeAt(mutant.outcomes, position)));
    return first >= 0 ? first : columns.length + FATES.indexOf(fateOf(mutant));
  },
};

function optionsOf(mutants: MutantRow[], valuesOf: (typeof FILTERS)[string]): [string, Test][] {
  const values = [...new Set(mutants.flatMap(valuesOf))].filter((value) => value !== undefined).sort();
  return [['All', () => true], ...values.map((value): [string, Test] => [value, (m) => valuesOf(m).includes(value)])];
}

export function matrix({ matrices }: Findings, names: RelationNames): Child {
  if (matrices.length === 0) return hint('There are no mutants. `morphrank run` or `morphrank import` gives some.');
  const view: MatrixView = { mutants: [], columns: [], allColumns: [] };
  const grid = matrixGrid(view, names);
  const map = figure(matrixMap(view, names, grid.goTo));
  const status = element('p', { role: 'status', class: 'lead' });
  const caveat = element('div');

  const showMutants = (): void => {
    const { mutants } = campaign.value;
    const tests = filters.map(({ value }) => value);
    const matching = mutants.filter((mutant) => tests.every((test) => test(mutant)));
    const keyed = matching.map((mutant) => ({ mutant, key: sort.value(mutant, view.allColumns) }));
    view.mutants = keyed.sort((a, b) => a.key - b.key || byPlace(a.mutant, b.mutant)).map(({ mutant }) => mutant);
    view.columns = relations.value;
    status.textContent = `${whole(matching.length)} of ${whole(mutants.length)} mutants match.`;
    map.node.hidden = matching.length === 0 || view.columns.length === 0;
    map.redraw();
    grid.reset();
  };
  const showCampaign = (): void => {
    const { mutants, relations: all, campaign: chosen } = campaign.value;
    view.allColumns = names.sorted(all.map(({ name }, position) => ({ relation: name, position })));
    relations.offer(slices(view.allColumns, RELATIONS_A_PAGE));
    Object.values(FILTERS).forEach((valuesOf, i) => filters[i].offer(optionsOf(mutants, valuesOf)));
    fill(caveat, !chosen.complete && hint(`This campaign is incomplete. ${chosen.incompleteReason ?? ''}`));
    showMutants();
  };

  const campaigns = matrices.map((one): [string, Matrix] => {
    const { id, engine, sources } = one.campaign;
    return [[`${id}: ${engine}`, sources, caveatOf(one.campaign)].filter(Boolean).join(', '), one];
  });
  const campaign = choice('Campaign', campaigns, showCampaign);
  const filters = Object.keys(FILTERS).map((label) => choice<Test>(label, [], showMutants));
  const sort = choice('Sort by', Object.entries(SORTS), showMutants);
  const relations = choice<Columns>('Relations', [], showMutants);
  showCampaign();
  return [
    lead(
      'Every mutant, also those that the funnel drops. Choose a part of the map to see its cells, and a cell to see the change.',
    ),
    toolbar([campaign, ...filters, sort, relations].map(({ node }) => node)),
    caveat,
    status,
    map.node,
    grid.node,
  ];
}
