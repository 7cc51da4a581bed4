// Packs the findings, the page's code and its styles into one HTML file.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Findings } from '../analysis/findings.js';
import { printable } from './terminal.js';

/** A mutant that empties a function has its whole body as the original, which would swell the file. */
const CODE_LENGTH = 2000;
/** Fields that the page does not read, and that grow with the number of relations or mutants. */
const UNUSED = new Set(['tests', 'endLine', 'endColumn']);
const NOTICE =
  'Includes Apache ECharts (Apache-2.0, © The Apache Software Foundation) and ZRender (BSD-3-Clause, © Baidu Inc.).';

/** This module runs from src/report in tests and from dist/src/report otherwise; the compiler copies no styles. */
function firstOf(...paths: string[]): string {
  return paths.map((path) => fileURLToPath(new URL(path, import.meta.url))).find(existsSync)!;
}

async function pageScript(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [firstOf('page/main.js', 'page/main.ts')],
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
    banner: { js: `/*! ${NOTICE} */` },
    // Settings of the project that morphrank is installed in must not reach the page.
    tsconfigRaw: {},
    logLevel: 'silent',
  });
  return outputFiles[0].text;
}

function embedded(findings: Findings): string {
  const json = JSON.stringify(findings, (field, value: unknown) => {
    if (UNUSED.has(field)) return undefined;
    if (typeof value !== 'string' || field === 'outcomes') return value;
    const long = (field === 'original' || field === 'replacement') && value.length > CODE_LENGTH;
    return printable((long ? `${value.slice(0, CODE_LENGTH)}…` : value).replaceAll('\r\n', '\n'));
  });
  // Within a script element only "<" can begin markup.
  return json.replaceAll('<', '\\u003c');
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Some CI servers show their artifacts with scripts turned off. */
function withoutScripts({ subject, prioritization, evaluation }: Findings): string {
  const order = 'missing' in prioritization ? [] : prioritization.order;
  return `<h1>${escaped(subject)}</h1>
<p>${escaped('missing' in evaluation ? evaluation.missing : evaluation.verdict.text)}</p>
<ol>${order.map(({ relation }) => `<li>${escaped(relation)}</li>`).join('')}</ol>
<p class="hint">The charts need JavaScript. Download this file and open it in a browser.</p>`;
}

/** The report as a page that needs no other file, and that its own policy forbids to fetch anything. */
export async function renderReport(findings: Findings): Promise<string> {
  const script = await pageScript();
  const hash = createHash('sha256').update(script).digest('base64');
  const styles = readFileSync(firstOf('page/page.css', '../../../src/report/page/page.css'), 'utf8');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<title>${escaped(findings.subject)}: morphrank report</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<noscript>${withoutScripts(findings)}</noscript>
<script type="application/json" id="findings">${embedded(findings)}</script>
<script>${script}</script>
</body>
</html>
`;
}
