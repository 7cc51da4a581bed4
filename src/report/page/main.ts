// The page's entry point: reads the embedded findings and lays out the sections.
import type { Findings } from '../../analysis/findings.js';
import { element, type Child } from './dom.js';
import { relationNames, type RelationNames } from './relation-names.js';
import { blindSpots } from './sections/blind-spots.js';
import { change } from './sections/change.js';
import { detection } from './sections/detection.js';
import { funnel } from './sections/funnel.js';
import { killRates } from './sections/kill-rates.js';
import { matrix } from './sections/matrix.js';
import { order } from './sections/order.js';
import { overlap } from './sections/overlap.js';
import { significance } from './sections/significance.js';
import { trends } from './sections/trends.js';
import { verdict } from './sections/verdict.js';
import { themeSwitch } from './theme.js';

const SECTIONS: [string, (findings: Findings, names: RelationNames) => Child][] = [
  ['Verdict', verdict],
  ['Recommended order', order],
  ['Blind spots', blindSpots],
  ['Detection', detection],
  ['By the change', change],
  ['Kill matrix', matrix],
  ['Kill rates', killRates],
  ['Overlap', overlap],
  ['Funnel', funnel],
  ['Significance', significance],
  ['Trends', trends],
];

const findings = JSON.parse(document.getElementById('findings')!.textContent) as Findings;
const names = relationNames(findings);
const idOf = (title: string): string => title.toLowerCase().replaceAll(' ', '-');

function origin(): string {
  const campaigns = findings.matrices.map(({ campaign }) => campaign);
  const all = (field: 'revision' | 'engine' | 'sources'): string =>
    [...new Set(campaigns.map((campaign) => campaign[field]))].join(', ');
  const day = campaigns.map(({ createdAt }) => createdAt.slice(0, 10)).sort();
  if (campaigns.length === 0) return 'No mutants yet';
  return `Revision ${all('revision')} · engines: ${all('engine')} · source sets: ${all('sources')} · ${day.at(-1)}`;
}

const links = SECTIONS.map(([title]) => element('a', { href: `#${idOf(title)}` }, title));
const sections = SECTIONS.map(([title, content]) =>
  element('section', { id: idOf(title), 'aria-label': title }, element('h2', {}, title), content(findings, names)),
);
document.body.append(
  element(
    'header',
    {},
    element('h1', {}, findings.subject, ' ', element('small', {}, 'morphrank report')),
    themeSwitch(),
    element('p', {}, origin()),
    element('nav', { 'aria-label': 'Sections' }, links),
  ),
  element('main', {}, sections),
);
