// An evaluation, for the terminal and for spreadsheets.
import { apfdOf, mean, meanCurve, ofKillable } from '../analysis/measures.js';
import type { Comparison, Configuration, Evaluation, RankScore, Score } from '../analysis/results.js';
import { ALPHA } from '../analysis/verdict.js';
import { campaignFunnels } from './funnel-table.js';
import { formatDuration, formatTable, type Cell } from './terminal.js';

const WIDTH = 100;
/** Beyond these, a table shows the first sizes and then a few of the rest. */
const MOST_SIZES = 15;
const COMPARED_SIZES = 5;

const wrap = (text: string): string => text.replace(new RegExp(`(?=.{${WIDTH + 1}})(.{1,${WIDTH}}) `, 'g'), '$1\n');
/** Never `-0.0`. */
const fixed = (value: number, digits = 1): string => (Number(value.toFixed(digits)) + 0).toFixed(digits);
const time = (ms: number | null): string | null => (ms === null ? null : formatDuration(ms));
const section = (title: string, table: string): string => `${wrap(title)}\n${table}`;

function changeScores({ fault, onePlace, threePlaces }: NonNullable<Evaluation['change']>): [string, RankScore][] {
  return [
    ['fault, one line held out', fault],
    ['change, one place', onePlace],
    ['change, three places', threePlaces],
  ];
}

function sizesShown({ average, verdict }: Evaluation): number[] {
  const sizes = average.expectedRandom.map((_, i) => i + 1);
  const step = Math.ceil(sizes.length / 5);
  return sizes.filter((size) => {
    return sizes.length <= MOST_SIZES || size <= 10 || size % step === 0 || [verdict.size, sizes.length].includes(size);
  });
}

function detectionTable(result: Evaluation): string {
  const { strategies, expectedRandom, bound } = result.average;
  const curves = Object.entries(strategies).map(([name, { detection }]): [string, number[]] => [name, detection]);
  curves.push(['expected random', expectedRandom]);
  if (bound) curves.push(['bound', bound]);
  const rows = sizesShown(result).map((size) => [size, ...curves.map(([, curve]) => fixed(curve[size - 1]))]);
  const table = formatTable(['relations', ...curves.map(([name]) => name)], rows);
  return section('Held-out faults caught by the first relations (%)', table);
}

function scoreTable({ average }: Evaluation): string {
  const rows = Object.entries(average.strategies).map(([name, { apfd, effectiveSize, meanTimeToDetectMs }]) => {
    return [name, fixed(apfd, 3), effectiveSize['5'], effectiveSize['2.5'], time(meanTimeToDetectMs)];
  });
  return formatTable(['strategy', 'APFD', 'effective size at 5', 'at 2.5', 'mean time to detect'], rows);
}

/** Every figure is over the held-out faults that some relation catches, and `random` is the exact mean of all orders. */
function summaryTable({ average, configurations, change, verdict }: Evaluation): string {
  const relations = average.expectedRandom.length;
  const sizes = [...new Set([1, 2, 3, verdict.size])].filter((size) => size < relations).sort((a, b) => a - b);
  const row = (name: string, detection: number[], ms: number | null = null): Cell[] => {
    const apfd = apfdOf(detection);
    const shares = sizes.map((size) => `${fixed(detection[size - 1], 0)}%`);
    return [
      name,
      ...shares,
      fixed(relations * (1 - apfd) + 0.5, 2),
      fixed(apfd, 3),
      ...(verdict.time?.steady ? [time(ms)] : []),
    ];
  };
  const rows = Object.entries(average.strategies).map(([name, { meanTimeToDetectMs }]) => {
    const curves = configurations.map((one) =>
      name === 'random' ? one.expectedRandom : one.strategies[name].detection,
    );
    return row(name, meanCurve(curves.map(ofKillable)), meanTimeToDetectMs);
  });
  if (change) rows.push(...changeScores(change).map(([name, { detection }]) => row(name, detection)));
  const head = ['order', ...sizes.map((size) => `first ${size}`), 'rank of first killer', 'APFD'];
  return section(
    'Of the held-out faults that any relation catches',
    formatTable([...head, ...(verdict.time?.steady ? ['time to detect'] : [])], rows),
  );
}

function comparisonTable({ comparisons, average }: Evaluation): string {
  const sizes = average.expectedRandom.slice(0, -1).slice(0, COMPARED_SIZES);
  const cell = ({ improvement, p, pAdjusted }: Comparison): string => {
    const gain = improvement === null ? '-' : `${fixed(improvement)}%`;
    const ps = [p, pAdjusted].map((value) => (value < 0.001 ? '<.001' : value.toFixed(value < 0.9995 ? 3 : 2)));
    return `${gain.padStart(6)} ${ps.join('/').replaceAll('0.', '.')}${pAdjusted <= ALPHA ? '*' : ''}`;
  };
  const rows = comparisons.flatMap(({ strategy, against, size }, i) =>
    size === 1 ? [[`${strategy} over ${against}`, ...comparisons.slice(i, i + sizes.length).map(cell)]] : [],
  );
  return section(
    `Relative improvement, with p raw/Holm-adjusted; * is significant at ${ALPHA} after adjustment`,
    formatTable(['relations', ...sizes.map((_, i) => String(i + 1).padStart(6))], rows),
  );
}

