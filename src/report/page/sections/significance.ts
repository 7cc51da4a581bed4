// Whether the differences between strategies could be chance, and how much the order depends on its mutants.
import type { Findings } from '../../../analysis/findings.js';
import type { Comparison, Sensitivity } from '../../../analysis/results.js';
import { ALPHA } from '../../../analysis/verdict.js';
import { choice, slices, toolbar } from '../controls.js';
import { element, hint, lead, region, type Child } from '../dom.js';
import { known, probability } from '../format.js';
import { table, type Column } from '../table.js';

const SIZES_A_PAGE = 12;

function signed(value: number, digits: number): string {
  const text = Math.abs(value).toFixed(digits);
  return Number(text) === 0 ? text : `${value < 0 ? '−' : '+'}${text}`;
}

function result(comparison?: Comparison): Child {
  if (!comparison) return '–';
  const { improvement, p, pAdjusted } = comparison;
  const gain = known(improvement, (value) => `${signed(value, Math.abs(value) < 100 ? 1 : 0)}%`);
  return [
    pAdjusted <= ALPHA ? element('strong', { class: 'significant' }, `${gain}*`) : gain,
    element('small', {}, probability(p)),
    element('small', {}, `(${probability(pAdjusted)})`),
  ];
}

export function significance({ evaluation, prioritization, cures }: Findings): Child {
  if ('missing' in evaluation) return hint('These tests need held-out mutants. The verdict says what would give them.');
  const { comparisons, sensitivity, notes } = evaluation;
  const saidAbove = [...Object.values(cures), ...('missing' in prioritization ? [] : prioritization.notes)];
  const pairs = new Map<string, Map<number, Comparison>>();
  for (const comparison of comparisons) {
    const pair = `${comparison.strategy} over ${comparison.against}`;
    pairs.set(pair, (pairs.get(pair) ?? new Map<number, Comparison>()).set(comparison.size, comparison));
  }
  const all = [...new Set(comparisons.map(({ size }) => size))].sort((a, b) => a - b);
  const sizes = choice('Sizes', slices(all, SIZES_A_PAGE), () => tables.redraw());
  const tables = region(() => {
    const tests: Column<string>[] = [
      { head: 'Relations run', text: true, cell: (pair) => pair },
      ...sizes.value.map((size) => ({
        head: String(size),
        cell: (pair: string) => result(pairs.get(pair)!.get(size)),
      })),
    ];
    const losses: Column<Sensitivity>[] = [
      { head: 'Relations run', text: true, cell: ({ cut }) => `${cut}% fewer mutants` },
      ...sizes.value.map((size) => ({
        head: String(size),
        cell: ({ detectionLost }: Sensitivity) => signed(-detectionLost[size - 1], 1),
      })),
      { head: 'APFD', cell: ({ apfdLost }) => signed(-apfdLost, 3) },
    ];
    return [
      table('Improvement and significance', tests, [...pairs.keys()]),
      sensitivity.length > 0 && [
        element('h3', {}, 'Sensitivity'),
        lead('The change in detection, in points, when the `fault` strategy learns from fewer mutants.'),
        table('Sensitivity', losses, sensitivity),
      ],
    ];
  });
  const content = [
    lead(
      'The relative improvement in detection at each size. Below it stand the p-value of a one-sided paired ' +
        `permutation test and, in brackets, its Holm-adjusted value. A star marks an adjusted value of at most ${ALPHA}.`,
    ),
    toolbar(sizes.node),
    tables.node,
    notes.filter((note) => !saidAbove.some((text) => note.endsWith(text))).map(lead),
  ];
  return [
    lead('Whether the differences between the strategies could be chance, for each number of relations.'),
    element('details', {}, element('summary', {}, 'Show the tests'), content),
  ];
}
