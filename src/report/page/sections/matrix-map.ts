// The whole kill matrix as a heat map. Neighbouring mutants share a column, so any number of them fits.
import { isKill, outcomeAt } from '../../../model/outcome.js';
import { placeOf } from '../../../model/fate.js';
import { categoryAxis, nameLength, plotArea, rowAxis, shading, tooltipOf } from '../chart-parts.js';
import type { Chart } from '../figure.js';
import { whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import type { MatrixView } from './matrix-grid.js';

/** Each patch is an SVG element, and more than these make filtering sluggish. */
const MOST_PATCHES = 3000;
const PIXELS_A_COLUMN = 5;

type Patch = [column: number, row: number, share: number, start: number, kills: number, known: number];

/** Unknown cells take no part in a share, and a patch with no other is left blank. */
function patchesOf({ mutants, columns }: MatrixView, step: number): Patch[] {
  const patches: Patch[] = [];
  for (let start = 0; start < mutants.length; start += step) {
    const group = mutants.slice(start, start + step);
    columns.forEach(({ position }, row) => {
      let [kills, known] = [0, 0];
      for (const { outcomes } of group) {
        const outcome = outcomeAt(outcomes, position);
        if (isKill(outcome)) kills++;
        if (outcome !== 'unknown') known++;
      }
      if (known > 0) patches.push([start / step, row, (100 * kills) / known, start, kills, known]);
    });
  }
  return patches;
}

export function matrixMap(view: MatrixView, names: RelationNames, goTo: (mutant: number, row: number) => void): Chart {
  const draw: Chart['draw'] = (canvas) => {
    const { mutants, columns } = view;
    const step = Math.ceil(mutants.length / Math.min(canvas.width / PIXELS_A_COLUMN, MOST_PATCHES / columns.length));
    const starts = Array.from({ length: Math.ceil(mutants.length / step) }, (_, column) => whole(column * step + 1));
    const labels = columns.map(({ relation }) => names.label(relation, nameLength(canvas)));
    return {
      height: 90 + columns.length * (columns.length > 20 ? 15 : 20),
      grid: plotArea(24),
      xAxis: categoryAxis(canvas, starts, step > 1 ? `Mutants, ${whole(step)} to a column` : 'Mutants'),
      yAxis: rowAxis(canvas, labels),
      visualMap: shading(canvas),
      // Emphasis moves a patch's element to the front, and a browser drops the click on an element that moved.
      series: [{ type: 'heatmap', progressive: 0, emphasis: { disabled: true }, data: patchesOf(view, step) }],
      tooltip: tooltipOf(({ value: [, row, , start, kills, known] }) => [
        names.label(columns[row].relation),
        `kills ${kills} of ${known}, from ${placeOf(mutants[start])} on`,
      ]),
    };
  };
  return { title: 'Share of mutants killed', draw, onClick: ([, row, , start]) => goTo(start, row) };
}