function sensitivityTable({ sensitivity, verdict: { size } }: Evaluation): string {
  const rows = sensitivity.map(({ cut, detectionLost, apfdLost }) => {
    return [`${cut}%`, fixed(detectionLost[size - 1]), fixed(Math.max(...detectionLost)), fixed(apfdLost, 3)];
  });
  const table = formatTable(['F_p cut by', `points lost at size ${size}`, 'at worst', 'APFD lost'], rows);
  return section('What the fault strategy loses when it learns from less', table);
}

/** The halvings of one pair of campaigns share a row. */
function configurationTable({ configurations }: Evaluation): string {
  const nameOf = ({ prioritizing, validation }: Configuration): string =>
    `${prioritizing.campaign} → ${validation.campaign}`;
  const rows = [...new Set(configurations.map(nameOf))].map((name) => {
    const own = configurations.filter((configuration) => nameOf(configuration) === name);
    const figures = own.map(({ prioritizing, validation: v, strategies: { fault, random } }) => {
      return [
        prioritizing.mutants,
        v.mutants,
        v.killable,
        v.duplicatesRemoved,
        v.possibleDuplicates,
        fault.apfd,
        random.apfd,
      ];
    });
    const means = figures[0].map((_, i) => fixed(mean(figures.map((row) => row[i])), i < 5 ? 0 : 3));
    if (!own[0].validation.matchable) means.fill('unknown', 3, 5);
    return [own.length > 1 ? `${name}, mean of ${own.length}` : name, ...means];
  });
  const head = ['learned → judged', 'F_p', 'F_v', 'killable', 'duplicates removed', 'doubtful', 'fault APFD', 'random'];
  return formatTable(head, rows);
}

function relationTable({ relations }: Evaluation): string {
  const rows = relations
    .toSorted((a, b) => b.kills - a.kills)
    .map(({ relation, killRate, uniqueKills, timeMs, subsumedBy }) => {
      const others = subsumedBy.length > 1 ? ` and ${subsumedBy.length - 1} more` : '';
      return [relation, `${fixed(killRate)}%`, uniqueKills, time(timeMs), (subsumedBy[0] ?? '') + others];
    });
  return formatTable(['relation', 'kill rate', 'unique kills', 'time', 'subsumed by'], rows);
}

export function evaluationText(result: Evaluation, { details = false } = {}): string {
  const { subject, verdict, split, splitId, splitDescription, notes } = result;
  const stored = splitId === null ? '' : ` It is stored as split ${splitId}: \`--repeat ${splitId}\` uses it again.`;
  const more = [configurationTable, detectionTable, scoreTable, comparisonTable, sensitivityTable, relationTable];
  const remarks = [
    `Split of ${subject}: ${split}. ${splitDescription}${details ? stored : ''}`,
    ...notes,
    ...(details ? [] : ['`--details` adds the funnels, the curves, the tests of significance and each relation.']),
  ];
  return [
    wrap(verdict.text),
    summaryTable(result),
    ...(details ? [campaignFunnels(result.campaigns), ...more.map((table) => table(result))] : []),
    remarks.map(wrap).join('\n'),
  ].join('\n\n');
}

/** Every figure as a row, for pivot tables and plotting libraries. Averages have the configuration `mean`. */
export function evaluationRows(result: Evaluation): Cell[][] {
  const rows: Cell[][] = [['configuration', 'measure', 'strategy', 'against', 'size', 'relation', 'value']];
  const curves = (name: Cell, { strategies, expectedRandom, bound = [] }: Evaluation['average']): void => {
    for (const [strategy, score] of Object.entries<Score & { order?: string[] }>(strategies)) {
      const { detection, cumulativeTimeMs, order, apfd, effectiveSize, meanTimeToDetectMs } = score;
      for (const [measure, curve] of Object.entries({ detection, cumulativeTimeMs })) {
        curve?.forEach((value, i) => rows.push([name, measure, strategy, null, i + 1, order?.[i], value]));
      }
      const sizes = { effectiveSize5: effectiveSize['5'], 'effectiveSize2.5': effectiveSize['2.5'] };
      for (const [measure, value] of Object.entries({ apfd, ...sizes, meanTimeToDetectMs })) {
        rows.push([name, measure, strategy, null, null, null, value]);
      }
    }
    for (const [baseline, curve] of Object.entries({ expectedRandom, bound })) {
      curve.forEach((value, i) => rows.push([name, 'detection', baseline, null, i + 1, null, value]));
    }
  };
  curves('mean', result.average);
  for (const [strategy, { detection, ...figures }] of result.change ? changeScores(result.change) : []) {
    detection.forEach((value, i) => rows.push(['mean', 'killableDetection', strategy, null, i + 1, null, value]));
    for (const [measure, value] of Object.entries(figures))
      rows.push(['mean', measure, strategy, null, null, null, value]);
  }
  for (const { strategy, against, size, ...figures } of result.comparisons) {
    for (const [measure, value] of Object.entries(figures))
      rows.push(['mean', measure, strategy, against, size, null, value]);
  }
  for (const { cut, detectionLost, apfdLost } of result.sensitivity) {
    detectionLost.forEach((value, i) =>
      rows.push(['mean', 'detectionLost', `fault cut ${cut}%`, 'fault', i + 1, null, value]),
    );
    rows.push(['mean', 'apfdLost', `fault cut ${cut}%`, 'fault', null, null, apfdLost]);
  }
  for (const { relation, kills, killRate, uniqueKills, timeMs } of result.relations) {
    for (const [measure, value] of Object.entries({ kills, killRate, uniqueKills, timeMs })) {
      rows.push(['all', measure, null, null, null, relation, value]);
    }
  }
  result.configurations.forEach((configuration, i) => curves(i + 1, configuration));
  return rows;
}
