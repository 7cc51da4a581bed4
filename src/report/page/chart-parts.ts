// Axes, legends and tooltips that make all charts look alike.
import type {
  EChartsOption,
  LegendComponentOption,
  LineSeriesOption,
  TooltipComponentOption,
  VisualMapComponentOption,
} from 'echarts';
import { element } from './dom.js';
import type { Palette } from './theme.js';

export interface Canvas {
  colours: Palette;
  width: number;
}

export const FONT = 'Helvetica, Arial, sans-serif';
const LEGEND = { itemWidth: 26, itemHeight: 10, itemGap: 12, row: 24 };
const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = `12px ${FONT}`;

/** How many characters of a relation's name fit beside a chart. */
export function nameLength({ width }: Canvas): number {
  return Math.min(52, Math.floor(width / 16));
}

function axis({ colours }: Canvas, name: string, format: (value: never) => string): object {
  return {
    name,
    nameLocation: 'middle',
    nameGap: 28,
    nameTextStyle: { color: colours.muted },
    axisLabel: { color: colours.muted, formatter: format, hideOverlap: true },
    axisLine: { lineStyle: { color: colours.muted } },
    splitLine: { lineStyle: { color: colours.rule } },
  };
}

export function valueAxis(canvas: Canvas, name: string, format: (value: number) => string = String): object {
  return { type: 'value', ...axis(canvas, name, format) };
}

/** Categories are positions, because two labels may read alike once they are shortened. */
export function categoryAxis(canvas: Canvas, labels: string[], name = ''): object {
  return { type: 'category', data: [...labels.keys()], ...axis(canvas, name, (position) => labels[position]) };
}

/** Names down the left side, every one of them shown. */
export function rowAxis(canvas: Canvas, labels: string[]): object {
  const axisLabel = { color: canvas.colours.text, interval: 0, formatter: (position: string) => labels[+position] };
  return { ...categoryAxis(canvas, labels), inverse: true, axisLabel, axisLine: { show: false } };
}

/** The plotting area below `top`, shrunk until the axes' labels fit. */
export function plotArea(top: number, right = 16): EChartsOption['grid'] {
  const bounds = { left: 2, right: 2, top, bottom: 2 };
  return { ...bounds, right, top: top + 8, outerBounds: bounds, outerBoundsContain: 'all' };
}

/** A legend at the top, and the height that it takes once it has wrapped. */
export function legendOf({ colours, width }: Canvas, names: string[]): { legend: LegendComponentOption; top: number } {
  const { row, ...sizes } = LEGEND;
  let [rows, used] = [1, 0];
  for (const name of names) {
    const needed = sizes.itemWidth + 8 + ruler.measureText(name).width;
    if (used > 0 && used + needed > width - 10) [rows, used] = [rows + 1, 0];
    used += needed + sizes.itemGap;
  }
  const legend = { ...sizes, data: names, top: 0, left: 0, textStyle: { color: colours.text } };
  return { legend, top: rows * row + 8 };
}

const [DOWNWARD, CROSS] = ['path://M0 0H2L1 2Z', 'path://M1 0H2V1H3V2H2V3H1V2H0V1H1Z'];
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', DOWNWARD, CROSS];
const DASHES = ['solid', [8, 3], [2, 3], [10, 3, 2, 3], [5, 5], [14, 4]] as ('solid' | number[])[];

/** Lines differ in symbol and dashes too, so that they can be told apart without colour. */
export function lineLook({ colours }: Canvas, index: number): LineSeriesOption {
  const look = index % SYMBOLS.length;
  const lineStyle = { type: DASHES[look], width: 2 };
  return { type: 'line', color: colours.series[look], symbol: SYMBOLS[look], symbolSize: 7, lineStyle };
}

/** The key of a heat map of percentages. It takes the top 30 pixels. */
export function shading({ colours }: Canvas): VisualMapComponentOption {
  const place = { orient: 'horizontal', top: 0, right: 0, itemWidth: 10, itemHeight: 100 } as const;
  const scale = { min: 0, max: 100, dimension: 2, text: ['100%', '0%'], inRange: { color: colours.ramp } };
  return { type: 'continuous', ...place, ...scale, hoverLink: false, textStyle: { color: colours.muted } };
}

export interface Pointed {
  seriesIndex: number;
  dataIndex: number;
  value: number[];
}

/** ECharts reads a string as HTML, so the lines are handed over as elements. */
export function tooltipOf(lines: (point: Pointed) => string[]): TooltipComponentOption {
  const line = (text: string, index: number): HTMLElement => element(index === 0 ? 'strong' : 'div', {}, text);
  return { formatter: (point) => element('div', {}, lines(point as unknown as Pointed).map(line)) };
}
