// Packs the findings, the page's code and its styles into one HTML file.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { caughtText, tallyOf } from '../analysis/blind-spots.js';
import type { Findings } from '../analysis/findings.js';
import { mergeSourceSets } from '../analysis/merged-mutants.js';
import { linesOf, type CampaignSource } from '../model/source-place.js';
import { printable } from './printable.js';

/** A mutant that empties a function has its whole body as the original, which would swell the file. */
const CODE_LENGTH = 2000;
/** Fields that the page does not read, and that grow with the number of relations. */
const UNUSED = new Set(['tests']);

/** A file that scripts/build-page.js has made. */
function built(name: string): string {
  const root = dirname(createRequire(import.meta.url).resolve('morphrank/package.json'));
  return readFileSync(join(root, 'dist/page', name), 'utf8');
}

/** One sign stands for each character that `printable` would spell out, so that columns stay true. */
function shownSource({ text, ...source }: CampaignSource): CampaignSource {
  const lines = linesOf(text, source.file).join('\n');
  const sign = (character: string): string => (printable(character) === character ? character : '\ufffd');
  return { ...source, text: lines.replace(/[^\n -~]/g, sign).replace(/[\u2028\u2029]/g, ' ') };
}

function embedded(findings: Findings): string {
  const json = JSON.stringify(
    { ...findings, sources: findings.sources?.map(shownSource) ?? null },
    (field, value: unknown) => {
      if (UNUSED.has(field)) return undefined;
      if (typeof value !== 'string' || field === 'outcomes') return value;
      const long = (field === 'original' || field === 'replacement') && value.length > CODE_LENGTH;
      return printable((long ? `${value.slice(0, CODE_LENGTH)}…` : value).replaceAll('\r\n', '\n'));
    },
  );
  // Within a script element only "<" can begin markup.
  return json.replaceAll('<', '\\u003c');
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Some CI servers show their artifacts with scripts turned off. */
function withoutScripts({ subject, matrices, prioritization, evaluation }: Findings): string {
  const order = 'missing' in prioritization ? [] : prioritization.order;
  return `<h1>${escaped(subject)}</h1>
<p>${escaped('missing' in evaluation ? evaluation.missing : evaluation.verdict.text)}</p>
<ol>${order.map(({ relation }) => `<li>${escaped(relation)}</li>`).join('')}</ol>
<p>${escaped(caughtText(tallyOf(mergeSourceSets(matrices))))}</p>
<p class="hint">The charts need JavaScript. Download this file and open it in a browser.</p>`;
}

/** The report as a page that needs no other file, and that its own policy forbids to fetch anything. */
export function renderReport(findings: Findings): string {
  const script = built('page.js');
  const hash = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<title>${escaped(findings.subject)}: morphrank report</title>
<link rel="icon" href="data:,">
<style>${built('styles.css')}</style>
</head>
<body>
<noscript>${withoutScripts(findings)}</noscript>
<script type="application/json" id="findings">${embedded(findings)}</script>
<script>${script}</script>
<script type="text/plain" id="licences">${built('licences.txt')}</script>
</body>
</html>
`;
}
