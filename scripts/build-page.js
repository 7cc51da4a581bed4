// Bundles the report's page into dist/page, so that an install needs none of the libraries that it is drawn with.
import { readdirSync, readFileSync, writeFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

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

const folders = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const libraries = [...new Set(folders)].sort().map((folder) => {
  const read = (name) => readFileSync(join(ROOT, folder, name), 'utf8');
  const { name, version, license } = JSON.parse(read('package.json'));
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => {
    return /^(licenses[\\/])?(LICENSE|NOTICE|CopyrightNotice)/.test(file);
  });
  return { title: `${name} ${version} (${license})`, texts: files.sort().map(read) };
});
const texts = new Set();
const licences = libraries.flatMap(({ title, texts: own }) => [
  `== ${title} ==`,
  ...own.map((text) => (texts.has(text) ? 'The same licence text as above.' : texts.add(text) && text.trim())),
]);

mkdirSync(OUT, { recursive: true });
writeFileSync(join(OUT, 'licences.txt'), `${[...licences, INSIDE_THE_VIEWER].join('\n\n')}\n`);
for (const { path, text } of outputFiles) {
  // The highlighter knows HTML's comments, and one that opens in a script element keeps that from closing.
  writeFileSync(path, text.replaceAll('<!--', '\\x3C!--'));
}
