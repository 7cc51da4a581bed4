// How many relations to run, what that catches and saves, and whether the order beats chance.
import type { Findings } from '../../../analysis/findings.js';
import type { Evaluation, Verdict } from '../../../analysis/results.js';
import { startupText } from '../../../analysis/verdict.js';
import { percent, pValue, seconds } from '../../../analysis/wording.js';
import { element, hint, lead, prose, type Child } from '../dom.js';

export const APFD =
  'APFD, the average percentage of faults detected, says how early an order catches the faults that can be caught: ' +
  'near 1 when the first relation catches them all, and near 0 when only the last does.';

/** If so, the term is explained beside the verdict. Otherwise it first appears with the curves. */
export function mentionsApfd({ verdict, splitDescription, warnings }: Evaluation): boolean {
  return [verdict.text, splitDescription, ...warnings].some((text) => text.includes('APFD'));
}

/** How many relations the verdict says to run, or 0 if it does not trust the order or says to run them all. */
export function advisedSize(evaluation: Findings['evaluation']): number {
  if ('missing' in evaluation) return 0;
  const { beatsRandom, advice, size } = evaluation.verdict;
  return beatsRandom && advice === 'first' ? size : 0;
}

type Tile = [label: string, value: string, detail: string];

function sizeTile({ advice, beatsRandom, size }: Verdict, relations: number): Tile {
  if (advice === 'first')
    return [beatsRandom ? 'Relations to run' : 'Relations judged', `${size} of ${relations}`, 'the first of the order'];
  return ['Relations to run', `All ${relations}`, size < relations ? 'they are quick' : 'the last still adds much'];
}

function caughtTile({ size, killableDetection, randomKillableDetection }: Verdict): Tile {
  const detail = `of catchable faults; random: ${percent(randomKillableDetection)}`;
  return [size === 1 ? 'The first catches' : `The first ${size} catch`, percent(killableDetection), detail];
}

function timeTile({ advice, time }: Verdict): Tile {
  if (time === null) return ['Time saved', 'Unknown', 'there are no timings'];
  if (advice === 'all') {
    const { allMs, startupMs } = time;
    const startup = startupMs === null ? startupText(time) : `after ${seconds(startupMs)} of start-up`;
    return ['Time of them all', seconds(allMs - (startupMs ?? 0)), startup];
  }
  if (time.savedMs === null) return ['Time saved', 'Not claimed', 'repeated timings scatter'];
  return ['Time saved', seconds(time.savedMs), `of ${seconds(time.allMs)}, ${startupText(time)}`];
}

function tiles({ verdict, average }: Evaluation): HTMLElement {
  const relations = average.expectedRandom.length;
  const shown: Tile[] = [
    sizeTile(verdict, relations),
    ...(verdict.size < relations ? [caughtTile(verdict)] : []),
    timeTile(verdict),
    ['Beats random order', verdict.beatsRandom ? 'Yes' : 'Not shown', `p ${pValue(verdict.p)}`],
  ];
  const tile = ([label, value, detail]: Tile): HTMLElement =>
    element('div', {}, element('dt', {}, label), element('dd', {}, element('strong', {}, value), detail));
  return element('dl', { class: 'tiles' }, shown.map(tile));
}

export function verdict({ evaluation, prioritization }: Findings): Child {
  const warnings = [prioritization, evaluation].flatMap((result) => ('missing' in result ? [] : result.warnings));
  const cautions = [...new Set(warnings)].map((text) => element('p', { class: 'warning' }, prose(`Warning: ${text}`)));
  if ('missing' in evaluation) {
    const state = 'missing' in prioritization ? 'There is no order to judge yet.' : 'The order could not be judged.';
    return [element('p', { class: 'verdict' }, state), hint(evaluation.missing), cautions];
  }
  const text = element('p', { class: 'verdict' }, prose(evaluation.verdict.text));
  return [text, mentionsApfd(evaluation) && lead(APFD), tiles(evaluation), lead(evaluation.splitDescription), cautions];
}
