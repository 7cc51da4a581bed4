// A chart with its title, its numbers as a table, and a button that saves it. The only module that runs ECharts.
import type { EChartsOption } from 'echarts';
import { BarChart, HeatmapChart, LineChart } from 'echarts/charts';
import {
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  MarkPointComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { FONT, type Canvas } from './chart-parts.js';
import { button, disclosure } from './controls.js';
import { element, type Child } from './dom.js';
import { LIGHT, onThemeChange, palette } from './theme.js';

use([BarChart, HeatmapChart, LineChart, SVGRenderer]);
use([GridComponent, LegendPlainComponent, TooltipComponent, VisualMapContinuousComponent]);
use([MarkLineComponent, MarkPointComponent]);

export interface Chart {
  title: string;
  draw: (canvas: Canvas) => EChartsOption & { height: number };
  /** The same values, for those who cannot see the chart or point at it. */
  numbers?: () => Child;
  onClick?: (value: number[]) => void;
}

/** About the text width of a page, so that the labels keep their size in a paper. */
const SAVED_WIDTH = 720;

/** Which lines or bars the reader has switched on or off in the key. */
type Selected = Record<string, boolean>;

function optionOf(chart: Chart, canvas: Canvas, selected: Selected): { height: number; option: EChartsOption } {
  const { height, tooltip, ...own } = chart.draw(canvas);
  const { background, text, rule } = canvas.colours;
  const box = { confine: true, backgroundColor: background, borderColor: rule, textStyle: { color: text } };
  const option = {
    animation: false,
    backgroundColor: background,
    textStyle: { fontFamily: FONT, color: text },
    tooltip: { ...box, className: 'tooltip', ...tooltip },
    ...own,
    ...(own.legend && { legend: { ...own.legend, selected } }),
  };
  return { height, option };
}

/** Always light and of one width, whatever the screen. */
function save(chart: Chart, selected: Selected): void {
  const { height, option } = optionOf(chart, { colours: LIGHT, width: SAVED_WIDTH }, selected);
  const paper = init(null, null, { renderer: 'svg', ssr: true, width: SAVED_WIDTH, height });
  paper.setOption(option);
  const href = URL.createObjectURL(new Blob([paper.renderToSVGString()], { type: 'image/svg+xml' }));
  paper.dispose();
  element('a', { href, download: `${chart.title.toLowerCase().replace(/\W+/g, '-')}.svg` }).click();
  // The browser reads the address after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function figure(chart: Chart): { node: HTMLElement; redraw: () => void } {
  const plot = element('div', { class: 'plot', role: 'img', 'aria-label': chart.title });
  const numbers = chart.numbers && disclosure('Show the numbers', chart.numbers);
  const saving = button('Save as SVG', () => save(chart, selected), `Save as SVG: ${chart.title}`);
  const caption = element('figcaption', {}, element('h3', {}, chart.title), saving);
  let instance: ReturnType<typeof init> | undefined;
  let width = 0;
  let selected: Selected = {};
  const paint = (): void => {
    width = plot.clientWidth;
    if (width === 0) return;
    const { height, option } = optionOf(chart, { colours: palette(), width }, selected);
    instance?.dispose();
    instance = init(plot, null, { renderer: 'svg', width, height });
    instance.setOption(option);
    instance.on('legendselectchanged', (event) => {
      ({ selected } = event as { selected: Selected });
    });
    instance.on('click', ({ value }) => chart.onClick?.(value as number[]));
  };
  // Painting changes the height, which may not happen while sizes are being reported.
  new ResizeObserver(() => requestAnimationFrame(() => plot.clientWidth !== width && paint())).observe(plot);
  onThemeChange(paint);
  const redraw = (): void => {
    paint();
    numbers?.redraw();
  };
  return { node: element('figure', {}, caption, plot, numbers?.node), redraw };
}
