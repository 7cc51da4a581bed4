// Gathers the licences of the libraries that a bundle holds, which must travel with it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const NOTICE_FILE = /^(licenses[\\/])?(licen[cs]e|notice|copyrightnotice)[^\\/]*$/i;

/** `metafile` is esbuild's, with paths from `root`. A text that several libraries share is given once. */
export function licenceNotices(root, metafile) {
  const folderOf = (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [];
  const librariesByText = new Map();
  for (const folder of [...new Set(Object.keys(metafile.inputs).flatMap(folderOf))].sort()) {
    const read = (name) => readFileSync(join(root, folder, name), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const files = readdirSync(join(root, folder), { recursive: true }).filter((file) => {
      return NOTICE_FILE.test(file) && file !== 'licenses';
    });
    for (const text of files.length > 0 ? files.sort().map(read) : ['The package holds no licence file.']) {
      librariesByText.set(text, (librariesByText.get(text) ?? new Set()).add(`${name} ${version} (${license})`));
    }
  }
  return [...librariesByText].map(([text, libraries]) => `== ${[...libraries].join(', ')} ==\n\n${text}\n\n`).join('');
}
