// Where the mutants went, from generated to counted.
import type { Findings } from '../../../analysis/findings.js';
import { mergeSourceSets } from '../../../analysis/merged-mutants.js';
import { mutantFunnel } from '../../../analysis/mutant-funnel.js';
import type { CampaignFunnel, Funnel } from '../../../analysis/results.js';
import { plotArea, rowAxis, valueAxis } from '../chart-parts.js';
import { hint, lead, type Child } from '../dom.js';
import { figure, type Chart } from '../figure.js';
import { whole } from '../format.js';
import { table, type Column } from '../table.js';

const STAGES: Record<keyof Funnel, string> = {
  generated: 'generated',
  nonviable: 'non-viable',
  unreached: 'unreached',
  crashed: 'crashed',
  timedOut: 'timed out',
  unchanged: 'unchanged',
  noVerdict: 'no verdict',
  duplicate: 'duplicate',
  counted: 'counted',
};

/** A report that says only "failed" has its crashes among the kills. */
function countText(funnel: Funnel, stage: keyof Funnel, tellsCrashes: boolean, sign = ''): string {
  const count = funnel[stage];
  if (stage === 'crashed' && !tellsCrashes) return count === 0 ? 'unknown' : `${sign}${whole(count)} or more`;
  return `${count === 0 ? '' : sign}${whole(count)}`;
}

export function funnel({ prioritization, matrices }: Findings): Child {
  if ('missing' in prioritization) return hint(prioritization.missing);
  const { campaigns, notes, count } = prioritization;
  const counted = matrices.filter(({ campaign }) => campaigns.some(({ id }) => id === campaign.id));
  const sum = mutantFunnel(mergeSourceSets(counted), prioritization);
  if (sum.generated === 0) return hint('There are no mutants. `morphrank run` or `morphrank import` gives some.');
  const stages = (Object.keys(STAGES) as (keyof Funnel)[]).filter(
    (stage) => campaigns.some(({ funnel: own }) => own[stage] > 0) || (stage !== 'nonviable' && stage !== 'noVerdict'),
  );
  const isTotal = (stage: keyof Funnel): boolean => stage === 'generated' || stage === 'counted';
  const tellsCrashes = campaigns.every((campaign) => campaign.tellsCrashes);
  const draw: Chart['draw'] = (canvas) => {
    const { series, muted, text } = canvas.colours;
    let left = sum.generated;
    const offsets = stages.map((stage) => (isTotal(stage) ? 0 : (left -= sum[stage])));
    const bars = stages.map((stage) => ({
      value: sum[stage],
      itemStyle: { color: isTotal(stage) ? series[0] : muted },
      label: { formatter: countText(sum, stage, tellsCrashes, isTotal(stage) ? '' : '−') },
    }));
    return {
      height: 60 + stages.length * 28,
      grid: plotArea(0, 56),
      xAxis: { ...valueAxis(canvas, 'Mutants', whole), minInterval: 1 },
      yAxis: rowAxis(
        canvas,
        stages.map((stage) => STAGES[stage]),
      ),
      series: [
        { type: 'bar', stack: 'funnel', silent: true, color: 'transparent', data: offsets },
        {
          type: 'bar',
          stack: 'funnel',
          silent: true,
          data: bars,
          label: { show: true, position: 'right', color: text },
        },
      ],
    };
  };
  const columns: Column<CampaignFunnel>[] = [
    { head: 'Campaign', text: true, cell: ({ id, engine, sources }) => `${id}: ${engine}, ${sources}` },
    ...stages.map((stage) => ({
      head: STAGES[stage],
      cell: (row: CampaignFunnel) => countText(row.funnel, stage, row.tellsCrashes),
    })),
  ];
  const crashes = count === 'any' ? 'A crash or timeout counts as a kill.' : 'A crash or timeout is no kill.';
  const rule = `The order is learned from the counted mutants. ${crashes} A mutant is counted if it counts on any source set, and a change that two engines make counts once.`;
  const numbers = (): Child => [
    campaigns.length > 1 &&
      lead('Each campaign by itself. A mutant is in one for each source set, so the rows add up to more.'),
    table('The funnel of each campaign', columns, campaigns),
  ];
  return [lead([rule, ...notes].join(' ')), figure({ title: 'From generated to counted mutants', draw, numbers }).node];
}
