// Bundles the report's page into dist/page, so that an install needs none of the libraries that it is drawn with.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licenceNotices } from './licence-notices.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const OUT = join(ROOT, 'dist/page');

/** Stryker's viewer comes with these inside it, and without their licence files. */
const INSIDE_THE_VIEWER =
  'mutation-testing-elements contains Lit (BSD-3-Clause), RxJS (Apache-2.0), tslib (0BSD), and Prism, prism-svelte, ' +
  'Tailwind CSS, Anser and fuzziersort (MIT).';

const { outputFiles, metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: { page: 'src/report/page/main.ts', styles: 'src/report/page/page.css' },
  outdir: OUT,
  bundle: true,
  minify: true,
  target: 'es2022',
  legalComments: 'eof',
  metafile: true,
  write: false,
  logLevel: 'warning',
});

mkdirSync(OUT, { recursive: true });
writeFileSync(join(OUT, 'licences.txt'), `${licenceNotices(ROOT, metafile)}${INSIDE_THE_VIEWER}\n`);
for (const { path, text } of outputFiles) {
  // The highlighter knows HTML's comments, and one that opens in a script element keeps that from closing.
  writeFileSync(path, text.replaceAll('<!--', '\\x3C!--'));
}
