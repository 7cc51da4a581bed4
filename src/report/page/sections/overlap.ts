// Which relations kill the same mutants, and which add nothing to another.
import type { Findings } from '../../../analysis/findings.js';
import type { RelationStatistics } from '../../../analysis/results.js';
import { categoryAxis, nameLength, plotArea, rowAxis, shading, tooltipOf } from '../chart-parts.js';
import { choice, slices, toolbar } from '../controls.js';
import { element, hint, lead, type Child } from '../dom.js';
import { figure, type Chart } from '../figure.js';
import { known, percent, whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { table, type Column } from '../table.js';

type Row = RelationStatistics & { position: number };

const RELATIONS_A_PAGE = 20;
const SUBSUMERS_NAMED = 6;
const TITLE = 'Kills shared between relations';

function redundancy(rows: Row[], names: RelationNames): HTMLElement {
  const subsumers = ({ subsumedBy }: Row): Child => {
    const numbers = subsumedBy.map(names.number).sort((a, b) => a - b);
    const more = numbers.length > SUBSUMERS_NAMED && ` and ${numbers.length - SUBSUMERS_NAMED} more`;
    return element('span', {}, numbers.slice(0, SUBSUMERS_NAMED).join(', ') || '–', more);
  };
  const columns: Column<Row>[] = [
    { head: '#', cell: ({ relation }) => names.number(relation) },
    { head: 'Relation', text: true, cell: ({ relation }) => names.cell(relation) },
    { head: 'Kills', cell: ({ kills }) => whole(kills) },
    { head: 'Unique kills', cell: ({ uniqueKills }) => whole(uniqueKills) },
    { head: 'Subsumed by #', cell: subsumers },
  ];
  return table('Unique kills and subsumption', columns, rows, { limit: 15 });
}

export function overlap({ rates }: Findings, names: RelationNames): Child {
  if ('missing' in rates) return hint(rates.missing);
  const { relations, overlap: both, killable } = rates.all;
  if (killable === 0 || relations.length < 2)
    return hint('Overlap needs two relations, and a kill of a counted mutant.');
  const all = names.sorted(relations.map((relation, position) => ({ ...relation, position })));
  const [rows, columns] = ['Rows', 'Columns'].map((label) =>
    choice(label, slices(all, RELATIONS_A_PAGE), () => chart.redraw()),
  );
  const share = (row: Row, column: Row): number | null =>
    row.kills === 0 || row === column ? null : (100 * both[row.position][column.position]) / row.kills;
  const draw: Chart['draw'] = (canvas) => {
    const { text, background } = canvas.colours;
    const data = rows.value.flatMap((row, y) =>
      columns.value.flatMap((column, x) => {
        const value = share(row, column);
        return value === null ? [] : { value: [x, y, value], label: { color: value > 60 ? background : text } };
      }),
    );
    const label = {
      show: canvas.width / columns.value.length > 36,
      fontSize: 11,
      // Rounded down, so that 100 means every one.
      formatter: ({ value }: { value: unknown }) => String(Math.floor((value as number[])[2])),
    };
    const numbers = columns.value.map(({ relation }) => String(names.number(relation)));
    return {
      height: 90 + rows.value.length * 24,
      grid: plotArea(24),
      xAxis: { ...categoryAxis(canvas, numbers, 'Also killed by relation'), axisLine: { show: false } },
      yAxis: rowAxis(
        canvas,
        rows.value.map(({ relation }) => names.label(relation, nameLength(canvas))),
      ),
      visualMap: shading(canvas),
      series: [
        { type: 'heatmap', progressive: 0, data, label, itemStyle: { borderColor: background, borderWidth: 1 } },
      ],
      tooltip: tooltipOf(({ value: [x, y] }) => {
        const [row, column] = [rows.value[y], columns.value[x]];
        const shared = `shares ${whole(both[row.position][column.position])} of its ${whole(row.kills)} kills with`;
        return [names.label(row.relation), shared, names.label(column.relation)];
      }),
    };
  };
  const numbers = (): Child => {
    const shares = columns.value.map((column) => ({
      head: String(names.number(column.relation)),
      cell: (row: Row) => known(share(row, column), percent),
    }));
    return table(
      TITLE,
      [{ head: 'Relation', text: true, cell: (row) => names.label(row.relation) }, ...shares],
      rows.value,
    );
  };
  const chart = figure({ title: TITLE, draw, numbers });
  return [
    lead("The percentage of a row's kills that the column's relation also makes. At 100 the column subsumes the row."),
    toolbar(rows.node, columns.node),
    chart.node,
    redundancy(all, names),
  ];
}
