// How many relations to run, what that catches and saves, and whether the order beats chance.
import type { Findings } from '../../../analysis/findings.js';
import type { Evaluation } from '../../../analysis/results.js';
import { pValue } from '../../../analysis/wording.js';
import { element, hint, lead, prose, type Child } from '../dom.js';
import { percent } from '../format.js';

export const APFD =
  'APFD, the average percentage of faults detected, says how early an order catches the faults that can be caught: ' +
  'near 1 when the first relation catches them all, and near 0 when only the last does.';

/** If so, the term is explained beside the verdict. Otherwise it first appears with the curves. */
export function mentionsApfd({ verdict, splitDescription, warnings }: Evaluation): boolean {
  return [verdict.text, splitDescription, ...warnings].some((text) => text.includes('APFD'));
}

/** How many relations the verdict says to run, or 0 if it does not trust the order. */
export function advisedSize(evaluation: Findings['evaluation']): number {
  return 'missing' in evaluation || !evaluation.verdict.beatsRandom ? 0 : evaluation.verdict.size;
}

function tiles({ verdict, average }: Evaluation): HTMLElement {
  const tile = (label: string, value: string, detail: string): HTMLElement =>
    element('div', {}, element('dt', {}, label), element('dd', {}, element('strong', {}, value), detail));
  const { size, killableDetection, randomKillableDetection, timeSaved, beatsRandom, p } = verdict;
  return element(
    'dl',
    { class: 'tiles' },
    tile(
      beatsRandom ? 'Relations to run' : 'Relations judged',
      `${size} of ${average.expectedRandom.length}`,
      'the first of the order',
    ),
    tile('Killable faults caught', percent(killableDetection), `held out; random: ${percent(randomKillableDetection)}`),
    timeSaved === null
      ? tile('Time saved', 'unknown', 'there are no timings')
      : tile('Time saved', percent(timeSaved), 'against running them all'),
    tile('Beats random order', beatsRandom ? 'Yes' : 'Not shown', `p ${pValue(p)}`),
  );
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
