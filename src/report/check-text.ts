// The result of `check`, for a terminal.
import { unrankedAdvice } from '../analysis/wording.js';
import type { CheckedRelation, CheckReport } from '../model/check-report.js';
import { OUTCOMES } from '../model/outcome.js';
import { changeLines } from './change-text.js';
import { formatDuration } from './duration.js';

export const REASONS: Record<CheckReport['leftOut'][0]['reason'], string> = {
  top: 'Left out by --top',
  budget: 'Left out by --budget',
  bail: 'Left out by --bail',
  order: 'Left out by the order file',
};

const ORIGINS: Record<CheckReport['orderFrom'], string> = {
  file: "in the order file's order",
  store: "in the store's order",
  suite: "in the suite's own order; `morphrank run` learns a better one",
};

export function resultLine({ relation, outcome, timeMs }: CheckedRelation): string {
  return `${outcome.padEnd(8)} ${formatDuration(timeMs).padStart(8)}  ${relation}`;
}

export const failureTexts = ({ sources }: CheckedRelation): string[] =>
  sources.flatMap(({ failure }) => failure?.text ?? []);

function riskLine({ risk }: CheckReport): string {
  if (!risk) return 'No faults are known yet, so the risk of that is unknown.';
  const faults = `${risk.faults} known faults${risk.near ? ' nearest to the change' : ''}`;
  if (risk.missed === 0) return `That risks none of the ${faults}.`;
  return `That risks ${risk.missed} of the ${faults} (${((100 * risk.missed) / risk.faults).toFixed(1)}%).`;
}

/** What follows the lines of the single relations. */
export function checkSummary(report: CheckReport): string {
  const { results, leftOut, orderFrom, unranked, renamed, change } = report;
  const counts = OUTCOMES.flatMap((outcome) => {
    const count = results.filter((result) => result.outcome === outcome).length;
    return count > 0 ? `${count} ${outcome}` : [];
  });
  const omissions = Object.entries(REASONS).flatMap(([reason, label]) => {
    const names = leftOut.filter((entry) => entry.reason === reason).map(({ relation }) => `\n  ${relation}`);
    return names.length > 0 ? `${label}:${names.join('')}` : [];
  });
  const lines = [
    `Ran ${results.length} of ${results.length + leftOut.length} relations ${ORIGINS[orderFrom]}${change ? ' for this change' : ''}.`,
    ...(change ? changeLines(change) : []),
    ...(unranked.length > 0 ? [unrankedAdvice(unranked)] : []),
    ...renamed.map(({ relation, formerName }) => `"${relation}" keeps the rank that it had as "${formerName}".`),
    ...omissions,
    ...(leftOut.length > 0 ? [riskLine(report)] : []),
    ...(counts.length > 0 ? [`${counts.join(', ')}.`] : []),
  ];
  return ['', ...results.flatMap(failureTexts).map((text) => `${text}\n`), ...lines].join('\n');
}
