// What each strategy's order catches of the held-out mutants, by the number of relations and by time.
import type { LineSeriesOption } from 'echarts';
import type { Findings } from '../../../analysis/findings.js';
import type { Evaluation, Score } from '../../../analysis/results.js';
import { legendOf, lineLook, plotArea, tooltipOf, valueAxis, type Canvas } from '../chart-parts.js';
import { checkbox, choice, toolbar } from '../controls.js';
import { element, hint, lead, region, type Child } from '../dom.js';
import { figure, type Chart } from '../figure.js';
import { duration, known, percent } from '../format.js';
import { table, type Column } from '../table.js';
import { advisedSize, APFD, mentionsApfd } from './verdict.js';

type Curve = Score & { name: string };

/** The curves differ at their start, which hundreds of relations would squeeze into a corner. */
const FIRST_SIZES = 25;
const BASELINES = ['optimal', 'random'];
/** The curves that show until more are asked for: the recommended order, between the best and chance. */
const AT_FIRST = ['fault', ...BASELINES];

function look(canvas: Canvas, name: string, index: number): LineSeriesOption {
  const { text, muted } = canvas.colours;
  if (name === 'optimal') return { type: 'line', color: text, symbol: 'none', lineStyle: { width: 1.2 } };
  if (name === 'random') return { type: 'line', color: muted, symbol: 'none', lineStyle: { type: [2, 3], width: 2.5 } };
  const own = lineLook(canvas, index);
  return name === 'fault' ? { ...own, z: 4, lineStyle: { width: 3 } } : own;
}

/** Rings around the effective sizes. The wider one lets both show where they fall together. */
function rings({ effectiveSize }: Curve, points: number[][], colour: string): LineSeriesOption['markPoint'] {
  const ring = (size: number, symbolSize: number, borderType: 'solid' | number[]): object[] => {
    const itemStyle = { color: 'transparent', borderColor: colour, borderWidth: 1.5, borderType };
    return size < points.length ? [{ coord: points[size], symbolSize, itemStyle }] : [];
  };
  const data = [...ring(effectiveSize['5'], 15, 'solid'), ...ring(effectiveSize['2.5'], 23, [3, 2])];
  return { symbol: 'circle', silent: true, label: { show: false }, data: data as [] };
}

/** An upright line where the verdict's relations end. */
function advice({ colours }: Canvas, points: number[][], size: number): LineSeriesOption['markLine'] {
  const data = size > 0 && size < points.length ? [{ xAxis: points[size][0] }] : [];
  const label = { formatter: `run ${size}`, distance: 10, color: colours.text };
  return { silent: true, symbol: 'none', lineStyle: { color: colours.muted, type: 'solid' }, label, data };
}

function detectionChart(by: 'size' | 'time', curves: () => Curve[], sizes: () => number, advised: number): Chart {
  const xOf = (curve: Curve, index: number): number => (by === 'size' ? index + 1 : curve.cumulativeTimeMs![index]);
  const shown = (): Curve[] => curves().filter(({ cumulativeTimeMs }) => by === 'size' || cumulativeTimeMs);
  const title = by === 'size' ? 'Detection by number of relations' : 'Detection by time';
  const draw: Chart['draw'] = (canvas) => {
    const series = shown().map((curve, index) => {
      const data = [[0, 0], ...curve.detection.slice(0, sizes()).map((share, i) => [xOf(curve, i), share])];
      const own = look(canvas, curve.name, index);
      const markPoint = rings(curve, data, own.color as string);
      const markLine = advice(canvas, data, curve.name === 'fault' ? advised : 0);
      return { ...own, name: curve.name, data, markPoint, markLine, showSymbol: sizes() <= FIRST_SIZES };
    });
    const names = series.map(({ name }) => name);
    const { legend, top } = legendOf(canvas, names);
    // The baselines' lines have no symbols, and neither should their keys.
    legend.data = names.map((name) => (BASELINES.includes(name) ? { name, itemStyle: { opacity: 0 } } : name));
    const seconds = series.some(({ data }) => data.at(-1)![0] > 5000);
    const xAxis =
      by === 'size'
        ? { ...valueAxis(canvas, 'Relations run'), minInterval: 1, max: sizes() }
        : valueAxis(canvas, `Time (${seconds ? 's' : 'ms'})`, (ms) => String(seconds ? ms / 1000 : ms));
    const yAxis = { ...valueAxis(canvas, 'Held-out mutants killed (%)'), nameGap: 32 };
    const tooltip = tooltipOf(({ seriesIndex, dataIndex, value }) => [
      names[seriesIndex],
      `${percent(value[1])} after ${dataIndex} of the relations${by === 'time' ? `, ${duration(value[0])}` : ''}`,
    ]);
    return { height: top + 320, legend, grid: plotArea(top + 10), xAxis, yAxis, series, tooltip };
  };
  const numbers = (): Child => {
    const columns = shown().map((curve): Column<number> => {
      const time = (i: number): string => (by === 'time' ? ` at ${duration(xOf(curve, i))}` : '');
      return { head: curve.name, cell: (i) => percent(curve.detection[i]) + time(i) };
    });
    return table(title, [{ head: 'Relations', cell: (i) => i + 1 }, ...columns], [...Array(sizes()).keys()]);
  };
  return { title, draw, numbers };
}

