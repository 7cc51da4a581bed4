// How each relation did over revisions.
import type { Findings, Trend, TrendMeasure } from '../../../analysis/findings.js';
import { categoryAxis, legendOf, lineLook, plotArea, tooltipOf, valueAxis } from '../chart-parts.js';
import { choice, slices, toolbar } from '../controls.js';
import { hint, lead, type Child } from '../dom.js';
import { figure, type Chart } from '../figure.js';
import { duration, known, percent, shortened, whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { table } from '../table.js';

interface Measure {
  field: TrendMeasure;
  axis: string;
  format: (value: number) => string;
}

const MEASURES: [string, Measure][] = [
  ['Kill rate', { field: 'killRate', axis: 'Counted mutants killed (%)', format: percent }],
  ['Unique kills', { field: 'uniqueKills', axis: 'Unique kills', format: whole }],
  ['Rank', { field: 'rank', axis: 'Rank', format: whole }],
  ['Time', { field: 'timeMs', axis: 'Time (ms)', format: duration }],
];
/** As many as there are looks for a line. */
const RELATIONS_A_PAGE = 6;
const TITLE = 'Relations over revisions';

export function trends({ trends: all }: Findings, names: RelationNames): Child {
  if (all.length === 0) {
    return hint(
      'Trends need complete campaigns of two revisions, with one engine and source set. Repeat `morphrank run` after ' +
        'the next commit, or name the revision of each report with `morphrank import --revision`.',
    );
  }
  const redraw = (): void => chart.redraw();
  const offer = (): void => {
    const { relations } = trend.value;
    page.offer(slices(names.sorted(relations), RELATIONS_A_PAGE));
    measure.offer(MEASURES.filter(([, { field }]) => relations.some((row) => row[field].some((v) => v !== null))));
  };
  const titled = all.map((one): [string, Trend] => [`${one.occasions[0].engine}, ${one.occasions[0].sources}`, one]);
  const trend = choice('Engine and source set', titled, () => [offer, redraw].forEach((step) => step()));
  const measure = choice<Measure>('Measure', [], redraw);
  const page = choice<Trend['relations']>('Relations', [], redraw);
  offer();
  const revisions = (): string[] =>
    trend.value.occasions.map(
      ({ revision, scope }) => shortened(revision, 18) + (scope === 'sample' ? ' (sample)' : ''),
    );

  const draw: Chart['draw'] = (canvas) => {
    const { field, axis, format } = measure.value;
    const labels = page.value.map(({ relation }) => names.label(relation, 40));
    const { legend, top } = legendOf(canvas, labels);
    const scale =
      field === 'rank' ? { inverse: true, min: 1, minInterval: 1 } : field === 'uniqueKills' && { minInterval: 1 };
    return {
      height: top + 290,
      legend,
      grid: plotArea(top),
      xAxis: categoryAxis(canvas, revisions(), 'Revision'),
      yAxis: { ...valueAxis(canvas, axis), ...scale },
      series: page.value.map((row, index) => ({ ...lineLook(canvas, index), name: labels[index], data: row[field] })),
      tooltip: tooltipOf(({ seriesIndex, dataIndex, value }) => {
        const { revision, createdAt } = trend.value.occasions[dataIndex];
        const when = `${revision}, ${createdAt.slice(0, 10)}`;
        return [names.label(page.value[seriesIndex].relation), `${format(Number(value))} at ${when}`];
      }),
    };
  };
  const numbers = (): Child => {
    const { field, format } = measure.value;
    type Row = Trend['relations'][number];
    const values = revisions().map((head, i) => ({ head, cell: (row: Row) => known(row[field][i], format) }));
    return table(
      TITLE,
      [{ head: 'Relation', text: true, cell: (row) => names.label(row.relation) }, ...values],
      page.value,
    );
  };
  const chart = figure({ title: TITLE, draw, numbers });
  return [
    lead('Each point is one complete campaign. A rank is the place in the order learned from that campaign alone.'),
    toolbar(trend.node, measure.node, page.node),
    chart.node,
  ];
}
