// What each relation kills by itself, for each engine.
import type { BarSeriesOption } from 'echarts';
import type { Findings } from '../../../analysis/findings.js';
import type { RelationStatistics } from '../../../analysis/results.js';
import { legendOf, nameLength, plotArea, rowAxis, tooltipOf, valueAxis } from '../chart-parts.js';
import { choice, slices, toolbar } from '../controls.js';
import { hint, lead, type Child } from '../dom.js';
import { figure, type Chart } from '../figure.js';
import { known, percent, whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { table, type Column } from '../table.js';

const RELATIONS_A_PAGE = 20;
const TITLE = 'Kill rate by relation and engine';

export function killRates({ rates }: Findings, names: RelationNames): Child {
  if ('missing' in rates) return hint(rates.missing);
  if (rates.all.killable === 0) return hint('No relation kills a counted mutant, so every rate is zero.');
  const page = choice('Relations', slices(names.sorted(rates.all.relations), RELATIONS_A_PAGE), () => chart.redraw());
  const engines = rates.engines.map(({ engine, mutants, relations }) => ({
    name: `${engine} (${whole(mutants)} mutants)`,
    rates: new Map(mutants > 0 ? relations.map(({ relation, killRate }) => [relation, killRate]) : []),
  }));
  const draw: Chart['draw'] = (canvas) => {
    const { series: colours, background, muted } = canvas.colours;
    const series = engines.map(({ name, rates }, index): BarSeriesOption => {
      const stripes = { color: background, dashArrayX: [1, 0], dashArrayY: [1, 4], rotation: (index * Math.PI) / 4 };
      return {
        type: 'bar',
        name,
        color: colours[index % colours.length],
        itemStyle: index > 0 ? { decal: stripes } : {},
        barGap: '10%',
        label: { show: true, position: 'right', color: muted, fontSize: 11, formatter: (bar) => percent(+bar.value!) },
        data: page.value.map(({ relation }) => rates.get(relation) ?? null),
      };
    });
    const { legend, top } = legendOf(
      canvas,
      engines.map(({ name }) => name),
    );
    return {
      height: top + 56 + page.value.length * (10 + 13 * engines.length),
      legend,
      grid: plotArea(top, 44),
      xAxis: valueAxis(canvas, 'Counted mutants killed (%)'),
      yAxis: rowAxis(
        canvas,
        page.value.map(({ relation }) => names.label(relation, nameLength(canvas))),
      ),
      series,
      tooltip: tooltipOf(({ seriesIndex, dataIndex, value }) => [
        names.label(page.value[dataIndex].relation),
        `${engines[seriesIndex].name}: ${percent(Number(value))}`,
      ]),
    };
  };
  const columns: Column<RelationStatistics>[] = [
    { head: 'Relation', text: true, cell: ({ relation }) => names.label(relation) },
    ...engines.map(({ name, rates }) => ({
      head: name,
      cell: ({ relation }: RelationStatistics) => known(rates.get(relation), percent),
    })),
  ];
  const chart = figure({ title: TITLE, draw, numbers: () => table(TITLE, columns, page.value) });
  return [
    lead("The share of each engine's counted mutants that a relation kills by itself, under any source set."),
    toolbar(page.node),
    chart.node,
    engines.length < 2 && hint('Run or import a second engine to see whether the rates depend on the kind of mutant.'),
  ];
}