function measures(curves: Curve[]): HTMLElement {
  const columns: Column<Curve>[] = [
    { head: 'Strategy', text: true, cell: ({ name }) => name },
    { head: 'APFD', cell: ({ apfd }) => apfd.toFixed(3) },
    { head: 'Effective size, 5 points', cell: ({ effectiveSize }) => effectiveSize['5'] },
    { head: 'Effective size, 2.5 points', cell: ({ effectiveSize }) => effectiveSize['2.5'] },
  ];
  if (curves.some(({ meanTimeToDetectMs }) => meanTimeToDetectMs !== null)) {
    columns.push({
      head: 'Mean time to detect',
      cell: ({ meanTimeToDetectMs }) => known(meanTimeToDetectMs, duration),
    });
  }
  return table('Measures of each strategy', columns, curves);
}

function configurationsOf({ average, configurations, campaigns, split }: Evaluation): [string, Curve[]][] {
  const curves = ({ strategies }: Pick<typeof average, 'strategies'>): Curve[] =>
    Object.entries(strategies).map(([name, score]) => ({ ...score, name }));
  const nameOf = ({ campaign }: { campaign: number }): string => {
    const { engine, sources, revision } = campaigns.find(({ id }) => id === campaign)!;
    return [engine, sources, ...(split === 'revision' ? [revision] : [])].join(', ');
  };
  // A single random halving tells nothing by itself.
  const single = split === 'location' || configurations.length < 2 ? [] : configurations;
  return [
    [`Mean of ${configurations.length} configurations`, curves(average)],
    ...single.map((one): [string, Curve[]] => [`${nameOf(one.prioritizing)} → ${nameOf(one.validation)}`, curves(one)]),
  ];
}

export function detection({ evaluation, cures }: Findings): Child {
  if ('missing' in evaluation)
    return hint('These curves need held-out mutants. The verdict says what would give them.');
  const redraw = (): void => [...figures, summary].forEach((part) => part.redraw());
  const configuration = choice('Learned on → judged on', configurationsOf(evaluation), redraw);
  const all = evaluation.average.expectedRandom.length;
  const pastVerdict = FIRST_SIZES * Math.ceil(evaluation.verdict.size / FIRST_SIZES);
  const ranges = [...new Set([pastVerdict, FIRST_SIZES, all])].filter((size) => size <= all);
  const sizes = choice(
    'Relations',
    ranges.map((size) => [`${size < all ? 'The first' : 'All'} ${size}`, size]),
    redraw,
  );
  const strategies = configuration.value.length;
  const more = checkbox(`Show all ${strategies} strategies`, redraw);
  more.node.hidden = strategies <= AT_FIRST.length;
  const curves = (): Curve[] =>
    configuration.value
      .filter(({ name }) => more.value || AT_FIRST.includes(name))
      .sort((a, b) => BASELINES.indexOf(a.name) - BASELINES.indexOf(b.name));
  const timed = curves().some(({ cumulativeTimeMs }) => cumulativeTimeMs);
  const axes = timed ? (['size', 'time'] as const) : (['size'] as const);
  const figures = axes.map((by) => figure(detectionChart(by, curves, () => sizes.value, advisedSize(evaluation))));
  const summary = region(() => measures(curves()));
  return [
    lead(
      '`fault` is the recommended order, judged on mutants that it was not learned from. `optimal` learns from those ' +
        'very mutants, and `random` is the mean of a sample of orders. Rings mark the effective sizes, where one more ' +
        'relation adds under 5 points (small) and under 2.5 points (wide, dashed).',
    ),
    toolbar(configuration.node, sizes.node, more.node),
    element(
      'div',
      { class: 'pair' },
      figures.map(({ node }) => node),
    ),
    !mentionsApfd(evaluation) && lead(APFD),
    summary.node,
    timed && lead('Times are those of one source set, the judged one.'),
    !timed && hint(`Detection by time needs every relation's time. ${cures.times}`),
    !('statement' in evaluation.average.strategies) && hint(`The coverage strategies need coverage. ${cures.coverage}`),
  ];
}
