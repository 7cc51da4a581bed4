// The result of `check` as JUnit XML, which CI servers display.
import XmlBuilder from 'fast-xml-builder';
import type { CheckedRelation, CheckReport } from '../model/check-report.js';
import { failureTexts, REASONS } from './check-text.js';
import { printable } from './terminal.js';

/** XML has no way to write most control characters, nor these. */
const legal = (text: string): string => printable(text).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');

const seconds = (ms: number): string => (ms / 1000).toFixed(3);

function verdictOf(result: CheckedRelation): object {
  const { outcome, sources } = result;
  if (outcome === 'held') return {};
  if (outcome === 'skipped') return { skipped: { '@message': '`assume` excluded every input' } };
  const [message] = sources.flatMap(({ failure }) => failure?.message.split('\n')[0] ?? []);
  const details = { '@type': outcome, '@message': legal(message), '#text': legal(failureTexts(result).join('\n\n')) };
  return outcome === 'violated' ? { failure: details } : { error: details };
}

export function junitXml({ subject, results, leftOut }: CheckReport): string {
  const testOf = (name: string, timeMs: number, verdict: object): object => ({
    '@classname': legal(subject),
    '@name': legal(name),
    '@time': seconds(timeMs),
    ...verdict,
  });
  const testcase = [
    ...results.map((result) => testOf(result.relation, result.timeMs, verdictOf(result))),
    ...leftOut.map(({ relation, reason }) => testOf(relation, 0, { skipped: { '@message': REASONS[reason] } })),
  ];
  const count = (element: string): number => testcase.filter((test) => element in test).length;
  const totals = {
    '@name': legal(subject),
    '@tests': testcase.length,
    '@failures': count('failure'),
    '@errors': count('error'),
    '@time': seconds(results.reduce((sum, { timeMs }) => sum + timeMs, 0)),
  };
  const builder = new XmlBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    format: true,
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
  });
  const testsuites = { ...totals, testsuite: { ...totals, '@skipped': count('skipped'), testcase } };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build({ testsuites }).trim()}\n`;
}
