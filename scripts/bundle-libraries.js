// Bundles some libraries into dist/libraries, and points the compiled code at them. Runs after the compiler.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licenceNotices } from './licence-notices.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const OUT = join(ROOT, 'dist/libraries');

/** As the code imports them. All but the last are development dependencies only. */
const LIBRARIES = [
  // These are Babel 7 or need it. Beside Stryker 10, which needs Babel 8, npm would install parts of Babel ten times over.
  '@babel/parser',
  '@babel/types',
  'istanbul-lib-instrument',
  // These ship each of their files in several builds.
  'csv-parse',
  'csv-stringify/sync',
  'diff',
  'fflate',
  'read-excel-file/node',
  // Its hundred files would slow each start. It stays a dependency for the sake of its types.
  'zod',
];

const nameOf = (library) => library.replace('@', '').replaceAll('/', '-');

/** A module with the very exports that Node gives the library, also where that is CommonJS. */
async function entryOf(library) {
  const names = Object.keys(await import(library)).filter((name) => !['__esModule', 'module.exports'].includes(name));
  const file = join(OUT, `${nameOf(library)}.mjs`);
  writeFileSync(file, `export { ${names.join(', ')} } from '${library}';`);
  return file;
}

rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });
const entryPoints = await Promise.all(LIBRARIES.map(entryOf));
const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints,
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  // Wrapped, so that an error can show its line.
  lineLimit: 200,
  // Babel asks for this only to read a TypeScript configuration, which Istanbul never has it do.
  external: ['@babel/preset-typescript'],
  banner: {
    js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
for (const file of entryPoints) rmSync(file);
writeFileSync(join(OUT, 'licences.txt'), licenceNotices(ROOT, metafile));

for (const folder of ['dist/src', 'dist/plugins'].map((path) => join(ROOT, path))) {
  for (const name of readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.js'))) {
    const file = join(folder, name);
    const code = readFileSync(file, 'utf8');
    const pointed = code.replace(/(?<=\bfrom |\bimport\()(['"])([^'"]+)\1/g, (quoted, _, library) => {
      const bundle = relative(dirname(file), join(OUT, `${nameOf(library)}.js`)).replaceAll(sep, '/');
      return LIBRARIES.includes(library) ? `'${bundle}'` : quoted;
    });
    if (pointed !== code) writeFileSync(file, pointed);
  }
}
